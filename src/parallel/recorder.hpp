// Does a plan's tasks on one worker, and fills the journal.
//
// On a worker, the register of a map that stays with the main runtime holds the map's name, and
// that of a table holds its address, so that either can be passed to a function as a number.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <vector>

#include "parallel/journal.hpp"
#include "parallel/names.hpp"
#include "parallel/plan.hpp"
#include "vm/delegation.hpp"

namespace hawk::parallel {

// A scalar of the main runtime without its count, which is not atomic. It must outlast the worker.
inline Value uncounted(const Value& value) {
  // Without a count, it would be taken for a literal.
  if (value.kind() == Kind::Regex && value.is_counted()) throw Surprise{Surprise::Cause::Unmovable};
  return Value::plain(value.head() & ~std::uint64_t{Value::counted_flag}, value.body());
}

class Recorder {
 public:
  // `original` is the program that the plan was made from.
  Recorder(vm::Runtime& worker, const Plan& plan, const vm::Program& original);

  // See Names::start_chunk().
  void start_chunk(Journal& journal, bool lasting_names);
  // Drops what the chunk has done so far.
  void discard();
  // Throws `failure` in place of the frame that has this number, counting those that never merge.
  void fail_at_frame(std::size_t number, std::exception_ptr failure);

  // No frame that combines terms has held more than this.
  [[nodiscard]] std::uint64_t largest_share() const { return largest_share_; }

 private:
  struct Duty : vm::Delegation {
    Recorder* recorder;
    const Task* task;
    const Step* step;
    const Instruction* original;
    std::uint32_t step_number;
    std::uint32_t variable;  // its number in the plan
    // The step's operands, in this worker.
    const Value* holder;
    const Value* key;
    const Value* amount;
  };
  using Action = void (Recorder::*)(const Duty& duty, const Instruction& code);

  template <Action action>
  static void perform(const vm::Delegation& duty, const Instruction& code);
  static vm::Delegation delegation_for(const Task& task, const Step* step);

  void trap(const Duty& duty, const Instruction& code);
  void tally(const Duty& duty, const Instruction& code);
  void descend(const Duty& duty, const Instruction& code);
  void peek(const Duty& duty, const Instruction& code);
  void look(const Duty& duty, const Instruction& code);
  void note_operands(const Duty& duty, const Instruction& code);
  void note_output(const Duty& duty, const Instruction& code);
  void note_term(const Duty& duty, const Instruction& code);
  void note_element(const Duty& duty, const Instruction& code);
  void note_element_term(const Duty& duty, const Instruction& code);
  void combine(const Duty& duty, const Instruction& code);

  [[nodiscard]] Value& at(Register place) const;
  [[nodiscard]] Name console_size() const;
  Names::Entry& find_element(const Duty& duty);
  Cell& merged_frame(const Duty& duty, Names::Entry& element);
  void put_header(const Duty& duty, Name name, std::uint64_t payload, bool is_float = false);
  void put_noted(const Duty& duty);
  [[nodiscard]] const Value* find_in(const Value& holder, const Instruction& code) const;

  vm::Runtime& worker_;
  ops::Context& context_;
  char* registers_;
  Names names_;
  Journal* journal_ = nullptr;
  // Each chunk numbers the bytes of its cells from here, higher than the last, so that an entry
  // shows whether its frame is in this one.
  std::uint64_t first_byte_ = 0;
  std::uint64_t largest_share_ = 0;
  std::size_t frames_left_ = SIZE_MAX;
  std::exception_ptr failure_;
  std::vector<Duty> duties_;
  std::vector<const vm::Delegation*> delegations_;
};

}  // namespace hawk::parallel
