// What a public Runtime drives: the VM's runtime with the hosts around it. The maps, arrays and
// functions that the embedder holds share it, so it may outlive its Runtime.
#pragma once

#include <cstdint>
#include <forward_list>
#include <map>
#include <memory>
#include <memory_resource>
#include <optional>
#include <string>
#include <utility>

#include "api/access.hpp"
#include "api/console.hpp"
#include "api/sandbox.hpp"
#include "api/seam.hpp"
#include "api/watchdog.hpp"
#include "vm/runtime.hpp"

namespace hawk::api {

// A base of Engine, because it must be made before the VM's runtime and destroyed after it.
struct Surroundings {
  explicit Surroundings(hawk::RuntimeOptions&& options)
      : chosen(std::move(options)),
        terminal(std::in_place, nullptr, chosen),
        sandbox(*terminal, chosen) {}

  hawk::RuntimeOptions chosen;
  std::optional<Console> terminal;
  Sandbox sandbox;
};

class Engine final : public Surroundings,
                     public vm::Runtime,
                     public std::enable_shared_from_this<Engine> {
 public:
  Engine(const Program& compiled, hawk::RuntimeOptions&& options, hawk::Runtime& owner);
  // A worker thread's, for the sake of the host's pure natives.
  Engine(const Engine& leader, std::shared_ptr<const vm::Program> program, io::Host& host,
         vm::RuntimeOptions options);

  // A host's native is only ever called by a runtime of this kind.
  static Engine& of(vm::NativeCall& call) { return static_cast<Engine&>(call.runtime); }

  [[gnu::always_inline]] value::Value import(const Value& given) {
    if (given.type() == Type::Integer && !Access::is_boolean(given))
      return value::Value::integer(given.integer());
    return given.type() == Type::Float ? value::Value::real(given.number()) : import_rest(given);
  }
  [[gnu::always_inline]] Value share(const value::Value& own) {
    if (own.is_integer()) return own.as_integer();
    return own.is_float() ? Value(own.as_float()) : share_rest(own);
  }

  enum class Purpose : std::uint8_t { Call, Run };

  // Runs script code for the host: under the time limit, with failures as Error, and with its
  // output delivered. A native may do this too. A failure in a step of a run ends that run.
  template <Purpose purpose = Purpose::Call, typename Work>
  [[gnu::always_inline]] auto enter(Work work) {
    try {
      if (depth_++ == 0 && is_limited_) [[unlikely]] {
        terminal->written = 0;
        if (watchdog_) watchdog_->start();
      }
      interrupt().poll();
      auto result = work();
      if (depth_ == 1) {
        flush();
        if (purpose == Purpose::Run && terminal->meter && !progress().in_progress())
          terminal->meter->finish();
        if (is_limited_) stop_clock();
      }
      --depth_;
      return result;
    } catch (...) {
      fail(purpose);
    }
  }
  [[nodiscard]] bool is_running() const { return depth_ > 0; }

  // The text of a converted argument, which lasts until the native that is running returns.
  std::string_view keep(value::Value&& text) { return kept.emplace_front(std::move(text)).text(); }

  // Lets go of the outside world, for an engine that only Values still need.
  void retire();

  Program source;
  hawk::Runtime* handle;  // null once it is retired
  std::pmr::forward_list<value::Value> kept;
  std::pmr::string backlog;  // pushed input that completes no record yet
  Seam seam;
  std::map<const vm::Native*, vm::Function> natives_as_values;

 private:
  value::Value import_rest(const Value& given);
  Value share_rest(const value::Value& own);
  bool stop_clock() {
    const bool expired = watchdog_ && watchdog_->stop();
    if (expired) interrupt().clear();
    return expired;
  }
  void salvage(Purpose purpose) noexcept;
  [[noreturn]] void fail(Purpose purpose);

  int depth_ = 0;
  bool is_limited_ = false;  // in each call, by time or output
  std::optional<Watchdog> watchdog_;
};

}  // namespace hawk::api
