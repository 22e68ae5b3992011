// Tests, reads and writes the bytecode's registers, and keeps the facts about them true.
#pragma once

#include <cstdint>
#include <optional>

#include "jit/cursor.hpp"
#include "jit/exits.hpp"
#include "jit/facts.hpp"
#include "jit/releases.hpp"

namespace hawk::jit {

// A register that is read, and the types that it is likely to have.
struct Input {
  Slot slot;
  Types likely;

  [[nodiscard]] bool is(Types types) const { return within(likely, types); }
  [[nodiscard]] bool may_be(Types types) const { return (likely & types) != 0; }
};

inline x86::Mem tag(Slot slot) { return x86::byte_ptr(register_file, slot); }
inline x86::Mem head(Slot slot) { return x86::qword_ptr(register_file, slot); }
inline x86::Mem body(Slot slot) { return x86::qword_ptr(register_file, slot + 8); }

class Registers {
 public:
  Registers(x86::Assembler& assembler, const Cursor& here, Exits& exits, Releases& releases)
      : a_(assembler), here_(here), exits_(exits), releases_(releases) {}

  // At the point that the code has reached.
  Facts& facts() { return facts_; }
  [[nodiscard]] Types known(Slot slot) const;
  [[nodiscard]] const Value* constant(Slot slot) const;
  [[nodiscard]] std::optional<std::int32_t> small_constant(Slot slot) const;

  // `wanted` must be a set that this has a test for. Only ecx may change.
  void test_type(const x86::Mem& tag_byte, Types wanted, const Label& otherwise);
  // Gives up what is there, if it is counted. Only the flags, xmm0 and xmm1 may change.
  void release(const x86::Mem& value);
  void release(Slot slot);

  // Makes rsi and rdi scratch registers for the rest of the instruction.
  void take_first_homes() {
    facts_.integers.holders[0] = facts_.integers.holders[1] = Facts::vacant;
  }

  template <typename Helper>
  void call(Helper* helper) {
    exits_.call(helper);
    facts_.forget_homes();
  }

  asmjit::Operand integer(Slot slot);
  void load_integer(const x86::Gp& to, Slot slot);
  // The input has passed a test for being a number.
  void load_real(const x86::Xmm& to, Input number);
  void load_homes(const Facts& wanted, const Facts& present);

  // These release what the slot held.
  void set_integer(Slot slot, const x86::Gp& from);
  void set_real(Slot slot, const x86::Xmm& from);
  void set_words(Slot slot, const x86::Gp& first, const x86::Gp& second, Types types);
  // Copies the two words, without counting a reference.
  void store_copy(const x86::Gp& base, std::int32_t offset, Slot from, const x86::Gp& scratch);

 private:
  x86::Assembler& a_;
  const Cursor& here_;
  Exits& exits_;
  Releases& releases_;
  Facts facts_;
};

}  // namespace hawk::jit
