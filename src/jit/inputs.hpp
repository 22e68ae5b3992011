// The inputs of the current instruction: what they are likely to be, and the tests that make sure.
// Where text spells a number (see spelling.hpp), a scratch register stands in for it.
#pragma once

#include <array>
#include <cstddef>
#include <deque>
#include <initializer_list>
#include <optional>
#include <utility>

#include "jit/registers.hpp"
#include "jit/spelling.hpp"

namespace hawk::jit {

class Inputs {
 public:
  // The code refers to the `spellings` that are added for it.
  Inputs(x86::Assembler& assembler, const Cursor& here, Exits& exits, Registers& registers,
         std::deque<Spelling>& spellings)
      : a_(assembler), here_(here), exits_(exits), registers_(registers), spellings_(spellings) {}

  void begin_instruction();

  // Operands a to d are 0 to 3.
  Input operator[](std::size_t operand) const;
  // Goes on only if each input is within its types. Call it before reading any of them.
  void guard(std::initializer_list<std::pair<Input, Types>> wanted);

 private:
  struct StandIn {
    Input number;
    std::optional<Input> unread_text;
  };

  void fill_stand_ins();

  x86::Assembler& a_;
  const Cursor& here_;
  Exits& exits_;
  Registers& registers_;
  std::deque<Spelling>& spellings_;
  std::array<std::optional<StandIn>, 4> stand_ins_;  // by operand
};

}  // namespace hawk::jit
