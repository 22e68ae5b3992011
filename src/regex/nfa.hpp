// A Thompson automaton over characters, and the walk along its empty edges.
//
// The backward automaton accepts the mirror image of the pattern, assertions included, so code
// that runs one needs to know the direction only to fetch the next character.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory_resource>
#include <vector>

#include "regex/syntax.hpp"

namespace hawk::regex {

enum class Direction : std::uint8_t { Forward, Backward };

using InstId = std::uint32_t;

struct Inst {
  enum class Op : std::uint8_t {
    Consume,    // A character of set number `value`.
    Split,      // To `next`, or less preferably to `other`. `value` numbers the splits. Only in
                // a loop is `next` a later instruction.
    Assert,     // That the Assertion `value` holds.
    Save,       // The position, in slot `value`: 2n where group n begins, 2n + 1 where it ends.
    Reference,  // The text that group `value` matched.
    Accept,
  };

  Op op;
  std::uint32_t value = 0;
  InstId next = 0;
  InstId other = 0;
};

// Only a Backtracker can run an automaton that keeps back-references.
enum class References : std::uint8_t { Guessed, Kept };

struct Nfa {
  // Throws SyntaxError if repetition makes it too large.
  Nfa(const Tree& tree, Direction direction, std::pmr::memory_resource* memory,
      References references = References::Guessed);

  std::pmr::vector<Inst> insts;
  InstId start = 0;
  std::uint32_t split_count = 0;
  std::uint32_t part_count = 0;  // The nodes of the tree, with its repetitions written out.
};

// What stands on one side of a position.
enum class Side : std::uint8_t { Other, Word, Edge, Line };

constexpr unsigned assertions_between(Side behind, Side ahead) {
  unsigned holding = (behind == Side::Edge ? TextBegin : 0) | (ahead == Side::Edge ? TextEnd : 0);
  if (behind >= Side::Edge) holding |= LineBegin;
  if (ahead >= Side::Edge) holding |= LineEnd;
  if ((behind == Side::Word) == (ahead == Side::Word)) return holding | NoWordBoundary;
  return holding | WordBoundary | (ahead == Side::Word ? WordBegin : WordEnd);
}

// Follows empty edges. Between two calls of restart() it reaches each instruction once, so the
// first thread to get somewhere keeps the later ones out.
class Closure {
 public:
  Closure(const Nfa& nfa, std::pmr::memory_resource* memory)
      : nfa_(nfa), reached_in_(memory), stack_(memory) {}

  void restart() {
    if (reached_in_.empty()) {
      stack_.resize(nfa_.split_count);
      reached_in_.resize(nfa_.insts.size());
    }
    if (++round_ == 0) {
      std::ranges::fill(reached_in_, 0);
      round_ = 1;
    }
  }

  // Calls visit(id, inst) for each Consume that `from` leads to when the assertions in `holding`
  // are true. Returns whether it leads to Accept.
  template <class Visit>
  bool follow(InstId from, unsigned holding, Visit visit) {
    bool accepts = false;
    std::size_t depth = 0;
    for (InstId id = from;;) {
      if (reached_in_[id] != round_) {
        reached_in_[id] = round_;
        const Inst& inst = nfa_.insts[id];
        if (inst.op == Inst::Op::Consume) {
          visit(id, inst);
        } else if (inst.op == Inst::Op::Accept) {
          accepts = true;
        } else if (inst.op != Inst::Op::Assert || (inst.value & holding) != 0) {
          if (inst.op == Inst::Op::Split) stack_[depth++] = inst.other;
          id = inst.next;
          continue;
        }
      }
      if (depth == 0) return accepts;
      id = stack_[--depth];
    }
  }

 private:
  const Nfa& nfa_;
  std::pmr::vector<std::uint32_t> reached_in_;
  std::pmr::vector<InstId> stack_;
  std::uint32_t round_ = 0;
};

}  // namespace hawk::regex
