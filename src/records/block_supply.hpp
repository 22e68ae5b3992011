// Blocks of a file that have been read ahead of a RecordReader, which uses them where they lie.
#pragma once

#include <cstddef>
#include <cstdint>

namespace hawk::records {

class BlockSupply {
 public:
  static constexpr std::size_t block_size = std::size_t{128} << 10;
  // Before a block there is room for the start of its first record, and after it padding.
  static constexpr std::size_t headroom = std::size_t{8} << 10;

  BlockSupply() = default;
  BlockSupply(const BlockSupply&) = delete;
  BlockSupply& operator=(const BlockSupply&) = delete;
  virtual ~BlockSupply() = default;

  // The whole block at this offset of the reader's, with the stream moved past it; or null. It
  // lasts until the second call after this one.
  virtual char* take(std::uint64_t offset) = 0;
  // Reads no more, and leaves no thread behind. The blocks stay valid.
  virtual void stop() = 0;
};

}  // namespace hawk::records
