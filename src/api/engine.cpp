#include "api/engine.hpp"

#include <cstdio>
#include <exception>

#include "jit/jit.hpp"
#include "loader/sources.hpp"
#include "ops/convert.hpp"
#include "parallel/team.hpp"
#include "sys/processes.hpp"

namespace hawk::api {
namespace {

using vm::Capability;

static_assert(static_cast<unsigned>(Deny::Commands) == Capability::commands &&
              static_cast<unsigned>(Deny::FileReads) == Capability::file_reads &&
              static_cast<unsigned>(Deny::FileWrites) == Capability::file_writes &&
              static_cast<unsigned>(Deny::Network) == Capability::network &&
              static_cast<unsigned>(Deny::Environment) == Capability::environment &&
              static_cast<unsigned>(Deny::Modules) == Capability::modules);

jit::Mode mode_of(Jit choice) {
  return choice == Jit::Off      ? jit::Mode::Off
         : choice == Jit::Always ? jit::Mode::Always
                                 : jit::Mode::Auto;
}

vm::TableOptions table_options(const hawk::RuntimeOptions& chosen) {
  vm::TableOptions tables;
  if (chosen.separator == '"' || chosen.separator == '\r' || chosen.separator == '\n') {
    throw Error("the separator of CSV cannot be a quote or a line break");
  }
  if (chosen.input_format >= InputFormat::JsonLines) {
    if (chosen.header || chosen.separator != 0)
      throw Error("JSON input has no header and no separator");
    if (chosen.decimal_comma || chosen.use_lc_numeric)
      throw Error("the numbers of JSON input always have a decimal point");
    const bool by_lines = chosen.input_format == InputFormat::JsonLines;
    tables.json = by_lines ? vm::JsonForm::Lines : vm::JsonForm::Values;
    tables.skip_bad = chosen.skip_bad;
  } else if (chosen.skip_bad) {
    throw Error("only JSON input has bad lines to skip");
  } else if (chosen.input_format != InputFormat::Plain) {
    const char usual = chosen.input_format == InputFormat::Tsv ? '\t' : ',';
    tables.separator_given = chosen.separator != 0;
    tables.csv_separator = tables.separator_given ? chosen.separator : usual;
  }
  if (chosen.comment.find_first_of("\r\n") != std::string::npos) {
    throw Error("the mark of a comment cannot hold a line break");
  }
  if (chosen.output_header && !chosen.header && chosen.input_format <= InputFormat::Tsv) {
    throw Error("there are no names for the header of the output", ErrorCode::Runtime,
                "use --header, or --jsonl for JSON");
  }
  if (chosen.output_header && chosen.output_format == OutputFormat::JsonLines) {
    throw Error("JSON output has no header");
  }
  tables.comment = chosen.comment;
  tables.output_header = chosen.output_header;
  tables.header = chosen.header;
  tables.decimal_comma = chosen.decimal_comma;
  tables.skipped_lines = chosen.skipped_lines;
  tables.json_output = chosen.output_format == OutputFormat::JsonLines;
  if (chosen.output_format != OutputFormat::Plain && !tables.json_output) {
    using Form = records::CsvOutput::Form;
    tables.csv_output = chosen.output_format == OutputFormat::Csv ? Form::Plain : Form::Spreadsheet;
  }
  return tables;
}

std::shared_ptr<vm::Runtime> make_worker(vm::Runtime& leader,
                                         std::shared_ptr<const vm::Program> program, io::Host& host,
                                         vm::RuntimeOptions options) {
  return std::make_shared<Engine>(static_cast<Engine&>(leader), std::move(program), host,
                                  std::move(options));
}

hawk::RuntimeOptions&& confined(hawk::RuntimeOptions&& options, const Program& program) {
  if (const std::optional<Confinement>& confinement = Access::data(program).confinement) {
    const auto tighten = [](auto& limit, auto most) {
      if (most > 0 && !(limit > 0 && limit < most)) limit = most;
    };
    options.deny = options.deny | confinement->deny;
    tighten(options.memory_limit, confinement->memory_limit);
    tighten(options.time_limit, confinement->time_limit);
    tighten(options.output_limit, confinement->output_limit);
    tighten(options.call_depth_limit, confinement->call_depth_limit);
  }
  return std::move(options);
}

void report_record(vm::Runtime& runtime, const vm::Error& error) {
  static_cast<Engine&>(runtime).chosen.on_record_error(
      Access::error(error), runtime.record().text(),
      ops::to_integer(runtime.context(), runtime.special(vm::Special::NR)));
}

vm::RuntimeOptions for_the_vm(const hawk::RuntimeOptions& chosen, const Program& program) {
  vm::RuntimeOptions options;
  options.arguments.front() = chosen.name;
  options.arguments.insert(options.arguments.end(), chosen.arguments.begin(),
                           chosen.arguments.end());
  options.output_files = chosen.output_files;
  options.module_path = Access::data(program).module_path;
  if (chosen.memory_limit != 0) options.memory_limit = chosen.memory_limit;
  options.call_depth_limit = chosen.call_depth_limit;
  if (chosen.allocator.resize != nullptr) {
    options.allocator = {chosen.allocator.resize, chosen.allocator.context};
  }
  options.denied = static_cast<vm::Capabilities>(chosen.deny);
  options.operands_assign = chosen.operands_assign;
  options.unbuffered_output = chosen.unbuffered_output;
  options.non_decimal_data = chosen.non_decimal_data;
  options.use_lc_numeric = chosen.use_lc_numeric;
  options.input_encoding = loader::codepage_named(chosen.input_encoding);
  options.output_encoding = loader::codepage_named(chosen.output_encoding);
  options.decompresses =
      chosen.decompress || chosen.header || chosen.input_format != InputFormat::Plain;
  options.decompression_threads = decompression_threads(chosen);
  options.tables = table_options(chosen);
  options.acceleration = jit::acceleration(mode_of(chosen.jit));
  options.teamwork =
      parallel::teamwork(chosen.on_record_error ? 1 : chosen.threads, chosen.chunk_bytes);
  options.teamwork.make_worker = make_worker;
  if (chosen.on_record_error) options.on_record_error = report_record;
  return options;
}

std::string time_limit_message(double seconds) {
  char text[64];
  std::snprintf(text, sizeof text, "the time limit of %g s is reached", seconds);
  return text;
}

}  // namespace

Engine::Engine(const Program& compiled, hawk::RuntimeOptions&& options, hawk::Runtime& owner)
    : Surroundings(confined(std::move(options), compiled)),
      vm::Runtime(Access::data(compiled).program, sandbox, for_the_vm(chosen, compiled)),
      source(compiled),
      handle(&owner),
      kept(&context().heap),
      backlog(&context().heap) {
  // Only now is there an interrupt to watch. No stream has been opened yet.
  terminal.emplace(&interrupt(), chosen);
  is_limited_ = chosen.time_limit > 0 || chosen.output_limit != 0;
  if (chosen.time_limit > 0) {
    watchdog_.emplace(interrupt(), chosen.time_limit);
    state<sys::AfterFork>().in_child = [this] { watchdog_->resume(); };
  }
}

Engine::Engine(const Engine& leader, std::shared_ptr<const vm::Program> program, io::Host& host,
               vm::RuntimeOptions options)
    : Surroundings(hawk::RuntimeOptions()),
      vm::Runtime(std::move(program), host, std::move(options)),
      source(leader.source),
      handle(leader.handle),
      kept(&heap()),
      backlog(&heap()) {}

// Delivers what can be delivered after a failure, and leaves nothing for the next run to deliver.
// The VM ends a run that fails inside it, but a halt may come before a step, and a write after one.
void Engine::salvage(Purpose purpose) noexcept {
  bool over = !progress().in_progress();
  if (terminal->meter && purpose == Purpose::Run) terminal->meter->abandon();
  try {
    purpose == Purpose::Run ? streams().close_all() : flush();
  } catch (...) {  // the first failure is the one to report
    over = false;
  }
  if (over || purpose == Purpose::Call) return;
  progress().rewind();
  backlog.clear();
  terminal->pushed = {};
}

// Leaves enter() with the exception being handled.
void Engine::fail(Purpose purpose) {
  const bool outermost = depth_ == 1;
  if (outermost) salvage(purpose);
  const bool expired = outermost && stop_clock();
  --depth_;
  translating_errors([&] {
    try {
      guarded([] { throw; });
    } catch (vm::Error& error) {
      // A halt stays requested until it is out of the script, whatever a native catches.
      if (outermost && error.code == ErrorCode::Halted) interrupt().clear();
      if (expired && error.code == ErrorCode::Halted) {
        error.code = ErrorCode::TimeLimit;
        error.message = time_limit_message(chosen.time_limit);
      }
      // Cycles that the script has dropped would keep the next call at the limit.
      if (outermost && error.code == ErrorCode::Memory) {
        context().heap.collector().collect(value::Collector::generations - 1);
      }
      throw;
    }
  });
  std::terminate();
}

void Engine::retire() {
  watchdog_.reset();
  interrupt().clear();
  progress().rewind();
  modules().close();
  handle = nullptr;
}

}  // namespace hawk::api
