// A runtime of its own that runs a plan's program on one chunk at a time.
#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <optional>

#include "io/host.hpp"
#include "parallel/boundary.hpp"
#include "parallel/chunk.hpp"
#include "parallel/plan.hpp"
#include "parallel/recorder.hpp"
#include "parallel/source.hpp"
#include "vm/runtime.hpp"

namespace hawk::parallel {

// A step or a write that failed on the main runtime.
struct Mishap {
  std::exception_ptr failure;
  const Instruction* code = nullptr;  // of the step
  std::size_t frame = 0;              // see Recorder::fail_at_frame()
  std::size_t output = 0;             // without a step: the end of the statement that failed
};

class alignas(line_pair) Worker {
 public:
  struct Order {
    Position known;       // the latest that is sure
    bool is_next = true;  // it is this chunk's start, so there is nothing to guess
    // Takes the chunk's number of records, and gives the number before it. Empty in a second run.
    std::function<std::int64_t(std::int64_t)> number = {};
  };

  // On the main thread, while `leader` is between two records.
  Worker(vm::Runtime& leader, const Plan& plan, const Source& source, std::size_t number);

  // Fills the chunk's outcome and journal.
  void run(Chunk& chunk, const Order& order) noexcept;

  // Runs an accepted chunk again, up to the mishap, to learn where the program was then. Also gives
  // how much it had printed.
  std::pair<vm::Error, std::size_t> locate(const Chunk& chunk, const Position& start,
                                           const Mishap& mishap);

  // These two are for any thread.
  [[nodiscard]] bool has_run_for(Clock::duration time) const {
    return Clock::now() - time > started_.load();
  }
  Interrupt& interrupt() { return runtime_.interrupt(); }

 private:
  // Whatever reaches for the outside, such as a warning, is a surprise.
  class NoHost final : public io::Host {
    std::unique_ptr<io::Stream> open_standard(io::StandardStream which) override;
    std::unique_ptr<io::Stream> open_file(std::string_view name, io::FileMode mode) override;
    std::unique_ptr<io::Stream> start_command(std::string_view command, io::CommandMode mode,
                                              const io::CommandOptions& options,
                                              std::pmr::memory_resource* memory) override;
    int run_command(std::string_view command, const io::CommandOptions& options) override;
    io::Environment environment() override { return {}; }
  };

  void copy_constants(vm::Runtime& leader);
  void follow_settings(vm::Runtime& leader);
  void work(Chunk& chunk, const Order& order);
  Position guess(const Chunk& chunk, const Order& order, const Window& window);
  void load(const Position& position);
  std::int64_t run_rules(const Window& window, const Position& from, Offset end);

  const Plan& plan_;
  const Source& source_;
  std::size_t number_;
  std::int64_t first_record_;          // NR and
  std::int64_t first_record_in_file_;  // FNR, where the threads took over
  NoHost host_;
  std::shared_ptr<vm::Runtime> own_runtime_;
  vm::Runtime& runtime_;
  io::Stream no_stream_;
  records::RecordReader reader_;
  io::Writer console_;
  Recorder recorder_;
  Buffer window_;
  std::atomic<Clock::time_point> started_ = Clock::time_point::max();  // the current chunk
};

// What a position carries, from a runtime that is between two records. Throws Surprise.
std::shared_ptr<const std::vector<Parcel>> pack_carried(vm::Runtime& runtime, const Plan& plan);

}  // namespace hawk::parallel
