// What generated code calls where the inline form would be long and a whole step too slow.
//
// Unlike a step, a helper is given its operands, and leaves the result to the caller. One that
// *declines* has changed nothing, and the instruction's step is run after all. One that takes a
// Failure may fail as a step does, and then returns null.
#pragma once

#include <array>
#include <cstdint>

#include "jit/types.hpp"
#include "ops/context.hpp"
#include "vm/record.hpp"
#include "vm/steps.hpp"

namespace hawk::jit::helpers {

// A value that is not counted. A head of 0 declines.
struct Words {
  std::uint64_t head = 0;
  std::uint64_t body = 0;
};

enum class Verdict : std::uint8_t { False, True, Declined };

// What one regex makes of each text of one byte, as far as that has been tried.
using ByteVerdicts = std::array<Verdict, 256>;

void release(Value* value) noexcept;

// Records. This one declines with false.
bool next_record(vm::Runtime* runtime, Value* registers) noexcept;
vm::Record* split_to(vm::Record* record, std::size_t field, vm::Failure* failure,
                     const Instruction* pc) noexcept;
Words read_number(const char* field, std::size_t size, const ops::Context* context) noexcept;

// Maps. A key is text or an integer.
Value* find(const Value* map, const Value* key) noexcept;
Value* element(const Value* map, const Value* key, vm::Failure* failure,
               const Instruction* pc) noexcept;
Value* element_in_turn(const Value* map, const Value* key, vm::Failure* failure,
                       const Instruction* pc, std::uint32_t* turn) noexcept;
Value* store(Value* element, const Value* source, vm::Failure* failure, const Instruction* pc,
             value::Heap* heap) noexcept;
// Gives the number that the element held.
Words add_to(Value* element, const Value* amount, const ops::Context* context) noexcept;

// Conditions.
Verdict is_true(const Value* value, const ops::Context* context) noexcept;
Verdict equal_texts(const Value* left, const Value* right, const ops::Context* context) noexcept;
Verdict precedes(const Value* left, const Value* right, const ops::Context* context,
                 bool or_equals) noexcept;
Verdict* try_byte(vm::Runtime* runtime, Verdict* verdict, vm::Failure* failure,
                  const Instruction* test) noexcept;

// Strings. Those that give Words decline unless the result is short.
bool append(Value* text, const Value* more) noexcept;
Words substring(const Value* text, std::int64_t start, std::int64_t count, bool by_bytes) noexcept;
Words concat(const Value* left, const Value* right) noexcept;
// The parts are at these offsets from `registers`. The separator may be null.
Words join(const Value* registers, const std::int32_t* offsets, std::size_t count,
           const Value* separator) noexcept;

}  // namespace hawk::jit::helpers
