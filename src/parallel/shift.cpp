#include "parallel/shift.hpp"

#include <algorithm>
#include <deque>
#include <thread>

#include "parallel/board.hpp"
#include "parallel/crew.hpp"
#include "parallel/ledger.hpp"
#include "parallel/source.hpp"
#include "vm/runtime.hpp"

namespace hawk::parallel {
namespace {

using namespace std::chrono_literals;
using Cause = Surprise::Cause;

constexpr std::size_t chunks_per_thread = 4;
// The journals of all chunks under way should stay in the caches, and a discarded one cost little.
constexpr std::size_t largest_journal = std::size_t{1} << 20;
constexpr auto longest_chunk = 8ms;
constexpr std::size_t smallest_chunk = 256;

// Records that have come wait for a chunk to fill for no longer than this.
constexpr auto longest_wait_for_input = 3ms;
constexpr auto nap = 100us;

constexpr auto shortest_stretch = 2ms;
constexpr double stretches = 64;
constexpr int most_slow_stretches = 4;

// A wrong guess adds this to the doubt, and a right one takes 1 away.
constexpr int doubt_of_a_miss = 3;
constexpr int most_doubt = 24;

class Shift {
 public:
  Shift(vm::Runtime& runtime, const Plan& plan, const ShiftOrder& order, Sizes& sizes)
      : runtime_(runtime),
        order_(order),
        sizes_(sizes),
        guesses_(std::ranges::count(plan.variables, Sharing::Guessed, &Variable::sharing) != 0),
        ledger_(runtime, plan, order.threads),
        source_(borrow_input(*runtime.input().reader())),
        board_(order.threads * chunks_per_thread, ledger_.position()),
        first_(ledger_.position().offset),
        next_(first_) {
    while (workers_.size() < order.threads)
      workers_.emplace_back(runtime, plan, *source_, workers_.size());
  }

  ShiftReport run() {
    try {
      const Crew crew(board_, workers_, runtime_.interrupt(), order_.patience);
      report_.threads = crew.size();
      if (crew.size() < 2) report_.surprise = {Cause::NoThreads};
      while (!report_.surprise && !runtime_.interrupt().any() && advance()) {
      }
    } catch (...) {
      ledger_.settle();
      throw;
    }
    ledger_.settle();
    source_->give_back(ledger_.position().offset, board_.unretired());
    report_.bytes = ledger_.position().offset - first_;
    return report_;
  }

 private:
  // Returns false when there is nothing more to do.
  bool advance() {
    issue();
    if (Chunk* oldest = board_.finished()) {
      commit(*oldest);
    } else if (board_.run_one(workers_.front(), false)) {
      return true;
    } else if (!board_.is_empty()) {
      board_.wait_for_oldest(supply_ == Source::Supply::Later ? Clock::duration(nap)
                                                              : longest_chunk);
    } else if (supply_ == Source::Supply::Ended) {
      return false;
    } else if (Clock::now() - latest_issue_ > longest_wait_for_input) {
      report_.surprise = {Cause::SlowInput};
    } else {
      std::this_thread::sleep_for(nap);
    }
    return true;
  }

  void issue() {
    while (Chunk* chunk = supply_ != Source::Supply::Ended ? board_.vacant() : nullptr) {
      chunk->begin = next_;
      chunk->end = next_ + sizes_.chunk;
      chunk->lead = guesses_ ? sizes_.lead : 0;
      chunk->window_begin = next_ - std::min<Offset>(next_ - first_, chunk->lead + boundary_margin);
      chunk->window_end = chunk->end + sizes_.slack;
      if ((supply_ = source_->prepare(*chunk)) != Source::Supply::Ready) return;
      next_ = chunk->end;
      latest_issue_ = Clock::now();
      board_.issue();
    }
  }

  // Returns false if guessing this variable is hopeless.
  bool learn_from_miss() {
    if (sizes_.lead * 4 < sizes_.chunk) sizes_.lead *= 2;
    return (doubt_ += doubt_of_a_miss) <= most_doubt;
  }

  void commit(Chunk& chunk) {
    const Outcome& outcome = chunk.outcome;
    ledger_.receive(chunk);
    report_.working += outcome.time;
    const Variable* wrong = ledger_.starts_here(outcome) ? ledger_.misguessed(outcome) : nullptr;
    if (wrong != nullptr && !learn_from_miss()) {
      report_.surprise = {Cause::Carried, wrong->first_use, wrong->place};
      return;
    }
    if (wrong != nullptr || !ledger_.starts_here(outcome)) {
      run_again(chunk);
    } else {
      doubt_ = std::max(doubt_ - 1, 0);
    }
    const Clock::time_point started = Clock::now();
    report_.surprise =
        outcome.surprise ? outcome.surprise : ledger_.accept(chunk, workers_.front());
    if (report_.surprise) return;
    report_.committing += Clock::now() - started;
    adapt_size(chunk);
    board_.retire(ledger_.position());
    judge_gain();
  }

  void run_again(Chunk& chunk) {
    if (ledger_.position().offset > chunk.window_end) {
      chunk.outcome.surprise = {Cause::LongRecord};
      return;
    }
    workers_.front().run(chunk, {ledger_.position()});
    report_.committing += chunk.outcome.time;
  }

  void adapt_size(const Chunk& chunk) {
    const std::size_t size = chunk.end - chunk.begin;
    if (sizes_.chunk_is_fixed || size != sizes_.chunk) return;
    if (chunk.outcome.time > longest_chunk || chunk.journal.size() > largest_journal) {
      sizes_.chunk = std::max({size / 2, smallest_chunk, sizes_.slack});
    } else if (chunk.outcome.time < longest_chunk / 4 &&
               chunk.journal.size() < largest_journal / 3) {
      sizes_.chunk = std::max(size, std::min(size * 2, largest_chunk));
    }
  }

  // The first stretch pays for starting, and a busy machine can spoil any one. So it takes several
  // slow ones in a row, and the more so the more there is to gain.
  void judge_gain() {
    const Clock::time_point now = Clock::now();
    const std::chrono::duration<double> elapsed = now - stretch_started_;
    const auto work = static_cast<double>(order_.expected_bytes);
    if (elapsed < shortest_stretch || elapsed.count() * order_.least_rate < work / stretches)
      return;
    const auto bytes = static_cast<double>(ledger_.position().offset - stretch_first_);
    slow_stretches_ = bytes < order_.least_rate * elapsed.count() ? slow_stretches_ + 1 : 0;
    if (slow_stretches_ == most_slow_stretches) report_.surprise = {Cause::NoGain};
    stretch_started_ = now;
    stretch_first_ = ledger_.position().offset;
  }

  vm::Runtime& runtime_;
  const ShiftOrder& order_;
  Sizes& sizes_;
  bool guesses_;
  Ledger ledger_;
  std::unique_ptr<Source> source_;
  std::deque<Worker> workers_;
  Board board_;
  Offset first_;
  Offset next_;
  Source::Supply supply_ = Source::Supply::Ready;
  Clock::time_point latest_issue_ = Clock::now();
  Clock::time_point stretch_started_ = latest_issue_;
  Offset stretch_first_ = first_;
  int slow_stretches_ = 0;
  int doubt_ = 0;
  ShiftReport report_;
};

}  // namespace

ShiftReport run_shift(vm::Runtime& runtime, const Plan& plan, const ShiftOrder& order,
                      Sizes& sizes) {
  return Shift(runtime, plan, order, sizes).run();
}

}  // namespace hawk::parallel
