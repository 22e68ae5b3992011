// What the rules do with each global, and so how it can be shared.
//
// A map that is passed to a function is the same map under the parameter's name, so variables that
// meet in a parameter form one family, and are shared in one way.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "parallel/plan.hpp"

namespace hawk::parallel {

struct Access {
  static constexpr unsigned read = 1;
  static constexpr unsigned write = 2;
  static constexpr unsigned add = 4;  // and the result is not used
  static constexpr unsigned append = 8;
  static constexpr unsigned look = 16;    // at an element, which creates it
  static constexpr unsigned survey = 32;  // in, length and for-in
  static constexpr unsigned changes = write | add | append;

  Index at;
  unsigned kind;
};

struct Family {
  [[nodiscard]] Register name() const { return globals.front(); }
  // Whether its accesses are steps.
  [[nodiscard]] bool stays_with_main() const {
    return sharing == Sharing::Deferred || (sharing == Sharing::Summed && is_map);
  }

  std::vector<Register> globals;
  std::vector<Access> accesses;
  unsigned kinds = 0;
  unsigned hot_kinds = 0;
  bool is_map = false;
  bool has_parameters = false;
  bool has_strangers = false;  // a parameter may also be something other than these globals
  Sharing sharing = Sharing::Constant;
};

// Choices that the regions have forced.
struct Verdicts {
  std::set<Register> deferred;
  std::set<Register> undeferrable;
};

class Variables {
 public:
  Variables(Flow& flow, vm::Runtime& runtime, const Lessons& lessons);

  // Chooses afresh, and traps the rare accesses that do not fit. Throws Surprise.
  void choose(const Verdicts& verdicts);

  // The family with globals that the register stands for here, if any.
  [[nodiscard]] const Family* family_at(Index at, Register place) const;
  [[nodiscard]] const Family& family_of(Register global) const {
    return families_.at(leader_of(global));
  }
  // Whether the instruction only hands a map to a function, or to nobody.
  [[nodiscard]] bool passes_map(Index at) const { return passes_.contains(at); }
  [[nodiscard]] bool can_defer(const Family& family) const;
  [[nodiscard]] std::vector<Variable> list() const;

 private:
  [[nodiscard]] std::optional<Register> named_by(Index at, Register place) const;
  [[nodiscard]] Register leader_of(Register place) const;
  void find_maps();
  bool bind_arguments(Index call);
  void list_accesses();
  [[nodiscard]] unsigned kind_of(Index at, const Use& use) const;

  Sharing choose_for(const Family& family, const Verdicts& verdicts);
  [[nodiscard]] bool is_private(const Family& family);
  // Whether the workers can do without a copy.
  [[nodiscard]] bool can_stay(const Family& family) const;
  [[nodiscard]] bool is_cheap_to_copy(const Family& family) const;
  [[nodiscard]] bool sums_exactly(const Family& family) const;
  void trap_all_but(const Family& family, unsigned kinds);

  Flow& flow_;
  vm::Runtime& runtime_;
  const Lessons& lessons_;
  std::map<Register, Register> leaders_;  // of those that have joined another
  std::set<Register> maps_;
  std::set<Register> strangers_;
  std::set<Index> passes_;
  std::map<Register, Family> families_;  // by leader
  std::map<Register, bool> private_;
};

}  // namespace hawk::parallel
