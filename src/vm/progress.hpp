// How far a run has come: its sections in order, waiting for pushed input, and how it ends.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "vm/program.hpp"
#include "vm/team.hpp"

namespace hawk::vm {

// What a run does next.
enum class Stage : std::uint8_t { Begin, Rules, End, Closing, Over };

class Progress {
 public:
  explicit Progress(Runtime& runtime) : runtime_(runtime) {}

  // These four throw Error.

  // Runs BEGIN, the rules and END, closes the streams, and returns the exit status. It goes on
  // from where run_until() stopped; once a run is over, it starts another with rewind().
  int run();
  // Runs the stages before `stage`, and returns early if it meets InputPending.
  void run_until(Stage stage);
  // The same as run(), with a call of this function in place of BEGIN, the rules and END.
  int run_function(std::string_view name, std::span<const std::string> arguments);
  // Runs only the rules, for as long as the main input gives records, and says why they stopped.
  Outcome run_rules();

  // Null unless the options provide one.
  Team* team();

  // Gives the globals their initial values, once. A run does this itself.
  void initialise();
  [[nodiscard]] bool initialised() const { return initialised_; }
  // Drops the run and its streams, unflushed. The variables stay, except NR and FNR.
  void rewind();

  [[nodiscard]] Stage stage() const { return stage_; }
  [[nodiscard]] bool in_progress() const {
    return stage_ == Stage::Begin ? waiting_ : stage_ != Stage::Over;
  }
  [[nodiscard]] bool exited() const { return exited_; }
  [[nodiscard]] int status() const { return status_; }
  // What the exit that set the status was given, or nil.
  [[nodiscard]] const Value& exit_value() const { return exit_value_; }
  void set_status(const Value& given);

  // A call from the host, where no script is running. An exit in it ends a run's input.
  void start_host_call() { exited_ = false; }
  void exit_from_host_call(Outcome outcome);

  // Whether next and nextfile have a meaning. Returns what it was.
  bool allow_next(bool allowed) { return std::exchange(in_rules_, allowed); }
  [[nodiscard]] bool allows_next() const { return in_rules_; }

  // For input that the host has yet to push. The section must then return: it goes on at `getline`,
  // whose calls stay on the stack, or else starts again.
  [[nodiscard]] bool can_wait() const;
  void wait_for_input(const Instruction* getline = nullptr) {
    waiting_ = true;
    waiting_at_ = getline;
  }
  // Whether the run waits for the end of a record, which cannot lie in these further bytes.
  [[nodiscard]] bool still_waits_after(std::string_view input) const;

 private:
  template <typename Work>
  void closing_on_failure(Work work);
  void start();
  void advance(Stage until);
  Stage stage_after(Outcome outcome);
  Outcome run_section(Section section);
  void stop_waiting();
  void close();

  Runtime& runtime_;
  const Instruction* waiting_at_ = nullptr;
  Value exit_value_;
  std::unique_ptr<Team> team_;
  int status_ = 0;
  Stage stage_ = Stage::Begin;
  bool initialised_ = false;
  bool exited_ = false;
  bool in_rules_ = false;
  bool in_section_ = false;  // the outermost call from C++ is one that can wait
  bool waiting_ = false;
};

}  // namespace hawk::vm
