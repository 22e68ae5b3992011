// What may take the rules over from a runtime for a stretch of the input: other threads.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

#include "io/host.hpp"

namespace hawk::vm {

class Runtime;
struct Program;
struct RuntimeOptions;

class Team {
 public:
  Team() = default;
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  virtual ~Team() = default;

  // Called between two records when the main input has paused, with no call in progress. It may
  // leave the runtime further on in the current file, and sets the next pause. Throws Error.
  virtual void take_over() = 0;
  // Whole lines on how much has run in parallel, and why not more.
  [[nodiscard]] virtual std::string explain() const = 0;
};

// How a Runtime gets its Team. By default it has none.
struct Teamwork {
  std::unique_ptr<Team> (*make)(Runtime& runtime) = nullptr;
  std::size_t threads = 1;
  std::size_t chunk_bytes = 0;
  std::uint64_t first_pause = UINT64_MAX;  // so far into each file
  // Makes a runtime of the leader's own kind, which the host's natives may count on.
  std::shared_ptr<Runtime> (*make_worker)(Runtime& leader, std::shared_ptr<const Program> program,
                                          io::Host& host, RuntimeOptions options) = nullptr;
};

}  // namespace hawk::vm
