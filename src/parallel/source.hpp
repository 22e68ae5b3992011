// Where chunks get their bytes, while the threads have the main runtime's reader on loan.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "parallel/boundary.hpp"
#include "parallel/chunk.hpp"
#include "records/record_reader.hpp"

namespace hawk::parallel {

class Source {
 public:
  enum class Supply : std::uint8_t { Ready, Later, Ended };

  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  // On the main thread, in order, and again for a chunk that was not Ready. It never waits, and
  // it may shorten the chunk. The last records are left to the main runtime, whose END needs them.
  virtual Supply prepare(Chunk& chunk) = 0;
  // On any thread. Throws Surprise.
  virtual Window load(const Chunk& chunk, Buffer& scratch) const = 0;
  // Has the reader go on from `offset`. These chunks were prepared and not accepted.
  virtual void give_back(Offset offset, std::span<const Chunk* const> unused) = 0;
};

// Nothing unless the reader has a file.
std::optional<Offset> bytes_left(records::RecordReader& reader);

// A file is read by each worker for itself, and anything else by the main thread.
std::unique_ptr<Source> borrow_input(records::RecordReader& reader);

}  // namespace hawk::parallel
