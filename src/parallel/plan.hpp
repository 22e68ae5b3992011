// How the rules are divided between the workers and the main runtime.
//
// A worker runs a copy of the program that has no effect outside it. Whatever depends on a variable
// that stays with the main runtime is taken out of the copy and becomes a Step: the worker only
// notes the step's other operands in a journal, and the main runtime performs the steps in input
// order. A stretch of code whose steps belong together is a region, and its notes are one frame.
#pragma once

#include <cstdint>
#include <memory>
#include <set>
#include <vector>

#include "parallel/flow.hpp"
#include "parallel/surprise.hpp"

namespace hawk::parallel {

// How the workers get at a global.
enum class Sharing : std::uint8_t {
  Constant,  // a scalar that no rule changes: each worker has a copy
  Table,     // a map that no rule changes: the workers read the main runtime's own
  Counter,   // NR, FNR or RT, which a worker's reader keeps
  Private,   // set before it is read in each record: only its last value is handed back
  Guessed,   // carried from record to record: a chunk starts from a guess, which is checked
  Summed,    // only integers are added to it or its elements, so the order does not matter
  Deferred,  // it stays with the main runtime, and all that touches it is a step
};

struct Variable {
  // Whether a chunk starts without it, and hands back what it holds at the end.
  [[nodiscard]] bool is_left() const {
    return sharing == Sharing::Private || (sharing == Sharing::Summed && !is_map);
  }

  Register place;
  Sharing sharing;
  bool is_map;
  bool is_emptied;  // by a delete, which unlike a split depends on what it held
  Index first_use;
};

// The most that the main runtime may do with a text. See cell_guard.hpp.
enum class TextUse : std::uint8_t { Text, Compared, Number };

// A value that the worker notes, and the main runtime's register for it.
struct Noted {
  Register from;
  Register to;
  bool as_number = false;
  TextUse use = TextUse::Text;
};

struct Step {
  enum class Kind : std::uint8_t {
    Load,   // only takes what was noted
    Store,  // the same, into a variable
    Perform,
    Branch,
    Print,  // like Perform, after the output that came before it
    Emit,   // writes what the worker has formatted
    Add,    // the header's number to a scalar
    // These work on the element that the header names.
    AddToElement,
    CombineInElement,  // later terms of the chunk may be added into the header
    ReadElement,
    TouchElement,
    WriteElement,
    HasElement,
    DeleteElement,
  };

  [[nodiscard]] bool names_element() const { return kind >= Kind::AddToElement; }
  // Whether the frame may be left out because the chunk has one like it.
  [[nodiscard]] bool merges() const {
    return kind == Kind::CombineInElement || kind == Kind::TouchElement;
  }
  [[nodiscard]] bool has_header() const { return opens || kind >= Kind::Print; }
  [[nodiscard]] std::uint32_t cells() const { return has_header() + noted.size(); }

  Kind kind;
  bool opens = false;   // the first of its region
  bool closes = false;  // the last
  const Instruction* code = nullptr;
  std::uint32_t cell = 0;        // where its notes start in the frame
  std::uint32_t frame_size = 0;  // in cells
  std::uint32_t leap = 0;        // how many steps on a taken branch leads; 0 is out of the region
  // The operands that the header stands for.
  Register holder = 0;
  Register key = 0;
  Register amount = 0;
  std::vector<Noted> noted = {};
  // The instructions that lead to the holder from its variable, innermost last.
  std::vector<const Instruction*> path = {};
};

// What an instruction that was put into the workers' copy does.
struct Task {
  enum class Kind : std::uint8_t {
    Trap,
    Note,     // for a step
    Tally,    // the rare cases of adding to a summed scalar
    Descend,  // names an inner map of a deferred one
    Peek,     // reads an element that must exist, of the worker's map; names it if guessed
    Look,     // in a table; with a step, the element may be missing
  };

  Kind kind;
  Index at;  // of the original instruction
  Register variable = 0;
  std::optional<std::uint32_t> step = {};
};

struct Plan {
  std::shared_ptr<const vm::Program> program;
  std::vector<Variable> variables;
  std::vector<Step> steps;
  std::vector<Task> tasks;
  bool is_heavy = false;         // the main runtime has more to do than add up and write
  bool numbers_records = false;  // the rules read NR or FNR
};

// What earlier attempts have shown.
struct Lessons {
  std::vector<bool> hot;      // by instruction: it is known to run
  std::set<Index> recurring;  // traps that were met too often, for a plan that can do without them
  std::set<Register> unguessable;
  std::set<Register> inexact;
  std::set<Register> growing;
};

}  // namespace hawk::parallel
