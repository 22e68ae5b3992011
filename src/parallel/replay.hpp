// Gives a chunk's journal its effect on the main runtime: performs the steps, and writes the output
// in the same pieces as one thread would, so that it mixes with other streams in the same way.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <optional>
#include <vector>

#include "parallel/journal.hpp"
#include "parallel/plan.hpp"
#include "parallel/worker.hpp"
#include "vm/steps.hpp"

namespace hawk::parallel {

class Replay {
 public:
  Replay(vm::Runtime& runtime, const Plan& plan, std::size_t workers);

  // Due for each journal of a worker, in order, even one that is not performed.
  void learn_names(const Journal& journal, std::size_t worker);
  // After a mishap, some output from before it may be unwritten.
  std::optional<Mishap> perform(const Journal& journal, std::size_t worker);
  // Writes the latest journal's output up to the end of a statement.
  std::optional<Mishap> write_until(std::size_t end);

  // Completes the sums, and gives the tables the elements that reading them would have made. No
  // worker may be running.
  void finish();

 private:
  struct Element {
    Value key;
    Name parent;
    std::uint32_t hint;
  };
  // By the lasting names of one worker.
  struct Known {
    std::vector<Element> elements;
    // What has yet to be added to a summed element. Nobody looks at one during the shift, and this
    // list is much smaller than its map. An element that has yet to be made has `unmade`.
    std::vector<std::int64_t> owed;
  };
  static constexpr std::int64_t unmade = INT64_MIN;

  void pay_what_is_owed(Known& known);
  Value& made_element(const Known& known, Name name);
  void perform_frames();
  bool perform_quickly(const Step& step, const Cell& frame);
  const Step* perform_step(const Step& step, const Cell* cells);
  bool perform_instruction(const Step& step);
  bool is_taken(const Step& step);
  void emit(const Step& step, const Cell& header);
  void deliver(std::size_t end);
  [[nodiscard]] std::size_t number_of_frame(const Cell* frame) const;

  [[nodiscard]] Value& at(Register place) const;
  [[nodiscard]] const Value& key_of(Name name) const;
  Value& holder_of(Name name, const Step& step, std::size_t depth);
  Value& inner_map(Name name, const Step& step, std::size_t depth);
  Value* find(Value& holder, Name name, const Instruction& code, bool creates);
  Value* find_slowly(Value& holder, Name name, const Instruction& code, bool creates);
  void prefetch_after(Name name);

  vm::Runtime& runtime_;
  ops::Context& context_;
  const Plan& plan_;
  char* registers_;
  std::vector<Value> missing_;  // by variable: a map of the keys that were not in the table
  std::vector<Value*> roots_;   // by variable
  std::vector<Known> known_by_worker_;

  const Journal* journal_ = nullptr;
  Element* elements_ = nullptr;
  std::int64_t* owed_ = nullptr;
  std::size_t prefetched_ = 0;
  std::size_t written_ = 0;
  // How far it has come, for a Mishap.
  const Cell* frame_ = nullptr;
  const Step* step_ = nullptr;
  const Instruction* inner_ = nullptr;
  std::size_t writing_until_ = 0;
};

}  // namespace hawk::parallel
