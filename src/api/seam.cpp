#include "api/seam.hpp"

#include <algorithm>
#include <cstring>

#include "compression/format.hpp"
#include "hawk/error.hpp"
#include "regex/regex.hpp"

namespace hawk::api {

std::string_view Seam::admit(std::string_view chunk, const RuntimeOptions& options) {
  if (state_ == State::Lost) {
    throw Error("after the failure, it is not known where the next record starts", ErrorCode::Io,
                "call begin(), and feed the input from its start");
  }
  for (; state_ == State::Torn && !chunk.empty(); chunk.remove_prefix(1)) {
    note(chunk.substr(0, 1), options);
    if (is_between_records()) state_ = State::Whole;
  }
  note(chunk, options);
  return chunk;
}

void Seam::tear(const records::RecordSeparator& separator, const RuntimeOptions& options) noexcept {
  if (tail_size_ == 0) return;
  mode_ = separator.mode;
  byte_ = separator.byte;
  // A new run would take a row for the header, or start in the middle of a character.
  const bool can_resume = !options.header && options.skipped_lines == 0 &&
                          options.input_encoding.empty() && options.comment.empty() &&
                          !may_be_compressed_ && options.input_format <= InputFormat::Tsv &&
                          mode_ != Mode::QuotedLines && mode_ != Mode::Whole;
  if (can_resume && mode_ != Mode::Regex) {
    state_ = is_between_records() ? State::Whole : State::Torn;
  } else if (!can_resume || !ends_in_match(*separator.matcher)) {
    state_ = State::Lost;
  }
}

void Seam::note(std::string_view bytes, const RuntimeOptions& options) {
  if (tail_size_ == 0 && (options.decompress || options.input_format != InputFormat::Plain))
    may_be_compressed_ = compression::recognise(bytes) != compression::Format::Plain;
  if (options.input_format != InputFormat::Plain) {
    for (std::size_t at = 0; (at = bytes.find('"', at)) != std::string_view::npos; ++at) {
      in_quotes_ = !in_quotes_;
    }
  }
  bytes.remove_prefix(bytes.size() - std::min(bytes.size(), tail_.size()));
  const std::size_t kept = std::min<std::size_t>(tail_size_, tail_.size() - bytes.size());
  std::memmove(tail_.data(), tail_.data() + tail_size_ - kept, kept);
  tail_size_ = kept + bytes.copy(tail_.data() + kept, bytes.size());
}

bool Seam::is_between_records() const {
  return mode_ == Mode::Paragraph ? tail().ends_with("\n\n")
                                  : tail().ends_with(byte_) && !in_quotes_;
}

bool Seam::ends_in_match(regex::Matcher& matcher) const noexcept try {
  for (regex::Span match{}; matcher.find(tail(), match.end, match) && match.end != match.begin;) {
    if (match.end == tail_size_) return true;
  }
  return false;
} catch (...) {
  return false;
}

}  // namespace hawk::api
