// Questions about the linked code that the rules can reach: what an instruction reads and writes,
// where it can go next, and whether a register's value is still wanted.
//
// An instruction that a worker will not perform is a trap, and no path leads on from it.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "vm/program.hpp"

namespace hawk::parallel {

using compiler::Special;
using value::Kind;
using value::Value;
using vm::Instruction;
using vm::Op;

using Index = std::uint32_t;    // of an instruction
using Register = std::int32_t;  // as linked: an offset in the register file

constexpr Register register_of(Special which) { return vm::offset_of(index_of(which)); }
constexpr std::size_t number_of(Register place) { return place / vm::offset_of(1); }

struct Use {
  Register place;
  bool reads;
  bool writes;
  bool indexes;  // it holds the container that the instruction works on
};

class Flow {
 public:
  explicit Flow(const vm::Program& program);

  [[nodiscard]] const vm::Program& program() const { return program_; }
  [[nodiscard]] Index size() const { return static_cast<Index>(program_.code.size()); }
  const Instruction& operator[](Index at) const { return program_.code[at]; }
  [[nodiscard]] Index entry_of(const vm::Function& routine) const {
    return static_cast<Index>(routine.entry - program_.code.data());
  }
  [[nodiscard]] const vm::Function& routine_of(Index at) const { return *routines_[at]; }
  [[nodiscard]] bool is_jump(Index at) const;
  [[nodiscard]] Index target_of(Index jump) const;
  [[nodiscard]] const std::vector<Index>& jumps_to(Index at) const { return jumps_to_[at]; }
  // Constants are left out.
  [[nodiscard]] const std::vector<Use>& uses(Index at) const { return uses_[at]; }

  [[nodiscard]] bool is_global(Register place) const {
    return place >= 0 && number_of(place) < program_.globals.size();
  }
  [[nodiscard]] bool is_temporary(Index at, Register place) const {
    return place >= routine_of(at).window + vm::offset_of(routine_of(at).local_count);
  }

  // Call find_reachable() after these.
  void trap(Index at) { traps_[at] = true; }
  void ignore(Index at) { uses_[at].clear(); }
  void find_reachable();
  [[nodiscard]] bool is_trap(Index at) const { return traps_[at]; }
  [[nodiscard]] bool is_reachable(Index at) const { return reachable_[at]; }
  [[nodiscard]] bool runs(Index at) const { return reachable_[at] && !traps_[at]; }

  // Whether what the register holds before `at` may be read before the record is done with.
  [[nodiscard]] bool is_live(Index at, Register place) const;
  // The instruction that set a temporary which `at` reads, unless the paths to `at` differ in that.
  [[nodiscard]] std::optional<Index> origin_of(Index at, Register temporary) const;

 private:
  class Search;

  [[nodiscard]] std::vector<Use> list_uses(const Instruction& code) const;
  [[nodiscard]] bool falls_through(Index at) const;

  const vm::Program& program_;
  std::vector<const vm::Function*> routines_;
  std::vector<std::vector<Use>> uses_;
  std::vector<std::vector<Index>> jumps_to_;
  std::vector<bool> traps_;
  std::vector<bool> reachable_;
};

}  // namespace hawk::parallel
