// Sets of the types that matter to generated code, and the record of which ones each instruction
// has met.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "vm/program.hpp"

namespace hawk::jit {

using value::Kind;
using value::Value;
using vm::Instruction;
using vm::Op;

using Types = std::uint8_t;

namespace type {
inline constexpr Types integer = 1;
inline constexpr Types real = 2;
inline constexpr Types nil = 4;
inline constexpr Types short_text = 8;    // inlined
inline constexpr Types other_plain = 16;  // a bool, a function or constant text
inline constexpr Types borrowed = 32;
inline constexpr Types container = 64;
inline constexpr Types other_counted = 128;

inline constexpr Types number = integer | real;
inline constexpr Types plain = number | nil | short_text | other_plain;
inline constexpr Types uncounted = plain | borrowed;
inline constexpr Types counted = container | other_counted;
// What may be text.
inline constexpr Types long_text = other_plain | borrowed | other_counted;
inline constexpr Types text = short_text | long_text;
inline constexpr Types any = 255;
}  // namespace type

constexpr bool within(Types some, Types all) { return (some & ~all) == 0; }

inline Types type_of(const Value& value) {
  if (value.is_number()) return value.is_integer() ? type::integer : type::real;
  if (value.is_counted()) return value.is_container() ? type::container : type::other_counted;
  if (value.is_borrowed()) return type::borrowed;
  if (value.is_inlined()) return type::short_text;
  return value.is_nil() ? type::nil : type::other_plain;
}

// One for each instruction, and of the same size, so that generated code gets from an instruction
// to its machine code by adding a constant.
struct [[gnu::packed, gnu::aligned(4)]] Site {
  const void* code;  // where to enter; by default, the way out of generated code
  Types seen[4];     // by operand: what an input held, or an output was given
  std::uint32_t routine;
  bool reached : 1;
  bool met_short_name : 1;     // a key that a map keeps as inlined text
  bool met_stray_integer : 1;  // one that a map does not keep in its run
  bool met_large_map : 1;
  bool takes_loop_key : 1;  // it is in a for-in loop, whose variable is its key
  bool is_entry;  // it starts a routine or a loop, or follows a call: nothing is assumed here
  bool is_jump_target;
  // Four bits each for operands 1 and 2: the numbers that they stood for, or nil.
  std::uint8_t spelled;

  [[nodiscard]] Types spelled_by(std::size_t operand) const {
    return spelled >> (4 * (operand - 1)) & 0xf;
  }
};
static_assert(sizeof(Site) == sizeof(Instruction));

inline bool is_jump(const Instruction& code) {
  return info(code.op).operands[0] == compiler::Operand::Jump;
}

// For an instruction that looks for an element: the operand that holds it. The key is the next.
inline std::optional<std::size_t> holder_operand(Op op) {
  if (op == Op::SetElement) return 0;
  const bool is_second =
      op == Op::Element || op == Op::Inner || op == Op::AddToElement || op == Op::Contains;
  return is_second ? std::optional<std::size_t>(1) : std::nullopt;
}

// Whether it may go on in another routine, and be returned to.
inline bool is_script_call(const Instruction& code) {
  return code.op == Op::Call || code.op == Op::CallValue || code.op == Op::CallAnything;
}

}  // namespace hawk::jit
