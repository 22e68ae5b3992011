// The parts that translate one routine. Each uses only those before it.
#pragma once

#include <deque>

#include "jit/cursor.hpp"
#include "jit/epilogue.hpp"
#include "jit/exits.hpp"
#include "jit/flow.hpp"
#include "jit/inputs.hpp"
#include "jit/registers.hpp"

namespace hawk::jit {

struct Translation {
  Translation(x86::Assembler& assembler, const Cursor& start, std::deque<Spelling>& spellings)
      : a(assembler), here(start), inputs(a, here, exits, registers, spellings) {}
  Translation(const Translation&) = delete;
  Translation& operator=(const Translation&) = delete;

  x86::Assembler& a;
  Cursor here;
  Exits exits{a, here};
  Registers registers{a, here, exits};
  Inputs inputs;
  Flow flow{a, here, exits, registers};
  Epilogue epilogue{a, here, exits, registers, flow};
};

}  // namespace hawk::jit
