// The public SedRuntime. It stands in the same surroundings as a Runtime: console, sandbox, counted
// heap and watchdog.
#include <unistd.h>

#include <utility>

#include "api/access.hpp"
#include "api/console.hpp"
#include "api/sandbox.hpp"
#include "api/sed/program.hpp"
#include "api/watchdog.hpp"
#include "sed/run.hpp"
#include "sed/text_stream.hpp"
#include "value/heap.hpp"

namespace hawk {
namespace {

// To sed, a=b is a file like any other.
RuntimeOptions with_only_files(RuntimeOptions options) {
  options.operands_assign = false;
  return options;
}

}  // namespace

class detail::SedState {
 public:
  SedState(std::shared_ptr<const SedProgram> program, RuntimeOptions options)
      : program_(std::move(program)),
        options_(with_only_files(std::move(options))),
        heap_(options_.memory_limit != 0 ? options_.memory_limit : SIZE_MAX,
              options_.allocator.resize != nullptr
                  ? value::Allocator{options_.allocator.resize, options_.allocator.context}
                  : value::Allocator{}),
        console_(&interrupt_, options_),
        sandbox_(console_, options_) {
    if (options_.output_files.size() > 1) throw Error("sed writes to one output file at most");
  }

  // `text`, if given, replaces standard input and output.
  void run(sed::TextStream* text) {
    if (std::exchange(running_, true))
      throw Error("a SedRuntime cannot be run from inside its run");
    try {
      console_.written = 0;
      start_clock();
      interrupt_.poll();
      const sed::Outcome outcome = sed::run(*program_->script, sandbox_, engine_options(text));
      if (console_.meter) console_.meter->finish();
      finish();
      status_ = outcome.status;
      // POSIX leaves what follows a q in a seekable file to whoever reads it next.
      if (outcome.unused_input != 0 && text == nullptr && !options_.input) {
        ::lseek(STDIN_FILENO, -static_cast<off_t>(outcome.unused_input), SEEK_CUR);
      }
    } catch (...) {
      if (console_.meter) console_.meter->abandon();
      fail(finish());
    }
  }

  [[nodiscard]] int status() const { return status_; }
  Interrupt& interrupt() { return interrupt_; }
  value::Heap& heap() { return heap_; }

 private:
  sed::RunOptions engine_options(sed::TextStream* text) {
    const SedOptions& flags = program_->options;
    sed::RunOptions chosen{.files = options_.arguments,
                           .standard_input = text,
                           .standard_output = text,
                           .separate = flags.separate,
                           .in_place = flags.in_place,
                           .backup = flags.backup,
                           .follow_symlinks = flags.follow_symlinks,
                           .unbuffered = flags.unbuffered,
                           .line_length = flags.line_length,
                           .input_encoding = program_->input_encoding,
                           .output_encoding = program_->output_encoding,
                           .memory = &heap_,
                           .memory_limit = heap_.limit(),
                           .interrupt = &interrupt_};
    if (!options_.output_files.empty()) chosen.output_file = options_.output_files.front();
    if (options_.decompress)
      chosen.decompression = {api::decompression_threads(options_), &heap_, &interrupt_};
    if (flags.skip_unreadable) chosen.command_name = options_.name;
    return chosen;
  }

  void start_clock() {
    if (options_.time_limit <= 0) return;
    if (!watchdog_) watchdog_.emplace(interrupt_, options_.time_limit);
    watchdog_->start();
  }

  // Returns whether the time had run out.
  bool finish() {
    running_ = false;
    const bool expired = watchdog_ && watchdog_->stop();
    if (expired) interrupt_.clear();
    return expired;
  }

  // Throws the exception being handled as the host should see it.
  [[noreturn]] void fail(bool expired) {
    try {
      throw;
    } catch (const sed::RunError& error) {
      throw program_->located(error, ErrorCode::Runtime);
    } catch (const sed::ScriptError& error) {
      throw program_->located(error, ErrorCode::Syntax);
    } catch (const Interrupted&) {
      interrupt_.clear();
      if (expired) throw Error("the time limit is reached", ErrorCode::TimeLimit);
      api::rethrow_for_host();
    } catch (...) {
      api::rethrow_for_host();
    }
  }

  std::shared_ptr<const SedProgram> program_;
  RuntimeOptions options_;
  Interrupt interrupt_;
  value::Heap heap_;
  api::Console console_;
  api::Sandbox sandbox_;
  std::optional<api::Watchdog> watchdog_;
  bool running_ = false;
  int status_ = 0;
};

SedRuntime::SedRuntime(const SedScript& script, const RuntimeOptions& options,
                       std::size_t options_size)
    : state_(api::translating_errors([&] {
        return std::make_unique<detail::SedState>(script.program_,
                                                  api::with_later_members(options, options_size));
      })) {}

SedRuntime::SedRuntime(SedRuntime&& other) noexcept = default;
SedRuntime& SedRuntime::operator=(SedRuntime&& other) noexcept = default;
SedRuntime::~SedRuntime() = default;

int SedRuntime::run() {
  state_->run(nullptr);
  return state_->status();
}

std::string SedRuntime::run(std::string_view input) {
  return api::translating_errors([&] {
    sed::TextStream text(input, &state_->heap());
    state_->run(&text);
    return std::string(text.written());
  });
}

int SedRuntime::exit_status() const noexcept { return state_->status(); }

void SedRuntime::halt() noexcept { state_->interrupt().request(); }

}  // namespace hawk
