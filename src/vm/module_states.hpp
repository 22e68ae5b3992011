// What modules keep for each runtime, such as their open handles.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace hawk::vm {

class Runtime;

class ModuleState {
 public:
  ModuleState() = default;
  ModuleState(const ModuleState&) = delete;
  ModuleState& operator=(const ModuleState&) = delete;
  virtual ~ModuleState() = default;

  // Called between two statements, soon after Interrupt::ask_for_attention().
  virtual void attend() {}
};

class ModuleStates {
 public:
  // The one State, which is made from the runtime when first asked for.
  template <typename State>
  State& get(Runtime& runtime) {
    for (const std::unique_ptr<ModuleState>& made : states_) {
      if (auto* found = dynamic_cast<State*>(made.get())) return *found;
    }
    auto made = std::make_unique<State>(runtime);
    return static_cast<State&>(*states_.emplace_back(std::move(made)));
  }

  void attend() {
    // A handler may load a module, and so add a state.
    for (std::size_t next = 0; next < states_.size();) states_[next++]->attend();
  }

  // For a runtime that will run no more.
  void close() { states_.clear(); }

 private:
  std::vector<std::unique_ptr<ModuleState>> states_;
};

}  // namespace hawk::vm
