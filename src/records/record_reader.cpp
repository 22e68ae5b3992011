// Each mode searches the pending bytes and calls fill() for more. fill() may move them, so a
// search keeps offsets from start_, and goes on where it stopped: a long record costs linear time.
#include "records/record_reader.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <string>
#include <utility>

#include "io/byte_order.hpp"
#include "records/json_input.hpp"
#include "records/read_alignment.hpp"
#include "records/table.hpp"
#include "regex/regex.hpp"
#include "text/utf8.hpp"

namespace hawk::records {
namespace {

// Reads start small, for the sake of short inputs, and double while the stream fills them. The
// largest leaves the text in the L2 cache until it is used.
constexpr std::size_t first_read_size = std::size_t{16} << 10;
constexpr std::size_t max_read_size = BlockSupply::block_size;

// Small enough to be still in the L1 cache when its records are split.
constexpr std::size_t stretch_size = std::size_t{16} << 10;

std::size_t count_occurrences(std::string_view text, std::string_view piece) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(piece, at)) != std::string_view::npos;
       at += piece.size())
    ++count;
  return count;
}

}  // namespace

RecordReader::RecordReader(io::Stream& stream, ReaderOptions options)
    : read_size_(first_read_size),
      stream_(&stream),
      options_(std::move(options)),
      buffer_(options_.memory),
      positions_(options_.memory),
      field_marks_(options_.memory) {}

RecordReader::~RecordReader() = default;

bool RecordReader::next(std::string_view& record) {
  if (next_buffered(record)) return true;
  csv_index_.size = 0;
  terminator_size_ = 0;
  if (json_ != nullptr) return next_json(record);
  if (separator_.mode != RecordSeparator::Mode::Whole && !reach_record()) return false;
  switch (separator_.mode) {
    case RecordSeparator::Mode::Paragraph: return next_paragraph(record);
    case RecordSeparator::Mode::Regex: return next_at_match(record);
    case RecordSeparator::Mode::CrLf: return next_crlf_line(record);
    case RecordSeparator::Mode::QuotedLines: return next_quoted_line(record);
    case RecordSeparator::Mode::Csv: return next_csv(record);
    case RecordSeparator::Mode::Whole:
      if (at_end_) return false;  // Even an empty file is a record.
      while (fill()) {
      }
      return take_rest(record);
    case RecordSeparator::Mode::Json:
    case RecordSeparator::Mode::Byte: break;
  }
  return next_at_byte(record);
}

bool RecordReader::is_exhausted() {
  if (start_ != end_) return false;
  csv_index_.size = 0;
  return !fill();
}

// Reads on, and past any comments. Returns whether a byte is pending then.
bool RecordReader::reach_record() {
  while (start_ != end_ || fill()) {
    if (comment_.empty()) return true;
    const bool is_marked = offset() == 0 && continues_with(0, io::byte_order_mark);
    const bool is_gap = separator_.mode == RecordSeparator::Mode::Paragraph && *start_ == '\n';
    if (!is_gap && !continues_with(is_marked ? io::byte_order_mark.size() : 0, comment_))
      return true;
    const std::size_t stop = find_reading(line_end(), 0);
    start_ = stop == std::string_view::npos ? end_ : start_ + stop + 1;
    add_lines({.all = 1});
  }
  return false;
}

// Reads no more than it takes to tell.
bool RecordReader::continues_with(std::size_t from, std::string_view text) {
  while (pending().size() < from + text.size() && text.starts_with(pending().substr(from))) {
    if (!fill()) break;
  }
  return pending().substr(from).starts_with(text);
}

char RecordReader::line_end() const {
  return separator_.mode == RecordSeparator::Mode::Byte ? separator_.byte : '\n';
}

// How many of so many pending bytes lie before the next line that looks like a comment.
std::size_t RecordReader::before_comment(std::size_t size) const {
  const std::string_view text = pending().substr(0, size);
  for (std::size_t at = 0; (at = text.find(comment_, at + 1)) != std::string_view::npos;) {
    if (text[at - 1] == line_end()) return at;
  }
  return size;
}

bool RecordReader::next_at_byte(std::string_view& record) {
  const std::size_t searched = index_stretch();
  terminator_size_ = 1;
  if (next_buffered(record)) {
    at_start_ = false;
    return true;
  }
  const std::size_t stop = find_reading(separator_.byte, searched);
  return stop == std::string_view::npos ? take_rest(record) : take(record, stop, 1);
}

bool RecordReader::next_paragraph(std::string_view& record) {
  while (*start_ == '\n') {
    at_start_ = false;
    if (++start_ == end_ && !fill()) return false;
  }
  for (std::size_t from = 0;;) {
    const std::size_t stop = find_reading('\n', from);
    if (stop == std::string_view::npos) return take_rest(record);
    from = stop + 1;
    while ((from < pending().size() || fill()) && start_[from] == '\n') ++from;
    if (from - stop > 1 || from == pending().size()) return take(record, stop, from - stop);
  }
}

bool RecordReader::next_at_match(std::string_view& record) {
  regex::Matcher& matcher = *separator_.matcher;
  matcher.reset_stream();  // An exception may have left a search unfinished.
  regex::Span match{};
  while (true) {
    switch (matcher.find_in_stream(pending(), {at_start_, at_end_}, match)) {
      case regex::StreamResult::Found: return take(record, match.begin, match.end - match.begin);
      case regex::StreamResult::NotFound: return take_rest(record);
      case regex::StreamResult::NeedMore: fill();
    }
  }
}

bool RecordReader::next_crlf_line(std::string_view& record) {
  const std::size_t stop = find_reading('\n', 0);
  return stop == std::string_view::npos ? take_rest(record) : take_line(record, stop);
}

bool RecordReader::next_quoted_line(std::string_view& record) {
  std::array<char, text::max_encoded_size> encoded{};
  const std::string_view quote(encoded.data(), text::encode(encoded.data(), separator_.quote));
  std::size_t quotes = 0;
  for (std::size_t from = 0;;) {
    const std::size_t stop = find_reading('\n', from);
    if (stop == std::string_view::npos) return take_rest(record);
    quotes += count_occurrences(pending().substr(from, stop - from), quote);
    if (quotes % 2 == 0) return take_line(record, stop);
    from = stop + 1;
  }
}

// Starts an empty list for the first pending bytes, and returns how many it has room to cover.
std::size_t RecordReader::prepare_stretch() {
  // A record from the list is not checked against the limit.
  const std::size_t size =
      std::min<std::uint64_t>({pending().size(), stretch_size, options_.max_record_size,
                               list_limit_ > offset() ? list_limit_ - offset()
                               : is_view_             ? 1
                                                      : stretch_size});
  if (positions_.size() < size + simd::offset_slack) {
    positions_.replace(std::min(size * 2, stretch_size) + simd::offset_slack);
  }
  stretch_ = start_;
  next_position_ = last_position_ = positions_.data();
  return comment_.empty() ? size : before_comment(size);
}

// Lists the separators in the first pending bytes, and returns how many bytes that covers.
std::size_t RecordReader::index_stretch() {
  const std::size_t size = prepare_stretch();
  const simd::BytePositions found =
      simd::separator_kernels(options_.level)
          .find_byte(start_, size, positions_.data(), separator_.byte);
  last_position_ = next_position_ + found.count;
  ascii_ = found.ascii;
  return size;
}

// The offset of the first `byte` at or after `from`, reading as far as that takes.
std::size_t RecordReader::find_reading(char byte, std::size_t from) {
  while (true) {
    const std::size_t found = pending().find(byte, from);
    if (found != std::string_view::npos) return found;
    from = pending().size();
    if (!fill()) return std::string_view::npos;
  }
}

bool RecordReader::take(std::string_view& record, std::size_t size, std::size_t terminator_size) {
  if (size > options_.max_record_size) refuse_long_record();
  record = {start_, size};
  start_ += size + terminator_size;
  terminator_size_ = terminator_size;
  ascii_ = text::is_ascii(record);
  at_start_ = false;
  return true;
}

bool RecordReader::take_line(std::string_view& record, std::size_t newline) {
  const bool with_cr = separator_.drop_cr && newline > 0 && start_[newline - 1] == '\r';
  return with_cr ? take(record, newline - 1, 2) : take(record, newline, 1);
}

bool RecordReader::take_rest(std::string_view& record) { return take(record, pending().size(), 0); }

// Adds at least one byte to those pending, or returns false at the end of the input.
bool RecordReader::fill() {
  if (is_view_) throw OutOfView();
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  if (at_end_) return false;
  if (supply_ != nullptr && take_block()) return true;
  make_room();
  if (options_.before_blocking && stream_->would_block()) options_.before_blocking();
  const std::size_t count = stream_->read(
      {buffer_.data() + (end_ - buffer_.data()), short_read_ != 0 ? short_read_ : read_size_});
  short_read_ = 0;
  end_ += count;
  bytes_read_ += count;
  at_end_ = count == 0;
  if (count == read_size_) read_size_ = std::min(read_size_ * 2, max_read_size);
  return !at_end_;
}

bool RecordReader::take_block() {
  const std::string_view kept = pending();
  char* const block = kept.size() <= BlockSupply::headroom ? supply_->take(bytes_read_) : nullptr;
  if (block == nullptr) return false;
  start_ = block - kept.copy(block - kept.size(), kept.size());
  end_ = block + BlockSupply::block_size;
  bytes_read_ += BlockSupply::block_size;
  return true;
}

void RecordReader::take_blocks_from(std::unique_ptr<BlockSupply> supply) {
  if (supply_ != nullptr) make_room();
  supply_ = std::move(supply);
}

std::uint64_t RecordReader::next_whole_block() const {
  std::uint64_t offset = bytes_read_ + short_read_;
  for (std::size_t size = read_size_; size < max_read_size; size *= 2) offset += size;
  return offset;
}

void RecordReader::view(std::string_view bytes, std::uint64_t offset) {
  is_view_ = true;
  at_start_ = false;
  start_ = bytes.data();
  end_ = start_ + bytes.size();
  bytes_read_ = offset + bytes.size();
  next_position_ = last_position_;
  csv_index_.size = 0;
  if (json_ != nullptr) json_->jump();
}

// A command that shares our standard input can see how far it has been read.
bool RecordReader::skip_to(std::uint64_t offset) {
  if (offset <= bytes_read_) {
    start_ += offset - this->offset();
    return false;
  }
  std::uint64_t read_end = bytes_read_ + short_read_;
  for (; read_end < offset; read_size_ = std::min(read_size_ * 2, max_read_size))
    read_end += read_size_;
  short_read_ = read_end - offset;
  start_ = end_;
  bytes_read_ = offset;
  return true;
}

void RecordReader::take_back(std::uint64_t offset, std::string_view bytes, bool ended,
                             std::exception_ptr failure) {
  if (bytes.size() + simd::padding > buffer_.size()) buffer_.replace(bytes.size() + simd::padding);
  start_ = buffer_.data();
  end_ = start_ + bytes.copy(buffer_.data(), bytes.size());
  bytes_read_ = offset + bytes.size();
  at_end_ = at_end_ || ended;
  failure_ = std::move(failure);
}

// Moves the pending bytes to the front of a buffer that has room for a read after them.
void RecordReader::make_room() {
  const std::string_view kept = pending();
  // The allowance is for the terminator of a record that is just within the limit.
  if (kept.size() > max_read_size && kept.size() - max_read_size > options_.max_record_size) {
    refuse_long_record();
  }
  const std::size_t needed = read_alignment + kept.size() + read_size_ + simd::padding;
  const RawArray<char> old = needed > buffer_.size()
                                 ? buffer_.replace(needed + std::max(kept.size(), read_size_ / 4))
                                 : RawArray<char>(options_.memory);
  char* const start = place_for_offset(buffer_.data(), offset());
  if (start != start_ && !kept.empty()) std::memmove(start, kept.data(), kept.size());
  start_ = start;
  end_ = start + kept.size();
}

void RecordReader::refuse_long_record() const {
  throw io::Error(
      "an input record is longer than " + std::to_string(options_.max_record_size) + " bytes",
      EOVERFLOW);
}

}  // namespace hawk::records
