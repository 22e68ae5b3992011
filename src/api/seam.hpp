// Where the next pushed chunk joins those before it. A failure ends the run and drops what had been
// pushed, often in the middle of a record; the next run must not take the rest of that for one.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "hawk/options.hpp"
#include "records/record_reader.hpp"

namespace hawk::api {

class Seam {
 public:
  // Gives `chunk` without what belongs to a torn record. Throws Error if that cannot be known.
  std::string_view admit(std::string_view chunk, const RuntimeOptions& options);
  // All that was admitted has been used or dropped.
  void tear(const records::RecordSeparator& separator, const RuntimeOptions& options) noexcept;

 private:
  using Mode = records::RecordSeparator::Mode;
  enum class State : std::uint8_t { Whole, Torn, Lost };

  [[nodiscard]] std::string_view tail() const { return {tail_.data(), tail_size_}; }
  void note(std::string_view bytes, const RuntimeOptions& options);
  [[nodiscard]] bool is_between_records() const;
  [[nodiscard]] bool ends_in_match(regex::Matcher& matcher) const noexcept;

  std::array<char, 32> tail_{};  // the latest bytes
  std::uint8_t tail_size_ = 0;
  bool in_quotes_ = false;
  bool may_be_compressed_ = false;
  State state_ = State::Whole;
  // What ends a torn record.
  Mode mode_ = Mode::Byte;
  char byte_ = '\n';
};

}  // namespace hawk::api
