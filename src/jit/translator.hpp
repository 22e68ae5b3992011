// Translates one routine to x86-64 in a single pass, inferring types as it goes.
//
// An instruction's quick case is written inline, behind tests of two sorts. A guard tests for the
// only type that was ever seen there: it leaves the generated code if it fails, so the code after
// it may rely on the type. Any other test falls back on the instruction's step, out of line, and
// carries on. All tests come before the instruction changes anything. An instruction with no
// quick case just calls its step.
//
// Nothing is assumed at the head of a loop. An innermost loop is therefore written twice: the
// first turn establishes the facts, and the second copy, which repeats, takes them for granted.
//
// The members are defined by subject: translator.cpp (control flow), operands.cpp, numbers.cpp,
// spelling.cpp, data.cpp, concat.cpp and calls.cpp.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "jit/facts.hpp"
#include "jit/gate.hpp"
#include "jit/layout.hpp"
#include "jit/spelling.hpp"

namespace hawk::jit {

using asmjit::Label;

class Translator {
 public:
  // An instruction at which the code can be entered, and the offset of that code.
  using Entry = std::pair<const Instruction*, std::size_t>;

  // The code refers to the `spellings` that are added for it.
  Translator(Workbench& bench, const vm::Program& program, const Layout& layout,
             std::span<const Site> sites, std::deque<Spelling>& spellings,
             const vm::Function& routine, const Instruction* end)
      : a_(bench.assembler),
        program_(program),
        layout_(layout),
        sites_(sites),
        spellings_(spellings),
        routine_(routine),
        end_(end) {}

  std::vector<Entry> translate();

 private:
  // An input of the current instruction, and the types that it is likely to have.
  struct Input {
    Slot slot;
    Types likely;

    [[nodiscard]] bool is(Types types) const { return within(likely, types); }
    [[nodiscard]] bool may_be(Types types) const { return (likely & types) != 0; }
  };

  // Where jumps meet.
  struct Junction {
    Label label;
    std::optional<Facts> facts;  // none until something jumps there
  };

  [[nodiscard]] const Site& site(const Instruction* pc) const {
    return sites_[pc - program_.code.data()];
  }

  // translator.cpp
  void translate_range(const Instruction* first, const Instruction* end);
  [[nodiscard]] const Instruction* innermost_loop_end(const Instruction* head) const;
  void translate_loop(const Instruction* head, const Instruction* end);
  void begin_entry();
  void arrive(Junction& junction);
  Label join(Junction& junction);
  Label edge_to(const Instruction* target);
  Label entry_label(const Instruction* pc);
  void translate_instruction();
  bool translate_quickly();
  void branch(x86::CondCode taken);
  void call_step();
  void step_inline();
  void rejoin_after_step();
  void forget_outputs();
  void poll();
  Label leaving(std::uintptr_t where);
  Label bail_out();
  Label slow_path();

  // operands.cpp
  static x86::Mem tag(Slot slot) { return x86::byte_ptr(register_file, slot); }
  static x86::Mem head(Slot slot) { return x86::qword_ptr(register_file, slot); }
  static x86::Mem body(Slot slot) { return x86::qword_ptr(register_file, slot + 8); }
  [[nodiscard]] const Value* constant(Slot slot) const;
  [[nodiscard]] std::optional<std::int32_t> small_constant(Slot slot) const;
  [[nodiscard]] Types known(Slot slot) const;
  [[nodiscard]] Input input(std::size_t operand) const;
  [[nodiscard]] Types likely_result() const { return site(pc_).seen[0]; }
  void test_type(const x86::Mem& tag_byte, Types wanted, const Label& otherwise);
  void guard(std::initializer_list<std::pair<Input, Types>> wanted);
  void make_writable(Slot slot);
  asmjit::Operand integer(Slot slot);
  void load_integer(const x86::Gp& to, Slot slot);
  void load_real(const x86::Xmm& to, Input number);
  void set_integer(Slot slot, const x86::Gp& from);
  void set_real(Slot slot, const x86::Xmm& from);
  void set_words(Slot slot, const x86::Gp& first, const x86::Gp& second, Types types);
  void store_copy(const x86::Gp& base, std::int32_t offset, Slot from, const x86::Gp& scratch);
  void load_homes(const Facts& wanted, const Facts& present);

  // numbers.cpp
  bool arithmetic(asmjit::InstId on_integers, asmjit::InstId on_reals);
  bool real_arithmetic(asmjit::InstId operation, Input x, Input y);
  bool divide();
  bool whole_quotient(Input x, Input y);
  void divide_integers(Slot dividend, Slot divisor);
  bool modulo();
  bool bitwise();
  bool unary();
  std::optional<x86::CondCode> compare(Op relation);
  std::optional<x86::CondCode> compare_short_texts(Input x, Input y);
  std::optional<x86::CondCode> test_truth();
  bool conditional_jump(std::optional<x86::CondCode> condition, bool wanted);
  bool condition_value(Op relation);
  bool counting_loop();

  // spelling.cpp
  void plan_spellings();
  void fill_stand_ins();

  // data.cpp
  bool move();
  bool refuse_container();
  bool mark_used();
  bool find_dense(Input holder, Input key, std::optional<std::pair<Input, Types>> also = {});
  bool read_element();
  bool write_element();
  bool add_to_element();
  bool ascii_text(Input text);
  bool length();
  bool character_at();
  bool whole_record();
  bool field();
  bool field_count();

  // concat.cpp
  bool concat();

  // calls.cpp
  static x86::Mem references(const x86::Gp& counted);
  bool lend();
  bool call();
  void release_local(Slot slot);
  bool return_from_call();
  void emit_epilogue();
  void emit_recursive_return(const Instruction* call, const Label& otherwise);
  void step_elsewhere(const Label& from);

  x86::Assembler& a_;
  const vm::Program& program_;
  const Layout& layout_;
  std::span<const Site> sites_;
  std::deque<Spelling>& spellings_;
  const vm::Function& routine_;
  const Instruction* end_;

  const Instruction* pc_ = nullptr;
  bool reachable_ = false;
  Facts facts_;
  // Of the current instruction; each is made when first needed.
  Label bail_out_;
  Label slow_path_;
  Label taken_;
  // By operand: the register that holds the number of a text, and that text until it is read.
  std::array<std::optional<Input>, 4> stand_ins_;
  std::array<std::optional<Slot>, 4> unspelled_;

  std::map<const Instruction*, Junction> ahead_;
  std::map<const Instruction*, Label> entry_labels_;
  std::vector<Entry> entries_;
  // The innermost loop that is being written, and the head of its second copy.
  const Instruction* loop_head_ = nullptr;
  Junction repeat_;
  bool in_second_copy_ = false;

  Label way_out_;
  Label dispatch_;  // goes on with the instruction that a step returned
  Label epilogue_;
  std::vector<const Instruction*> recursive_calls_;
  std::vector<std::function<void()>> out_of_line_;
};

}  // namespace hawk::jit
