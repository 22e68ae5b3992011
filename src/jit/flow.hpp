// Control flow: the order of the code, its entries and edges, and the facts that hold where they
// meet.
//
// Nothing is assumed at the head of a loop. An innermost loop is therefore written twice: the
// first turn establishes the facts, and the second copy, which repeats, takes them for granted.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "jit/registers.hpp"

namespace hawk::jit {

// An instruction at which the code can be entered, and the offset of that code.
using Entry = std::pair<const Instruction*, std::size_t>;

class Flow {
 public:
  Flow(x86::Assembler& assembler, Cursor& here, Exits& exits, Registers& registers)
      : a_(assembler), here_(here), exits_(exits), registers_(registers) {}

  // Calls `translate` with the cursor at each instruction that can be reached.
  using Translate = std::function<void()>;
  std::vector<Entry> walk(const Translate& translate);

  // These go to the target of the current instruction.
  void jump();
  void branch(x86::CondCode taken);
  // Where the current instruction's branch goes; not valid if it has none.
  [[nodiscard]] Label taken() const { return taken_; }
  // Code that assumes nothing.
  Label entry_label(const Instruction* pc);

  // Says that the code so far does not run on into what follows.
  void stop() { reachable_ = false; }
  [[nodiscard]] bool reachable() const { return reachable_; }

 private:
  // Where jumps meet.
  struct Junction {
    Label label;
    std::optional<Facts> facts;  // none until something jumps there
  };

  void walk_range(const Instruction* first, const Instruction* end, const Translate& translate);
  void walk_loop(const Instruction* head, const Instruction* end, const Translate& translate);
  [[nodiscard]] const Instruction* innermost_loop_end(const Instruction* head) const;
  void begin_entry();
  void poll();
  Label join(Junction& junction);
  void arrive(Junction& junction);
  Label edge_to(const Instruction* target);

  x86::Assembler& a_;
  Cursor& here_;
  Exits& exits_;
  Registers& registers_;

  bool reachable_ = false;
  Label taken_;
  std::map<const Instruction*, Junction> ahead_;
  std::map<const Instruction*, Label> entry_labels_;
  std::vector<Entry> entries_;
  // The innermost loop that is being written, and the head of its second copy.
  const Instruction* loop_head_ = nullptr;
  Junction repeat_;
  bool in_second_copy_ = false;
};

}  // namespace hawk::jit
