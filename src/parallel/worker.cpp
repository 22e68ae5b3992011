#include "parallel/worker.hpp"
#include "vm/globals.hpp"
#include "vm/tables.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace hawk::parallel {
namespace {

using Cause = Surprise::Cause;

// A guess that is wrong may make a program run wild.
constexpr std::size_t worker_memory_limit = std::size_t{64} << 20;

vm::RuntimeOptions options_like(const vm::RuntimeOptions& leader) {
  vm::RuntimeOptions options;
  options.arguments.clear();
  options.memory_limit = worker_memory_limit;
  options.allocator = apart_allocator();
  options.call_depth_limit = leader.call_depth_limit;
  options.denied = leader.denied;
  options.acceleration = leader.acceleration;
  if (options.acceleration.make != nullptr) options.acceleration.warm_up = 0;
  options.non_decimal_data = leader.non_decimal_data;
  options.use_lc_numeric = leader.use_lc_numeric;
  options.tables = leader.tables;
  return options;
}

Parcel pack_variable(vm::Runtime& runtime, const Variable& variable) {
  const Value& value = runtime.stack().at(variable.place);
  // Finished instructions may still hold an inner map.
  if (value.refers_to_container()) runtime.stack().clear_temporaries();
  std::optional<Parcel> parcel = pack(value);
  // A worker's delete starts from an unset variable, and would not notice anything else.
  const bool deletes_blindly = variable.sharing == Sharing::Private && variable.is_emptied &&
                               !value.is_nil() && !value.is_map();
  if (!parcel || deletes_blindly)
    throw Surprise{Cause::Unmovable, variable.first_use, variable.place};
  return *std::move(parcel);
}

// Counts what is printed, and fails at a given point.
class FailingStream final : public io::Stream {
 public:
  explicit FailingStream(const Mishap& mishap) : mishap_(mishap) {}

  void write(std::string_view bytes) override {
    written += bytes.size();
    if (mishap_.code == nullptr && written >= mishap_.output)
      std::rethrow_exception(mishap_.failure);
  }

  std::size_t written = 0;

 private:
  const Mishap& mishap_;
};

}  // namespace

std::shared_ptr<const std::vector<Parcel>> pack_carried(vm::Runtime& runtime, const Plan& plan) {
  auto parcels = std::make_shared<std::vector<Parcel>>();
  parcels->reserve(plan.variables.size());
  for (const Variable& variable : plan.variables) {
    parcels->push_back(variable.sharing == Sharing::Guessed ? pack_variable(runtime, variable)
                                                            : Parcel());
  }
  return parcels;
}

std::unique_ptr<io::Stream> Worker::NoHost::open_standard(io::StandardStream /*which*/) {
  throw Surprise{Cause::Failure};
}
std::unique_ptr<io::Stream> Worker::NoHost::open_file(std::string_view /*name*/,
                                                      io::FileMode /*mode*/) {
  throw Surprise{Cause::Failure};
}
std::unique_ptr<io::Stream> Worker::NoHost::start_command(std::string_view /*command*/,
                                                          io::CommandMode /*mode*/,
                                                          const io::CommandOptions& /*options*/,
                                                          std::pmr::memory_resource* /*memory*/) {
  throw Surprise{Cause::Failure};
}
int Worker::NoHost::run_command(std::string_view /*command*/,
                                const io::CommandOptions& /*options*/) {
  throw Surprise{Cause::Failure};
}

Worker::Worker(vm::Runtime& leader, const Plan& plan, const Source& source, std::size_t number)
    : plan_(plan),
      source_(source),
      number_(number),
      first_record_(leader.special(Special::NR).as_integer()),
      first_record_in_file_(leader.special(Special::FNR).as_integer()),
      own_runtime_(leader.options().teamwork.make_worker(leader, plan.program, host_,
                                                         options_like(leader.options()))),
      runtime_(*own_runtime_),
      reader_(no_stream_, {.memory = &runtime_.heap()}),
      console_(no_stream_, 0),
      recorder_(runtime_, plan, leader.program()) {
  copy_constants(leader);
  follow_settings(leader);
  reader_.follow(*leader.input().reader(),
                 [](const std::string&) { throw Surprise{Cause::Failure}; });
  runtime_.input().give(reader_);
  runtime_.output().use_console(console_);
}

void Worker::copy_constants(vm::Runtime& leader) {
  const auto copy = [&](const Variable& variable) {
    runtime_.stack().at(variable.place) = unpack(runtime_.heap(), pack_variable(leader, variable));
  };
  // The engine and the built-ins read these without an instruction that shows it.
  for (std::uint32_t index = 0; index < compiler::special_count; ++index) {
    const auto which = static_cast<Special>(index);
    if (which == Special::PROCINFO || !leader.special(which).refers_to_container()) {
      copy({register_of(which), Sharing::Constant, false, false, 0});
    }
  }
  for (std::size_t index = 0; index < plan_.variables.size(); ++index) {
    const Variable& variable = plan_.variables[index];
    Value& own = runtime_.stack().at(variable.place);
    if (variable.sharing == Sharing::Constant) {
      // Its text may be long, and the main runtime keeps it for as long as we need it.
      own = uncounted(leader.stack().at(variable.place).owned(leader.heap()));
    } else if (variable.sharing == Sharing::Table) {
      own.set_integer(std::bit_cast<std::int64_t>(&leader.stack().at(variable.place)));
    } else if (variable.is_map && variable.sharing >= Sharing::Summed) {
      own = Value::count(index);
    }
  }
}

void Worker::follow_settings(vm::Runtime& leader) {
  using enum Special;
  for (const Special which :
       {CONVFMT, OFMT, OFS, ORS, SUBSEP, IGNORECASE, NUMSTRDETECT, STRIPRECSPC, STRIPSTRSPC}) {
    vm::special_changed(runtime_, which);
  }
  runtime_.separators().follow(leader.separators());
  if (const vm::Tables* tables = leader.tables()) runtime_.tables()->follow(*tables);
  if (!leader.input().keeps_terminator()) runtime_.input().leave_alone(RT);
}

void Worker::load(const Position& position) {
  for (std::size_t index = 0; index < plan_.variables.size(); ++index) {
    const Variable& variable = plan_.variables[index];
    if (variable.sharing != Sharing::Guessed) continue;
    runtime_.stack().at(variable.place) = unpack(runtime_.heap(), (*position.carried)[index]);
  }
}

// Returns the number of records up to where it stops.
std::int64_t Worker::run_rules(const Window& window, const Position& from, Offset end) {
  for (const Variable& variable : plan_.variables) {
    if (variable.is_left()) runtime_.stack().at(variable.place) = Value::hole();
  }
  runtime_.special(Special::NR).set_integer(first_record_ + from.records);
  runtime_.special(Special::FNR).set_integer(first_record_in_file_ + from.records);
  runtime_.record().clear();  // it may lie in an earlier window
  reader_.view(window.from(from.offset), from.offset);
  runtime_.input().pause_at(end);
  runtime_.progress().run_rules();
  if (!runtime_.input().take_pause()) throw Surprise{Cause::Failure};
  return runtime_.special(Special::NR).as_integer() - first_record_;
}

// Leaves the carried variables as they are guessed to be.
Position Worker::guess(const Chunk& chunk, const Order& order, const Window& window) {
  Position start = order.known;
  if (!order.is_next) start.offset = guess_start(reader_, window, chunk.begin);
  if (plan_.numbers_records && order.number) {
    start.records = order.number(count_records(reader_, window, start.offset, chunk.end));
  }
  load(start);
  if (order.is_next || chunk.lead == 0) return start;

  // Most of what is carried, such as the previous record's key, depends on only the last few.
  Position lead = start;
  const Offset earliest = chunk.begin - std::min<Offset>(chunk.begin - window.begin, chunk.lead);
  lead.offset =
      earliest <= order.known.offset ? order.known.offset : guess_start(reader_, window, earliest);
  if (plan_.numbers_records)
    lead.records -= count_records(reader_, window, lead.offset, start.offset);
  try {
    run_rules(window, lead, start.offset);
    start.carried = pack_carried(runtime_, plan_);
  } catch (const vm::Error& error) {
    if (error.code == ErrorCode::Halted) throw;
  } catch (const Surprise&) {  // NOLINT(bugprone-empty-catch): the guess stays as it was
  }
  load(start);
  console_.buffer().clear();
  recorder_.discard();
  return start;
}

void Worker::work(Chunk& chunk, const Order& order) {
  Outcome& outcome = chunk.outcome;
  const Window window = source_.load(chunk, window_);
  outcome.start = guess(chunk, order, window);
  const records::LineCounts lines_before = reader_.lines();
  outcome.end.records = run_rules(window, outcome.start, chunk.end);
  outcome.end.offset = reader_.offset();
  outcome.end.carried = pack_carried(runtime_, plan_);
  outcome.lines = {reader_.lines().all - lines_before.all, reader_.lines().bad - lines_before.bad};
  outcome.largest_share = recorder_.largest_share();
  for (const Variable& variable : plan_.variables) {
    const bool is_set = variable.is_left() && !runtime_.stack().at(variable.place).is_hole();
    outcome.left.push_back(is_set ? pack_variable(runtime_, variable) : Parcel());
  }
  // The main runtime never gets our last record, so it must have one more to read.
  std::string_view next;
  reader_.next(next);
}

void Worker::run(Chunk& chunk, const Order& order) noexcept {
  started_ = Clock::now();
  Journal& journal = chunk.journal;
  Outcome& outcome = chunk.outcome;
  outcome = {};
  outcome.worker = number_;
  journal.clear();
  recorder_.start_chunk(journal, order.number != nullptr);
  console_.buffer().swap(journal.console);
  console_.hold_statements(&journal.statement_ends);
  try {
    work(chunk, order);
  } catch (const Surprise& surprise) {
    outcome.surprise = surprise;
  } catch (const records::RecordReader::OutOfView&) {
    outcome.surprise = {Cause::LongRecord};
  } catch (const vm::Error& error) {
    const bool exhausted = error.code == ErrorCode::Halted || error.code == ErrorCode::Memory;
    outcome.surprise = {exhausted ? Cause::TooLong : Cause::Failure};
  } catch (...) {
    outcome.surprise = {Cause::Failure};
  }
  console_.buffer().swap(journal.console);
  outcome.time = Clock::now() - started_.exchange(Clock::time_point::max());
}

std::pair<vm::Error, std::size_t> Worker::locate(const Chunk& chunk, const Position& start,
                                                 const Mishap& mishap) {
  interrupt().clear();
  Journal journal;
  FailingStream printed(mishap);
  console_.hold_statements(nullptr);
  console_.set_stream(printed);
  recorder_.start_chunk(journal, false);
  if (mishap.code != nullptr) recorder_.fail_at_frame(mishap.frame, mishap.failure);
  try {
    load(start);
    run_rules(source_.load(chunk, window_), start, chunk.end);
  } catch (vm::Error& error) {
    return {std::move(error), printed.written};
  } catch (const Surprise&) {  // NOLINT(bugprone-empty-catch): the file has changed since
  }
  std::rethrow_exception(mishap.failure);
}

}  // namespace hawk::parallel
