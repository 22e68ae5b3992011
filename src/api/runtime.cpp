// The public Runtime.
#include <algorithm>
#include <atomic>
#include <cerrno>
#include <istream>
#include <ostream>
#include <thread>
#include <utility>
#include <vector>

#include "api/engine.hpp"
#include "text/quoted.hpp"
#include "value/array.hpp"
#include "value/map.hpp"
#include "vm/direct_call.hpp"
#include "vm/globals.hpp"

namespace hawk {

using api::Engine;
using api::translating_errors;
using vm::Stage;

// halt() may meet reset() on another thread, so an engine is let go only once no halt can see it.
class detail::RuntimeState {
 public:
  RuntimeState() = default;
  RuntimeState(const RuntimeState&) = delete;
  RuntimeState& operator=(const RuntimeState&) = delete;
  ~RuntimeState() { replace(nullptr); }

  [[nodiscard]] Engine& engine() const { return *engine_; }

  void replace(std::shared_ptr<Engine> engine) {
    visible_ = engine.get();
    while (halts_ != 0) std::this_thread::yield();
    engine_.swap(engine);
    if (engine.use_count() > 1) engine->retire();
  }

  void halt() noexcept {
    ++halts_;
    visible_.load()->interrupt().request();
    --halts_;
  }

 private:
  std::shared_ptr<Engine> engine_;
  std::atomic<Engine*> visible_ = nullptr;
  std::atomic<int> halts_ = 0;
};

Engine& detail::Access::engine(Runtime& runtime) { return runtime.state_->engine(); }

RuntimeOptions api::with_later_members(const RuntimeOptions& given, std::size_t size) {
  if (size >= sizeof given) return given;
  RuntimeOptions known{given.input,        given.output,           given.errors,       given.name,
                       given.arguments,    given.environment,      given.output_files, given.deny,
                       given.memory_limit, given.call_depth_limit, given.time_limit,   given.jit,
                       given.allocator,    given.user_data};
  const auto copy_if_given = [&](auto member) {
    const auto offset =
        reinterpret_cast<const char*>(&(known.*member)) - reinterpret_cast<const char*>(&known);
    if (static_cast<std::size_t>(offset) < size) known.*member = given.*member;
  };
  const auto copy_those_given = [&](auto... members) { (copy_if_given(members), ...); };
  // The members that came after user_data.
  using Own = RuntimeOptions;
  copy_those_given(&Own::input_format, &Own::output_format, &Own::separator, &Own::header,
                   &Own::decimal_comma, &Own::skipped_lines, &Own::input_encoding,
                   &Own::output_encoding, &Own::unbuffered_output, &Own::operands_assign,
                   &Own::non_decimal_data, &Own::use_lc_numeric, &Own::command_line, &Own::threads,
                   &Own::chunk_bytes, &Own::output_limit, &Own::on_record_error, &Own::decompress,
                   &Own::progress, &Own::skip_bad, &Own::output_header, &Own::comment);
  return known;
}

namespace {

Engine& idle(Engine& engine) {
  if (engine.is_running()) {
    throw Error("a Runtime cannot be run, fed or reset from inside its own script");
  }
  return engine;
}

[[gnu::noinline]] void initialise(Engine& engine) {
  engine.enter([&] {
    engine.progress().initialise();
    engine.terminal->input_used_up = false;  // the initialisers are the start of the next run
    return true;
  });
}

Engine& initialised(Engine& engine) {
  if (!engine.progress().initialised()) [[unlikely]] {
    initialise(engine);
  }
  return engine;
}

// Before a run, an initialiser or a call may have read from the Runtime's own input. The run goes
// on from there, unless it has other input or a call has used it all up.
void prepare_new_run(Engine& engine, bool pushing) {
  if (!pushing) engine.seam = {};
  if (engine.progress().in_progress()) return;
  api::Console& terminal = *engine.terminal;
  engine.backlog.clear();
  terminal.pushed = {};
  const bool goes_on =
      !pushing && terminal.input == &engine.chosen.input && !terminal.input_used_up;
  if (engine.progress().stage() == Stage::Begin && !goes_on &&
      std::exchange(terminal.input_opened, false)) {
    engine.streams().close_all();
    engine.progress().rewind();
  }
}

template <typename Work>
auto step_of_run(Engine& engine, Work work) {
  return idle(engine).enter<Engine::Purpose::Run>(work);
}

// Runs `work` with the backlog and `chunk` as all the input that there is for now.
template <typename Work>
auto push(Engine& engine, std::string_view chunk, bool last, Work work) {
  struct Scope {
    Engine& engine;
    ~Scope() {
      engine.backlog.clear();
      engine.terminal->pushed = {.active = engine.progress().in_progress()};
    }
  };
  if (last) idle(engine).seam = {};
  return step_of_run(engine, [&] {
    prepare_new_run(engine, true);
    const Scope scope{engine};
    engine.terminal->pushed = {.active = true, .ended = last, .unread = {engine.backlog, chunk}};
    return work();
  });
}

// Points one of the standard streams elsewhere for a while.
template <typename Function>
class Redirection {
 public:
  Redirection(const Function*& stream, Function function)
      : function_(std::move(function)),
        stream_(stream),
        before_(std::exchange(stream, &function_)) {}
  Redirection(const Redirection&) = delete;
  Redirection& operator=(const Redirection&) = delete;
  ~Redirection() { stream_ = before_; }

 private:
  Function function_;
  const Function*& stream_;
  const Function* before_;
};

// Waits for one line at most, so that each is handled as soon as it comes.
std::size_t read_some(std::istream& input, std::span<char> into) {
  const auto room = static_cast<std::streamsize>(into.size());
  std::streamsize count = input.readsome(into.data(), room);
  if (count == 0) {
    for (char byte = 0; byte != '\n' && count < room && input.get(byte);) into[count++] = byte;
  }
  if (input.bad() || (input.fail() && !input.eof())) {
    throw io::InputError("cannot read the input stream", EIO);
  }
  return static_cast<std::size_t>(count);
}

std::int32_t global_named(Engine& engine, std::string_view name) {
  const std::int32_t index = engine.program().find_global(name);
  if (index == compiler::missing) {
    throw ops::Fault(ErrorCode::NotFound, "the program has no global " + text::quoted(name));
  }
  if (index == static_cast<std::int32_t>(vm::Special::ENVIRON)) vm::load_environment(engine);
  return index;
}

value::Value function_named(Engine& engine, std::string_view name) {
  if (const vm::Function* function = engine.program().find_function(name)) {
    return value::Value::function(*function);
  }
  const vm::Calls::Callee found =
      engine.calls().resolve(value::Value::copy_of(engine.heap(), name), true);
  if (found.function != nullptr) return value::Value::function(*found.function);
  vm::Function& wrapper = engine.natives_as_values[found.native];
  wrapper.name = found.native->name;
  wrapper.native = found.native;
  return value::Value::function(wrapper);
}

[[gnu::noinline]] Value call_in_general(Engine& engine, const value::Value& callee,
                                        std::span<const Value> given) {
  const bool from_native = initialised(engine).is_running();
  return engine.enter([&] {
    std::pmr::vector<value::Value> arguments(&engine.context().heap);
    arguments.reserve(given.size());
    for (const Value& each : given) arguments.push_back(engine.import(each));
    return engine.share(from_native ? engine.calls().call(callee, arguments)
                                    : engine.calls().call_from_host(callee, arguments));
  });
}

// `callee` is a function value.
[[gnu::always_inline]] inline Value call_function(Engine& engine, const value::Value& callee,
                                                  std::span<const Value> given) {
  const auto& function = static_cast<const vm::Function&>(callee.callable());
  if (!engine.progress().initialised() || engine.is_running() ||
      !vm::can_call_directly(engine, function, given.size())) [[unlikely]] {
    return call_in_general(engine, callee, given);
  }
  const auto argument = [&](std::size_t index)
                            __attribute__((always_inline)) { return engine.import(given[index]); };
  return engine.enter([&]() __attribute__((always_inline)) {
    return engine.share(vm::call_directly(engine, function, given.size(), argument));
  });
}

}  // namespace

Runtime::Runtime(const Program& program, const RuntimeOptions* options, std::size_t options_size)
    : state_(translating_errors([&] {
        auto state = std::make_unique<detail::RuntimeState>();
        state->replace(std::make_shared<Engine>(
            program,
            options != nullptr ? api::with_later_members(*options, options_size) : RuntimeOptions(),
            *this));
        return state.release();
      })) {}

Runtime::Runtime(Runtime&& other) noexcept : state_(std::exchange(other.state_, nullptr)) {
  if (state_ != nullptr) state_->engine().handle = this;
}

Runtime& Runtime::operator=(Runtime&& other) noexcept {
  delete std::exchange(state_, std::exchange(other.state_, nullptr));
  if (state_ != nullptr) state_->engine().handle = this;
  return *this;
}

Runtime::~Runtime() { delete state_; }

void Runtime::reset() {
  Engine& old = idle(state_->engine());
  translating_errors([&] {
    state_->replace(std::make_shared<Engine>(old.source, RuntimeOptions(old.chosen), *this));
  });
}

int Runtime::run() {
  Engine& engine = state_->engine();
  return step_of_run(engine, [&] {
    prepare_new_run(engine, false);
    engine.terminal->pushed = {.unread = {engine.backlog}};
    return engine.progress().run();
  });
}

int Runtime::run(std::istream& input, std::ostream& output) {
  api::Console& terminal = *idle(state_->engine()).terminal;
  const Redirection<Reader> reading(terminal.input,
                                    [&](std::span<char> into) { return read_some(input, into); });
  const Redirection<Writer> writing(terminal.output, [&](std::string_view text) {
    if (!output.write(text.data(), static_cast<std::streamsize>(text.size())).flush()) {
      throw io::Error("cannot write to the output stream", EIO);
    }
  });
  return run();
}

std::string Runtime::run(std::string_view input) {
  Engine& engine = idle(state_->engine());
  // The output counts against the memory limit for as long as the script can add to it.
  std::pmr::string output(&engine.context().heap);
  const Redirection<Writer> writing(engine.terminal->output,
                                    [&](std::string_view text) { output += text; });
  return push(engine, input, true, [&] {
    engine.progress().run();
    return std::string(output);
  });
}

int Runtime::run_function(std::string_view function, std::span<const std::string> arguments) {
  Engine& engine = state_->engine();
  return step_of_run(engine, [&] {
    prepare_new_run(engine, false);
    engine.terminal->pushed = {};
    return engine.progress().run_function(function, arguments);
  });
}

void Runtime::begin() {
  Engine& engine = state_->engine();
  if (engine.progress().in_progress()) return;
  idle(engine).seam = {};
  push(engine, {}, false, [&] {
    engine.progress().run_until(Stage::Rules);
    return true;
  });
}

bool Runtime::feed(std::string_view chunk) {
  Engine& engine = idle(state_->engine());
  chunk = engine.seam.admit(chunk, engine.chosen);
  try {
    // Otherwise each piece of one long record would have all the earlier ones searched again.
    if (engine.progress().still_waits_after(chunk)) {
      return step_of_run(engine, [&] {
        engine.backlog += chunk;
        return true;
      });
    }
    return push(engine, chunk, false, [&] {
      engine.progress().run_until(Stage::End);
      return engine.progress().stage() < Stage::End;
    });
  } catch (...) {
    engine.seam.tear(engine.separators().for_records(), engine.chosen);
    throw;
  }
}

int Runtime::finish() {
  Engine& engine = state_->engine();
  return push(engine, {}, true, [&] { return engine.progress().run(); });
}

Value Runtime::apply(const Value& function, std::span<const Value> arguments) {
  Engine& engine = state_->engine();
  if (function.type() == Type::Function) [[likely]] {
    const detail::Held& held = api::Access::held(function);
    if (held.engine.get() == &engine) return call_function(engine, held.shared, arguments);
  }
  return call_in_general(engine, translating_errors([&] { return engine.import(function); }),
                         arguments);
}

Value Runtime::apply_named(std::string_view name, std::span<const Value> arguments) {
  Engine& engine = state_->engine();
  return call_function(engine, translating_errors([&] { return function_named(engine, name); }),
                       arguments);
}

Value Runtime::function(std::string_view name) {
  Engine& engine = state_->engine();
  return translating_errors([&] { return engine.share(function_named(engine, name)); });
}

bool Runtime::exited() const noexcept { return state_->engine().progress().exited(); }
int Runtime::exit_status() const noexcept { return state_->engine().progress().status(); }

Value Runtime::get(std::string_view global) {
  Engine& engine = initialised(state_->engine());
  return translating_errors(
      [&] { return engine.share(vm::global(engine, global_named(engine, global))); });
}

void Runtime::set_value(std::string_view global, const Value& value) {
  Engine& engine = initialised(state_->engine());
  translating_errors(
      [&] { vm::set_global(engine, global_named(engine, global), engine.import(value)); });
}

void Runtime::assign(std::string_view assignment) {
  Engine& engine = state_->engine();
  translating_errors([&] { engine.guarded([&] { vm::assign(engine, assignment); }); });
}

Value Runtime::field(std::size_t number) {
  Engine& engine = state_->engine();
  const auto index = static_cast<std::int64_t>(std::min<std::size_t>(number, INT64_MAX));
  return translating_errors([&] { return engine.share(engine.record().field(index)); });
}

std::string Runtime::list_globals() {
  return translating_errors([&] { return vm::list_globals(state_->engine()); });
}

std::string Runtime::explain() {
  return translating_errors([&] {
    const vm::Team* team = state_->engine().progress().team();
    return team != nullptr ? team->explain() : "hawk: only one thread was asked for\n";
  });
}

Value Runtime::make_map() {
  Engine& engine = state_->engine();
  return translating_errors([&] { return engine.share(value::Map::make(engine.context().heap)); });
}

Value Runtime::make_array() {
  Engine& engine = state_->engine();
  if (engine.context().fawk) return make_map();  // which is what fawk calls an array
  return translating_errors(
      [&] { return engine.share(value::Array::make(engine.context().heap)); });
}

void Runtime::halt() noexcept { state_->halt(); }

std::size_t Runtime::memory_used() const noexcept {
  return state_->engine().context().heap.footprint();
}

void* Runtime::user_data() const noexcept { return state_->engine().chosen.user_data; }

}  // namespace hawk
