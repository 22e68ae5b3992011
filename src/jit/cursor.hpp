// The routine that is being translated, the instruction that has been reached, and what the
// profiler saw there.
#pragma once

#include <span>

#include "jit/layout.hpp"
#include "jit/types.hpp"

namespace hawk::jit {

class Cursor {
 public:
  Cursor(const vm::Program& program, const Layout& layout, std::span<const Site> sites,
         const vm::Function& routine, const Instruction* end)
      : program_(program),
        layout_(layout),
        sites_(sites),
        routine_(routine),
        end_(end),
        pc_(routine.entry) {}

  [[nodiscard]] const vm::Program& program() const { return program_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const vm::Function& routine() const { return routine_; }
  [[nodiscard]] const Instruction* routine_end() const { return end_; }

  [[nodiscard]] const Instruction* pc() const { return pc_; }
  const Instruction& operator*() const { return *pc_; }
  const Instruction* operator->() const { return pc_; }
  void move_to(const Instruction* pc) { pc_ = pc; }
  void advance() { ++pc_; }

  [[nodiscard]] const Site& site(const Instruction* pc) const {
    return sites_[pc - program_.code.data()];
  }
  [[nodiscard]] const Site& site() const { return site(pc_); }
  [[nodiscard]] Types likely_result() const { return site().seen[0]; }

 private:
  const vm::Program& program_;
  const Layout& layout_;
  std::span<const Site> sites_;
  const vm::Function& routine_;
  const Instruction* end_;
  const Instruction* pc_;
};

}  // namespace hawk::jit
