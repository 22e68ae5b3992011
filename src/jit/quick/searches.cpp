#include "jit/quick/searches.hpp"

#include "hash/hash.hpp"
#include "jit/helpers.hpp"
#include "jit/quick/values.hpp"
#include "value/map.hpp"

namespace hawk::jit::quick {

using namespace x86;

namespace {

constexpr std::uint8_t map_tag = Value::tag_of(Kind::Map, Value::counted_flag);

struct Search {
  const Instruction* pc;
  Slot map;
  Slot key;
  Missing missing;
  bool is_in_turn;
  Label slow;
};

void call_map(Translation& t, const Search& search) {
  const Label is_key = t.a.newLabel();
  t.a.cmp(tag(search.map), map_tag);
  t.a.jne(search.slow);
  t.a.test(tag(search.key), text_bit);
  t.a.jnz(is_key);
  t.registers.test_type(tag(search.key), type::integer, search.slow);
  t.a.bind(is_key);
  t.a.lea(rdi, ptr(register_file, search.map));
  t.a.lea(rsi, ptr(register_file, search.key));
  if (search.missing == Missing::IsNull) return t.exits.call(&helpers::find);
  if (!search.is_in_turn) return t.exits.call_failing(&helpers::element, search.pc);
  t.a.mov(r8, &t.notes.turns.emplace_back());
  t.exits.call_failing(&helpers::element_in_turn, search.pc);
}

void look_in_run(Translation& t, const Search& search, const Label& elsewhere) {
  t.a.mov(rcx, body(search.map));
  t.registers.load_integer(rax, search.key);
  t.a.sub(rax, qword_ptr(rcx, t.here.layout().first_key));
  t.a.cmp(rax, qword_ptr(rcx, t.here.layout().run_size));
  t.a.jae(elsewhere);
  t.a.shl(rax, 4);
  t.a.add(rax, qword_ptr(rcx, t.here.layout().run));
  if (search.missing == Missing::IsMade) return;
  t.a.cmp(byte_ptr(rax), hole_tag);
  t.a.je(elsewhere);
}

// Of those in rsi and rdi, into eax.
void hash_words(Translation& t) {
  const value::Heap& heap = t.here.layout().context.heap;
  t.a.mov(rax, heap.seed()[0]);
  t.a.mov(rdx, heap.seed()[1]);
  t.a.xor_(rax, rsi);
  t.a.xor_(rdx, rdi);
  t.a.mul(rdx, rax, rdx);
  t.a.xor_(rax, rdx);
  t.a.mov(rdx, hash_multiplier);
  t.a.imul(rax, rdx);
  t.a.shr(rax, 32);
}

// Leaves a short text in rsi and rdi as a map would keep it, and its hash in eax.
void hash_short_text(Translation& t, Input key, const Label& elsewhere) {
  const value::Heap& heap = t.here.layout().context.heap;
  if (const Value* constant = t.registers.constant(key.slot)) {
    const value::Map::Probe probe = value::Map::probe(heap, *constant);
    t.a.mov(rsi, probe.key.head());
    t.a.mov(rdi, probe.key.body());
    t.a.mov(eax, probe.hash);
    return;
  }
  const Label is_inlined = t.a.newLabel();
  t.a.mov(rcx, head(key.slot));
  t.a.mov(rax, body(key.slot));
  if (t.registers.known(key.slot) != type::short_text) {
    t.a.test(cl, Value::inlined_flag);
    key.may_be(type::borrowed) ? t.a.jnz(is_inlined) : t.a.jz(elsewhere);
  }
  if (key.may_be(type::borrowed)) {
    t.a.test(cl, Value::borrowed_flag);
    t.a.jz(elsewhere);
    inline_borrowed(t, elsewhere);
  }
  t.a.bind(is_inlined);
  t.a.mov(rsi, rcx);
  t.a.and_(rsi, -0x100);
  t.a.or_(rsi, Value::tag_of(Kind::String, Value::inlined_flag));
  t.a.mov(rdi, rax);
  hash_words(t);
}

// The first turn of Map::find_short. Text that spells an integer is not stored as text, so it is
// never found here.
void look_in_first_slot(Translation& t, const Search& search, Input key, const Label& elsewhere,
                        const Label& done) {
  const Layout& layout = t.here.layout();
  const Label vacant = t.a.newLabel();
  t.a.cmp(tag(search.map), map_tag);
  t.a.jne(elsewhere);
  const bool is_text = key.may_be(type::text);
  if (is_text) {
    hash_short_text(t, key, elsewhere);
  } else {
    t.a.mov(esi, Value::tag_of(Kind::Integer));
    t.registers.load_integer(rdi, key.slot);
    hash_words(t);
  }
  t.a.mov(rcx, body(search.map));
  t.a.mov(edx, dword_ptr(rcx, layout.map_mask));
  t.a.test(edx, edx);
  t.a.jz(vacant);
  t.a.and_(edx, eax);
  t.a.xor_(eax, edx);
  t.a.shl(rdx, 2);
  t.a.add(rdx, qword_ptr(rcx, layout.map_slots));
  t.a.mov(edx, dword_ptr(rdx));
  t.a.xor_(eax, edx);
  t.a.dec(eax);
  t.a.cmp(eax, dword_ptr(rcx, layout.map_used));
  t.a.jae(vacant);
  static_assert(sizeof(value::Map::Entry) == 1 << 5);
  t.a.shl(rax, 5);
  t.a.add(rax, qword_ptr(rcx, layout.map_entries));
  t.a.xor_(rsi, qword_ptr(rax));
  t.a.xor_(rdi, qword_ptr(rax, 8));
  t.a.or_(rsi, rdi);
  t.a.jnz(elsewhere);
  t.a.add(rax, sizeof(Value));
  // edx is the slot, which may hold another key or an erased one.
  t.exits.defer([&t, vacant, elsewhere, done, is_text, missing = search.missing] {
    t.a.bind(vacant);
    if (missing == Missing::IsMade) return void(t.a.jmp(elsewhere));
    t.a.test(edx, edx);
    t.a.jnz(elsewhere);
    if (is_text) {
      t.a.shr(esi, 16);
      t.a.sub(sil, '-');
      t.a.cmp(sil, '9' - '-');
      t.a.jbe(elsewhere);
    }
    t.a.xor_(eax, eax);
    t.a.jmp(done);
  });
}

}  // namespace

bool can_find(const Translation& t) {
  const std::size_t holder = *holder_operand(t.here->op);
  return t.inputs[holder].may_be(type::container) &&
         t.inputs[holder + 1].may_be(type::integer | type::text);
}

void find_element(Translation& t, Missing missing, std::optional<std::pair<Input, Types>> also) {
  const std::size_t holder = *holder_operand(t.here->op);
  const std::pair indexed{t.inputs[holder], type::container};
  const Input key = t.inputs[holder + 1];
  const bool is_text = key.may_be(type::text);
  t.inputs.guard({indexed, {key, is_text ? type::any : type::integer}, also.value_or(indexed)});
  const bool is_in_turn =
      t.here.site().takes_loop_key && t.here.site().met_large_map && missing == Missing::IsMade;
  const Search search{t.here.pc(), indexed.first.slot, key.slot,
                      missing,     is_in_turn,         t.exits.slow_path()};
  if (is_text && (is_in_turn || !t.here.site().met_short_name)) {
    call_map(t, search);
    t.registers.facts().forget_homes();
    return;
  }
  const Label elsewhere = t.a.newLabel();
  const Label done = t.a.newLabel();
  if (is_text) {
    t.registers.take_first_homes();
    look_in_first_slot(t, search, key, elsewhere, done);
  } else if (t.here.site().met_stray_integer) {
    const Label stray = t.a.newLabel();
    t.registers.take_first_homes();
    look_in_run(t, search, stray);
    t.a.jmp(done);
    t.a.bind(stray);
    look_in_first_slot(t, search, key, elsewhere, done);
  } else {
    look_in_run(t, search, elsewhere);
  }
  t.a.bind(done);
  t.exits.defer([&t, search, elsewhere, done, facts = t.registers.facts()] {
    t.a.bind(elsewhere);
    call_map(t, search);
    t.registers.load_homes(facts, {});
    t.a.jmp(done);
  });
}

}  // namespace hawk::jit::quick
