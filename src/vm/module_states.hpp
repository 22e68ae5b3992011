// What modules keep for each runtime, such as their open handles.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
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
    for (const auto& [type, made] : states_) {
      if (type == &type_mark<State>) return static_cast<State&>(*made);
    }
    auto made = std::make_unique<State>(runtime);
    return static_cast<State&>(*states_.emplace_back(&type_mark<State>, std::move(made)).second);
  }

  void attend() {
    // A handler may load a module, and so add a state.
    for (std::size_t next = 0; next < states_.size();) states_[next++].second->attend();
  }

  // For a runtime that will run no more.
  void close() { states_.clear(); }

 private:
  // Its address tells the types apart, much faster than a dynamic_cast.
  template <typename State>
  static constexpr char type_mark = 0;

  std::vector<std::pair<const char*, std::unique_ptr<ModuleState>>> states_;
};

}  // namespace hawk::vm
