// Decides when the threads take over, and learns from why they stopped.
//
// The main runtime pauses between two records whenever the team has asked it to. The team first
// times it, to see whether enough work is left; then has it note which instructions run; and then
// makes a plan and runs a shift. After a shift that achieved little, it waits ever longer.
#include "parallel/team.hpp"

#include <algorithm>
#include <map>

#include "os/processors.hpp"
#include "parallel/explain.hpp"
#include "parallel/planner.hpp"
#include "parallel/read_ahead.hpp"
#include "parallel/shift.hpp"
#include "parallel/source.hpp"
#include "vm/runtime.hpp"
#include "vm/stream_settings.hpp"

namespace hawk::parallel {
namespace {

using namespace std::chrono_literals;
using Cause = Surprise::Cause;
using Seconds = std::chrono::duration<double>;

constexpr std::size_t most_threads = 256;
constexpr Offset first_pause = Offset{32} << 10;
constexpr Offset scouted_bytes = Offset{8} << 10;
constexpr Offset smallest_pipe = Offset{1} << 20;
constexpr Offset least_read_ahead = Offset{2} << 20;
constexpr std::size_t largest_slack = std::size_t{4} << 20;

// Below these a shift is given up. The rate of one thread is only an estimate, so a plan that
// leaves the main runtime little to do gets the benefit of the doubt.
constexpr double least_gain = 0.75;
constexpr double least_gain_if_heavy = 1.05;

// A shift takes about a tenth of this to set up, and more for a long program.
constexpr Seconds least_work = 4ms;
constexpr Seconds least_work_per_instruction = 10us;

// Until it has run this long, the main runtime is slower than it will be.
constexpr Seconds warm_up = 2500us;

class Team final : public vm::Team {
 public:
  explicit Team(vm::Runtime& runtime)
      : runtime_(runtime),
        forced_(runtime.options().teamwork.chunk_bytes),
        threads_(std::min(runtime.options().teamwork.threads != 0
                              ? runtime.options().teamwork.threads
                              : os::usable_processors(),
                          most_threads)),
        sizes_{forced_ != 0 ? forced_ : largest_chunk,
               forced_ != 0 ? std::min(forced_, boundary_margin) : 2048,
               forced_ != 0 ? 64 : std::size_t{512}, forced_ != 0} {}

  void take_over() override {
    records::RecordReader& reader = *runtime_.input().reader();
    if (std::exchange(file_, runtime_.input().files_opened()) != file_) start_file();
    const Offset distance = is_possible() ? next_step(reader) : never;
    paused_at_ = reader.offset();
    paused_when_ = Clock::now();
    runtime_.input().pause_at(distance == never ? never : paused_at_ + distance);
  }

  [[nodiscard]] std::string explain() const override { return explanation(runtime_, account_); }

 private:
  static constexpr Offset never = vm::MainInput::never;
  enum class State : std::uint8_t { Starting, Timing, Scouting };

  void start_file() {
    state_ = State::Starting;
    wait_ = shortest_wait();
    traps_met_.clear();
    lessons_.recurring.clear();
    runtime_.executor().trace_into(nullptr);
  }

  [[nodiscard]] Offset shortest_wait() const { return forced_ != 0 ? forced_ : first_pause; }

  bool is_possible() {
    const vm::RuntimeOptions& options = runtime_.options();
    if (threads_ < 2) {
      account_.obstacle = "only one processor is available";
    } else if (options.memory_limit != SIZE_MAX ||
               options.allocator.resize != value::Allocator().resize) {
      account_.obstacle = "a memory limit or an allocator of the host's needs one thread";
    } else {
      return true;
    }
    return false;
  }

  // Returns how far the main runtime is to go on alone.
  Offset next_step(records::RecordReader& reader) {
    const State state = std::exchange(state_, State::Timing);
    if (!reader.may_read_more()) return never;
    if (state == State::Scouting) {
      runtime_.executor().trace_into(nullptr);
      return share(reader);
    }
    if (forced_ == 0) {
      if (state == State::Starting) return first_pause;
      const Seconds elapsed = Clock::now() - paused_when_;
      rate_ = static_cast<double>(reader.offset() - paused_at_) / elapsed.count();
      timed_ += elapsed;
      if (!is_worthwhile(reader)) return reader.offset();
    }
    state_ = State::Scouting;
    lessons_.hot.assign(runtime_.program().code.size(), false);
    runtime_.executor().trace_into(&lessons_.hot);
    return forced_ != 0 ? forced_ : scouted_bytes;
  }

  bool is_worthwhile(records::RecordReader& reader) {
    const std::optional<Offset> left = bytes_left(reader);
    const Seconds needed =
        (least_work + least_work_per_instruction * runtime_.program().code.size()) * caution_;
    // A stream that has lasted this long is taken to last as long again.
    if (!left && reader.offset() < smallest_pipe) return false;
    if (static_cast<double>(left.value_or(reader.offset())) < rate_ * needed.count()) return false;
    if (left || !reader.stream().would_block()) return true;
    account_.blame({Cause::SlowInput}, reader.offset());
    return false;
  }

  Offset share(records::RecordReader& reader) {
    runtime_.record().detach();
    reader.take_blocks_from(nullptr);
    shared_when_ = Clock::now();
    ShiftReport report;
    try {
      check_settings();
      const Plan plan = make_plan(runtime_, lessons_);
      // The main runtime's part may outweigh what it is spared, which only a comparison shows.
      if (forced_ == 0 && plan.is_heavy && timed_ < warm_up)
        return static_cast<Offset>(rate_ * least_work.count() / 4);
      fit_chunks(reader);
      const Seconds patience =
          250ms + Seconds(forced_ != 0 ? 0 : 50 * static_cast<double>(sizes_.chunk) / rate_);
      report = run_shift(runtime_, plan,
                         {threads_, rate_ * (plan.is_heavy ? least_gain_if_heavy : least_gain),
                          bytes_left(reader).value_or(reader.offset()),
                          std::chrono::duration_cast<Clock::duration>(patience)},
                         sizes_);
    } catch (const Surprise& surprise) {
      report.surprise = surprise;
    }
    account_.add(report);
    if (!report.surprise && forced_ == 0) judge_whole_shift(report);
    if (!report.surprise) return wait_ = std::max(wait_, Offset{sizes_.slack}) * 2;

    const bool paid = report.bytes > 8 * sizes_.chunk && report.surprise->cause != Cause::NoGain;
    const bool learnt = (report.threads != 0 || report.surprise->cause == Cause::Unmovable) &&
                        learn(*report.surprise, paid);
    wait_ = paid ? shortest_wait() : learnt ? wait_ : wait_ * (forced_ != 0 ? 2 : 4);
    // A chunk that has failed would fail again.
    const bool must_pass = !learnt && report.threads != 0;
    const Offset distance = wait_ + (must_pass ? sizes_.chunk : 0) +
                            (report.surprise->cause == Cause::NoGain ? 16 * report.bytes : 0);
    account_.blame(*report.surprise, std::min(distance, bytes_left(reader).value_or(distance)));
    if (distance >= (forced_ != 0 ? 0 : least_read_ahead) && may_read_ahead(runtime_.program()))
      read_ahead(reader);
    return distance;
  }

  // Among many files, each of which needs a new start, this finds the size from which that pays.
  void judge_whole_shift(const ShiftReport& report) {
    const Seconds elapsed = Clock::now() - shared_when_;
    const bool gained = static_cast<double>(report.bytes) > rate_ * elapsed.count();
    caution_ = gained ? std::max(caution_ / 2, 1.0) : caution_ * 2;
  }

  void check_settings() {
    const auto is_exact = [&](Special counter) {
      const Value& count = runtime_.special(counter);
      return count.is_integer() && count.as_integer() < INT64_MAX / 2;
    };
    if (!is_exact(Special::NR) || !is_exact(Special::FNR))
      throw Surprise{Cause::Unmovable, {}, register_of(Special::NR)};
    if (vm::has_nonfatal_streams(runtime_))
      throw Surprise{Cause::Unmovable, {}, register_of(Special::PROCINFO)};
    runtime_.stack().clear_temporaries();
  }

  // A slow program gets small chunks, so that every thread has several.
  void fit_chunks(records::RecordReader& reader) {
    if (forced_ != 0) return;
    const Offset by_time = static_cast<Offset>(rate_ * least_work.count());
    const Offset by_share = bytes_left(reader).value_or(never) / (8 * threads_);
    sizes_.chunk =
        std::max<Offset>(std::min<Offset>({by_time, by_share, largest_chunk}), sizes_.slack);
  }

  // Returns whether the next attempt will differ.
  bool learn(const Surprise& surprise, bool paid) {
    const auto note = [&](std::set<Register>& variables) {
      return surprise.variable && variables.insert(*surprise.variable).second;
    };
    switch (surprise.cause) {
      case Cause::Instruction:
        return (++traps_met_[*surprise.at] > 2 || !paid) &&
               lessons_.recurring.insert(*surprise.at).second;
      case Cause::Carried: return note(lessons_.unguessable);
      case Cause::Inexact: return note(lessons_.inexact);
      case Cause::Insertion: return note(lessons_.growing);
      case Cause::Unmovable: return note(lessons_.growing) || note(lessons_.unguessable);
      case Cause::LongRecord:
        if (sizes_.slack >= largest_slack) return false;
        sizes_.slack *= 4;
        return true;
      default: return false;
    }
  }

  vm::Runtime& runtime_;
  std::size_t forced_;
  std::size_t threads_;
  Sizes sizes_;
  Lessons lessons_;
  Account account_;
  Seconds timed_ = {};
  double caution_ = 1;
  Clock::time_point shared_when_;

  // Of the current file.
  std::uint64_t file_ = 0;
  State state_ = State::Starting;
  Offset wait_ = 0;
  Offset paused_at_ = 0;
  Clock::time_point paused_when_;
  double rate_ = 0;  // of the main runtime alone, in bytes a second
  std::map<Index, int> traps_met_;
};

std::unique_ptr<vm::Team> make_team(vm::Runtime& runtime) {
  return std::make_unique<Team>(runtime);
}

}  // namespace

vm::Teamwork teamwork(std::size_t threads, std::size_t chunk_bytes) {
  if (threads == 1) return {};
  return {make_team, threads, chunk_bytes, chunk_bytes != 0 ? chunk_bytes : first_pause};
}

}  // namespace hawk::parallel
