// Decodes a whole file: any number of members, in any of the formats.
//
// Zero bytes after a member are padding. Anything else there is refused, where gzip would only
// warn: it may be text that was appended, and that would be missing from the results.
#pragma once

#include <memory>
#include <memory_resource>
#include <span>
#include <string>
#include <string_view>

#include "compression/codec.hpp"
#include "compression/format.hpp"

namespace hawk::compression {

class Decoder {
 public:
  explicit Decoder(std::pmr::memory_resource* memory) : memory_(memory) {}

  // Both throw as a Codec does.

  // Takes from the front of both, until `into` is full or else all of `from` is decoded.
  void decode(std::string_view& from, std::span<char>& into);
  // Call at the end of the file, once decode() has left room.
  void finish() const;

 private:
  bool start_member(std::string_view& from);

  std::pmr::memory_resource* memory_;
  std::unique_ptr<Codec> codec_;
  Format format_ = Format::Plain;  // the codec's
  std::string signature_;          // taken from the file, and not yet by the codec
  bool in_member_ = false;
};

}  // namespace hawk::compression
