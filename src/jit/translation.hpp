// The parts that translate one routine. Each uses only those before it.
#pragma once

#include "jit/cursor.hpp"
#include "jit/epilogue.hpp"
#include "jit/exits.hpp"
#include "jit/flow.hpp"
#include "jit/inputs.hpp"
#include "jit/notes.hpp"
#include "jit/registers.hpp"

namespace hawk::jit {

struct Translation {
  Translation(x86::Assembler& assembler, const Cursor& start, Notes& kept)
      : a(assembler),
        here(start),
        notes(kept),
        inputs(a, here, exits, registers, notes.spellings) {}
  Translation(const Translation&) = delete;
  Translation& operator=(const Translation&) = delete;

  x86::Assembler& a;
  Cursor here;
  Notes& notes;
  Exits exits{a, here};
  Releases releases{a, exits};
  Registers registers{a, here, exits, releases};
  Inputs inputs;
  Flow flow{a, here, exits, registers};
  Epilogue epilogue{a, here, exits, releases, flow};
};

}  // namespace hawk::jit
