#include "jit/helpers.hpp"

#include <algorithm>

#include "vm/machine_rules.hpp"
#include "vm/runtime.hpp"

namespace hawk::jit::helpers {
namespace {

using value::Map;

template <typename Work>
[[gnu::always_inline]] inline auto attempt(vm::Failure* failure, const Instruction* pc,
                                           Work work) noexcept -> decltype(work()) {
  try {
    return work();
  } catch (...) {
    *failure = {std::current_exception(), pc};
    return nullptr;
  }
}

Words words_of(const Value& plain) { return {plain.head(), plain.body()}; }
Words words_of(text::Number number) {
  return {Value::tag_of(number.is_integer ? Kind::Integer : Kind::Float), number.bits};
}
Verdict verdict_of(bool truth) { return truth ? Verdict::True : Verdict::False; }

[[gnu::noinline]] Words read_rare_number(const char* field, std::size_t size,
                                         const ops::Context* context) noexcept {
  return context->plain_numbers ? words_of(text::parse_any_prefix({field, size})) : Words{};
}

bool is_string(const Value& value) {
  return value.kind() == Kind::String || value.kind() == Kind::Input;
}

// The bytes of an inlined text, the first lowest.
[[gnu::always_inline]] inline __uint128_t bytes_of(const Value& inlined) {
  return (static_cast<__uint128_t>(inlined.body()) << 64 | inlined.head()) >> 16;
}

[[gnu::always_inline]] inline Words string_of(__uint128_t bytes, std::size_t size) {
  return words_of(Value::inlined_words(static_cast<std::uint64_t>(bytes) << 16,
                                       static_cast<std::uint64_t>(bytes >> 48), size,
                                       Kind::String));
}

// Two inputs are numbers only if both can be.
[[gnu::always_inline]] inline bool compare_as_text(const Value& left, const Value& right,
                                                   const ops::Context& context) {
  const auto may_be_number = [&](const Value& text) {
    return text.is_integer_key() ||
           (text.kind() == Kind::Input &&
            (!context.plain_numbers || text::detail::may_start_number(*text.text().data())));
  };
  return left.is_text() && right.is_text() && !(may_be_number(left) && may_be_number(right));
}

// Builds a short string in registers: a key that is read back from memory at once would wait for
// the stores that made it.
class ShortText {
 public:
  // Returns false if the part is of a rare kind, or does not fit.
  [[gnu::always_inline]] bool add(const Value& part) {
    if (part.is_integer()) {
      if (part.body() < 10) return add(part.body() + '0', 1);
      if (part.body() >= text::detail::eight_digit_limit) return false;
      std::array<char, text::word_size> digits{};
      const char* end = text::write_unsigned(digits.data(), part.body());
      return add(text::load_word(digits.data()), end - digits.data());
    }
    if (!is_string(part)) return part.is_nil();
    return part.size() <= Value::inline_capacity && add(bytes_of(part.as_inlined()), part.size());
  }
  [[nodiscard]] Words finish() const { return string_of(bytes_, size_); }

 private:
  [[gnu::always_inline]] bool add(__uint128_t bytes, std::size_t size) {
    bytes_ |= bytes << 8 * size_;
    size_ += size;
    return size_ <= Value::inline_capacity;
  }

  __uint128_t bytes_ = 0;
  std::size_t size_ = 0;
};

}  // namespace

void release(Value* value) noexcept { value->reset(); }

bool next_record(vm::Runtime* runtime, Value* registers) noexcept {
  Value& in_all = registers[index_of(vm::Special::NR)];
  Value& in_file = registers[index_of(vm::Special::FNR)];
  const auto can_count = [](const Value& count) {
    return count.is_integer() && count.as_integer() != INT64_MAX;
  };
  if (!can_count(in_all) || !can_count(in_file) || !runtime->record().is_untouched()) return false;
  records::RecordReader* const reader = runtime->input().quickest_reader();
  std::string_view text;
  if (reader == nullptr || !reader->next_buffered(text)) return false;
  runtime->record().borrow(text, reader->ascii());
  in_all.increment();
  in_file.increment();
  return true;
}

vm::Record* split_to(vm::Record* record, std::size_t field, vm::Failure* failure,
                     const Instruction* pc) noexcept {
  return attempt(failure, pc, [&] {
    record->is_direct(field);
    return record;
  });
}

Words read_number(const char* field, std::size_t size, const ops::Context* context) noexcept {
  text::Number number;
  return text::parse_word_padded({field, size}, number) ? words_of(number)
                                                        : read_rare_number(field, size, context);
}

Value* find(const Value* map, const Value* key) noexcept { return Map::of(*map).find(*key); }

Value* element(const Value* map, const Value* key, vm::Failure* failure,
               const Instruction* pc) noexcept {
  return attempt(failure, pc, [&] { return &Map::of(*map).at(*key); });
}

Value* element_in_turn(const Value* map, const Value* key, vm::Failure* failure,
                       const Instruction* pc, std::uint32_t* turn) noexcept {
  return attempt(failure, pc, [&] { return &Map::of(*map).at_in_turn(*key, *turn); });
}

Value* store(Value* element, const Value* source, vm::Failure* failure, const Instruction* pc,
             value::Heap* heap) noexcept {
  return attempt(failure, pc, [&] { return &(*element = source->owned(*heap)); });
}

Words add_to(Value* element, const Value* amount, const ops::Context* context) noexcept {
  if (!element->is_number() && (!element->is_nil() || element->is_hole())) return {};
  const Value old =
      element->is_nil() ? Value::integer(0) : Value::plain(element->head(), element->body());
  if (amount->is_number()) {
    vm::rules::arithmetic<vm::rules::Sum>(*context, *element, old, *amount);
  } else if (amount->is_text() && context->plain_numbers) {
    ops::Spill spill;
    const Value term =
        ops::from_number(text::parse_prefix_padded(ops::padded_text(*amount, spill)));
    vm::rules::arithmetic<vm::rules::Sum>(*context, *element, old, term);
  } else {
    return {};
  }
  return words_of(old);
}

Verdict is_true(const Value* value, const ops::Context* context) noexcept {
  if (value->is_nil()) return Verdict::False;
  if (value->is_float()) return verdict_of(value->as_float() != 0);
  if (value->kind() == Kind::String && !context->fawk) return verdict_of(value->size() != 0);
  return Verdict::Declined;
}

Verdict equal_texts(const Value* left, const Value* right, const ops::Context* context) noexcept {
  if (context->ignore_case) return Verdict::Declined;
  if (left->is_nil() && right->kind() == Kind::String && !right->is_integer_key() &&
      !context->fawk) {
    return verdict_of(right->size() == 0);
  }
  if (!compare_as_text(*left, *right, *context)) return Verdict::Declined;
  if (left->size() != right->size()) return Verdict::False;
  return verdict_of(left->size() <= Value::inline_capacity
                        ? bytes_of(left->as_inlined()) == bytes_of(right->as_inlined())
                        : left->text() == right->text());
}

Verdict precedes(const Value* left, const Value* right, const ops::Context* context,
                 bool or_equals) noexcept {
  if (context->ignore_case || !compare_as_text(*left, *right, *context)) return Verdict::Declined;
  if (left->is_inlined() && right->is_inlined()) {
    // Turned round, the words hold the text from its first byte on, and then the size.
    const auto rank = [](const Value& text) {
      return static_cast<__uint128_t>(__builtin_bswap64(text.head() >> 16)) << 64 |
             static_cast<__uint128_t>(__builtin_bswap64(text.body())) << 16 | text.size();
    };
    return verdict_of(rank(*left) < rank(*right) + (or_equals ? 1 : 0));
  }
  return verdict_of(left->text().compare(right->text()) < (or_equals ? 1 : 0));
}

Verdict* try_byte(vm::Runtime* runtime, Verdict* verdict, vm::Failure* failure,
                  const Instruction* test) noexcept {
  return attempt(failure, test, [&] {
    const Value& subject = runtime->stack().at(test->b);
    const ops::Regex regex = runtime->regexes().get(runtime->stack().at(test->c), subject);
    *verdict = verdict_of(regex.matcher.test(subject.text()) != (test->mode != 0));
    return verdict;
  });
}

bool append(Value* text, const Value* more) noexcept {
  return more->is_text() && text->append_in_place(*more);
}

Words substring(const Value* text, std::int64_t start, std::int64_t count, bool by_bytes) noexcept {
  if (!is_string(*text) || !(by_bytes || text->known_ascii())) return {};
  const std::size_t begin =
      std::min<std::size_t>(std::max<std::int64_t>(start, 1) - 1, text->size());
  const std::size_t size =
      std::min<std::size_t>(std::max<std::int64_t>(count, 0), text->size() - begin);
  if (text->is_inlined()) return string_of(bytes_of(*text) >> 8 * begin, size);
  if (size > Value::inline_capacity) return {};
  return words_of(Value::inlined_padded({text->text().data() + begin, size}, Kind::String));
}

Words concat(const Value* left, const Value* right) noexcept {
  ShortText text;
  return text.add(*left) && text.add(*right) ? text.finish() : Words{};
}

Words join(const Value* registers, const std::int32_t* offsets, std::size_t count,
           const Value* separator) noexcept {
  const ops::Operands parts(registers, {offsets, count});
  ShortText text;
  for (std::size_t index = 0; text.add(parts[index]);) {
    if (++index == count) return text.finish();
    if (separator != nullptr && !text.add(*separator)) break;
  }
  return {};
}

}  // namespace hawk::jit::helpers
