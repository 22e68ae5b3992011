// Divides one stretch of code that depends on a deferred variable.
//
// The worker cannot tell which way such code branches, so it goes straight through: it performs
// whatever needs only its own values, on every arm, and notes the operands of the rest. That is why
// what lies under a branch may change nothing but temporaries on the worker. A register whose value
// only the main runtime has is *away*; the region ends where none is wanted and all arms have met.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "parallel/plan.hpp"
#include "parallel/variables.hpp"

namespace hawk::parallel {

// One instruction of the workers' copy: an ordinary one, or one that does a task.
struct Edit {
  Instruction code;
  std::optional<Task> task = {};  // its step counts from the region's first
};

struct Region {
  Index begin = 0;
  Index end = 0;
  std::vector<Step> steps;
  std::map<Index, std::vector<Edit>> edits;  // what stands for each instruction
};

// Thrown where the code cannot be divided.
struct Indivisible {
  Index at;
};
// Thrown where it could be, if this family were deferred too.
struct MustDefer {
  const Family* family;
};
// Thrown where a jump from before the region leads into it.
struct StartsEarlier {
  Index at;
};

class Divider {
 public:
  Divider(const Flow& flow, const Variables& variables) : flow_(flow), variables_(variables) {}

  // The family that makes this instruction a step, if any.
  [[nodiscard]] const Family* deferred_by(Index at) const;
  [[nodiscard]] bool needs_region(Index at) const;

  // The region that starts at `begin` and holds `cause`.
  Region divide(Index begin, Index cause);
  // An instruction that is not a step, as the worker has it.
  [[nodiscard]] Edit keep(Index at) const;

  // A register that only the workers have.
  [[nodiscard]] Register spare() const {
    return vm::offset_of(flow_.program().summary.register_count);
  }

 private:
  struct Junction {
    Index first_jump;
    std::set<Register> away;  // at the first jump
    std::vector<std::size_t> branches = {};
  };

  [[nodiscard]] const Family* family_of(Index at, const Use& use) const;
  [[nodiscard]] bool descends(Index at) const;
  [[nodiscard]] bool is_away(Index at, const Use& use) const;
  [[nodiscard]] bool is_harmless(const vm::Function& function,
                                 std::set<const vm::Function*>& seen) const;
  [[nodiscard]] bool is_finished(Index at) const;

  void divide_instruction(Index at);
  void keep_in_region(Index at);
  void branch(Index at);
  void print(Index at, bool away);
  bool add_to_scalar(Index at);
  bool use_element(Index at);
  bool store_result(Index at);
  void perform(Index at, Step::Kind kind);

  std::vector<Register> merged_at(Index target, const Junction& junction) const;
  void send_away(Index after, const std::vector<Register>& places);
  void arrive(Index at);
  void note_operand(Step& step, Index at, const Use& use) const;
  void note_results(Index at);
  void must_defer(Index at, const Family* family) const;
  void add_step(Index at, Step step);

  const Flow& flow_;
  const Variables& variables_;
  Region region_;
  std::set<Register> away_;
  std::map<Index, Junction> ahead_;
};

}  // namespace hawk::parallel
