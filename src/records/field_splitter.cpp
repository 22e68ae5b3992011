// The splits that cannot go straight to a kernel: the other modes, the first split with a new
// separator, and texts whose offsets might not fit.
#include "records/field_splitter.hpp"

#include <algorithm>
#include <array>

#include "records/white_space.hpp"
#include "regex/regex.hpp"

namespace hawk::records {
namespace {

// offsets[0], the end of the last field, and what a kernel writes beyond that.
constexpr std::size_t extra_offsets = 2 + simd::offset_slack;

constexpr std::size_t min_offsets = 512;

// A longer text gets room for the fields that it turns out to have, not for the worst case.
constexpr std::size_t max_worst_case_size = std::size_t{64} << 10;

bool is_all_white_space(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char byte) { return is_white_space(byte); });
}

}  // namespace

FieldSplitter::FieldSplitter(std::pmr::memory_resource* memory, simd::Level level)
    : offsets_(memory),
      kernels_(&simd::separator_kernels(level)),
      unquoted_(memory),
      csv_kernels_(&simd::csv_kernels(level)),
      marked_fields_(simd::csv_index_kernels(level).fields) {}

void FieldSplitter::split_generally(std::string_view text, std::size_t wanted) {
  using Mode = FieldSeparator::Mode;
  const Mode mode = separator_.mode;
  const bool paired = mode != Mode::Byte && mode != Mode::ByteOrNewline;
  edges_ = {.text = text.data(),
            .offsets = offsets_.data(),
            .shift = paired ? 1U : 0U,
            .gap = paired ? 0U : 1U};
  switch (mode) {
    case Mode::Blanks: return split_with_kernel(text, wanted, kernels_->blank_edges);
    case Mode::Byte: return split_with_kernel(text, wanted, kernels_->byte_edges);
    case Mode::ByteOrNewline:
      return split_with_kernel(text, wanted, kernels_->byte_or_newline_edges);
    case Mode::Characters: return split_characters(text, wanted);
    case Mode::Regex: return split_at_matches(text, wanted);
    case Mode::Quoted: return split_quoted(text);
    case Mode::Csv: return split_csv(text, wanted);
    case Mode::Widths: return split_widths(text, wanted);
    case Mode::Pattern: return split_into_matches(text, wanted);
  }
}

void FieldSplitter::split_with_kernel(std::string_view text, std::size_t wanted,
                                      simd::EdgeKernel kernel) {
  kernel_ = kernel;
  const std::size_t first_guess = std::min(text.size(), max_worst_case_size) + extra_offsets + 1;
  if (offsets_.size() < first_guess) grow(first_guess, 0);
  while (true) {
    const std::size_t room = offsets_.size() - extra_offsets;
    direct_size_limit_ = room;
    if (text.size() < room) return run_kernel(text, wanted);
    run_kernel(text, std::min(wanted, room >> edges_.shift));
    if (edges_.complete || edges_.count >= wanted) return;
    edges_.count = 0;
    edges_.complete = true;
    grow(offsets_.size() * 4, 0);
  }
}

void FieldSplitter::split_characters(std::string_view text, std::size_t wanted) {
  const bool utf8 = separator_.encoding == text::Encoding::Utf8;
  std::size_t count = 0;
  std::size_t at = 0;
  while (at < text.size() && count < wanted) {
    const std::size_t end =
        at + (utf8 && (text[at] & 0x80) != 0 ? text::decode(text.substr(at)).size : 1);
    add_field(count, at, end);
    at = end;
  }
  edges_.count = count;
  edges_.complete = at == text.size();
}

void FieldSplitter::split_at_matches(std::string_view text, std::size_t wanted) {
  if (text.empty()) return;
  std::array<regex::Span, 64> matches;
  regex::Cursor cursor{.skip_empty = true};
  std::size_t count = 0;
  std::size_t begin = 0;
  bool last_stripped = false;
  while (!cursor.done && count < wanted) {
    const std::span batch(matches.data(), std::min(matches.size(), wanted - count));
    for (const regex::Span match : batch.first(separator_.matcher->find_all(text, cursor, batch))) {
      const bool strip = separator_.strip_spaces &&
                         (match.begin == 0 || match.end == text.size()) &&
                         is_all_white_space(text.substr(match.begin, match.end - match.begin));
      if (!strip || match.begin != 0) add_field(count, begin, match.begin);
      last_stripped = strip && match.end == text.size();
      begin = match.end;
    }
  }
  if (cursor.done && !last_stripped) add_field(count, begin, text.size());
  edges_.count = count;
  edges_.complete = cursor.done;
}

void FieldSplitter::split_quoted(std::string_view text) {
  // Unquoting never lengthens a text, so the buffer stays where it is from here on.
  unquoted_.clear();
  unquoted_.room(text.size() + text::max_encoded_size);
  edges_.text = unquoted_.data();
  QuotedFieldScanner scanner(text, separator_.quoting);
  std::size_t count = 0;
  for (std::size_t begin = 0; scanner.next(unquoted_); begin = unquoted_.size()) {
    add_field(count, begin, unquoted_.size());
  }
  edges_.count = count;
}

void FieldSplitter::split_widths(std::string_view text, std::size_t wanted) {
  const bool bytes = separator_.encoding == text::Encoding::Bytes || text::is_ascii(text);
  const auto advance = [&](std::size_t at, std::size_t count) {
    if (bytes) return std::min(at + count, text.size());
    const char* const begin = text.data();
    return static_cast<std::size_t>(text::advance(begin + at, begin + text.size(), count) - begin);
  };
  const std::span<const FieldWidth> widths = separator_.widths;
  std::size_t count = 0;
  std::size_t at = 0;
  while (at < text.size() && count < std::min(wanted, widths.size())) {
    const std::size_t begin = advance(at, widths[count].skip);
    at = advance(begin, widths[count].width);
    add_field(count, begin, at);
  }
  edges_.count = count;
  edges_.complete = at == text.size() || count == widths.size();
}

void FieldSplitter::split_into_matches(std::string_view text, std::size_t wanted) {
  if (text.empty()) return;
  std::array<regex::Span, 64> matches;
  regex::Cursor cursor;
  std::size_t count = 0;
  while (!cursor.done && count < wanted) {
    const std::span batch(matches.data(), std::min(matches.size(), wanted - count));
    for (const regex::Span match : batch.first(separator_.matcher->find_all(text, cursor, batch))) {
      add_field(count, match.begin, match.end);
    }
  }
  edges_.count = count;
  edges_.complete = cursor.done;
}

// Makes room for at least `size` offsets, preserving the first `kept`.
void FieldSplitter::grow(std::size_t size, std::size_t kept) {
  const auto old = offsets_.replace(std::max({size, offsets_.size() * 2, min_offsets}));
  std::copy_n(old.data(), kept, offsets_.data());
  offsets_.data()[0] = std::numeric_limits<std::uint32_t>::max();
  edges_.offsets = offsets_.data();
}

}  // namespace hawk::records
