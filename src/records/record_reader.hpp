// Cuts a Stream into records, which are views into one large buffer.
//
// With a one-byte separator or CSV, a SIMD pass lists the separators in a stretch of the buffer,
// and each record then costs one step along that list. The list is empty in every other mode.
//
// A record has simd::padding readable bytes after it, and stays valid until the next call of
// next(), even one that fails or finds the end. Nothing else moves or overwrites the buffer.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <limits>
#include <memory>
#include <memory_resource>
#include <string>
#include <string_view>
#include <utility>

#include "io/stream.hpp"
#include "records/block_supply.hpp"
#include "records/raw_array.hpp"
#include "simd/csv_index.hpp"
#include "simd/separators.hpp"

namespace hawk::json {
struct Token;
}
namespace hawk::regex {
class Matcher;
}

namespace hawk::records {

class JsonInput;
struct JsonOptions;
class Table;
struct TableOptions;

struct RecordSeparator {
  enum class Mode : std::uint8_t { Byte, Paragraph, Regex, CrLf, QuotedLines, Csv, Json, Whole };

  static RecordSeparator one_byte(char byte) { return {.byte = byte}; }
  // Blank lines, as for an empty RS.
  static RecordSeparator paragraph() { return {.mode = Mode::Paragraph}; }
  // A non-empty match. The matcher is used only during next().
  static RecordSeparator regex(regex::Matcher* matcher) {
    return {.mode = Mode::Regex, .matcher = matcher};
  }
  // A newline, together with a CR before it.
  static RecordSeparator crlf() { return {.mode = Mode::CrLf, .drop_cr = true}; }
  // A newline that follows an even number of `quote`, a character code as in text/utf8.hpp.
  static RecordSeparator quoted_lines(char32_t quote, bool drop_cr = false) {
    return {.mode = Mode::QuotedLines, .drop_cr = drop_cr, .quote = quote};
  }
  // RFC 4180 as gawk reads it, whatever the field separator: LF or CR LF after an even number of
  // quotes. A byte order mark at the start is dropped. Whatever is quoted is data, CR LF too. For
  // --csv, give this to every reader in place of RS, and FieldSeparator::csv() in place of FS.
  static RecordSeparator csv() { return {.mode = Mode::Csv, .drop_cr = true}; }

  friend bool operator==(const RecordSeparator&, const RecordSeparator&) = default;

  Mode mode = Mode::Byte;
  char byte = '\n';
  bool drop_cr = false;
  char32_t quote = 0;
  regex::Matcher* matcher = nullptr;
};

struct ReaderOptions {
  std::pmr::memory_resource* memory = std::pmr::new_delete_resource();
  // Called before a read that would have to wait.
  std::function<void()> before_blocking = nullptr;
  // Told once of CSV that seems to be misread. Gets a sentence without the input's name.
  std::function<void(const std::string&)> warn = nullptr;
  // The default is the most that the 32-bit offsets of fields can describe.
  std::size_t max_record_size = std::numeric_limits<std::uint32_t>::max();
  simd::Level level = simd::best_level();
};

// What a table or JSON has had, for its messages.
struct LineCounts {
  std::uint64_t all = 0;
  std::uint64_t bad = 0;  // and skipped
};

class RecordReader {
 public:
  // The stream must outlive the reader.
  explicit RecordReader(io::Stream& stream, ReaderOptions options = {});
  ~RecordReader();

  // Reads as far as the header, and makes the records from then on the rows of a table, whatever
  // separator is set: see table.hpp. The result lives as long as the reader, and a second call
  // gives it again. Like next(), it ends the life of the latest record, and throws what that does.
  const Table& read_header(const TableOptions& options);

  // Makes the records JSON values, whatever separator is set: see json_input.hpp.
  void read_json(const JsonOptions& options);
  // Where the wanted members lie in this text, if it is the latest record and JSON. Otherwise null.
  [[nodiscard]] const json::Token* json_slots(std::string_view record) const;
  [[nodiscard]] JsonInput* json() const { return json_.get(); }

  // Applies from the next record. Cheap when nothing changes.
  void set_separator(const RecordSeparator& separator) {
    if (separator == separator_ || table_ != nullptr || separator_is_fixed_) return;
    separator_ = separator;
    next_position_ = last_position_;
  }

  // For a stream that has records of its own: set_separator() has no say, and terminator() is
  // empty.
  void fix_separator(const RecordSeparator& separator) {
    set_separator(separator);
    separator_is_fixed_ = true;
  }

  // From now on, a line that starts with `mark` where a record would start is passed over. The mark
  // must outlive the reader, and hold no line break.
  void skip_comments(std::string_view mark) {
    if (mark != std::exchange(comment_, mark)) next_position_ = last_position_;
  }
  [[nodiscard]] bool skips_comments() const { return !comment_.empty(); }

  // Where the fields of the buffered CSV records lie, for FieldSplitter::use_index(). The result
  // lives as long as the reader, which keeps it up to date. A table has its own separator.
  const simd::CsvIndex& index_fields(char separator) {
    csv_separator_ = separator;
    knows_csv_separator_ = true;
    return csv_index_;
  }

  // Applies to what has not been read from the old stream yet.
  void set_stream(io::Stream& stream) { stream_ = &stream; }

  // The next record, if its end is already known. False means: call next().
  bool next_buffered(std::string_view& record) {
    if (next_position_ == last_position_) [[unlikely]] {
      return false;
    }
    const char* const begin = start_;
    const char* const stop = stretch_ + *next_position_++;
    start_ = stop + terminator_size_;
    record = {begin, static_cast<std::size_t>(stop - begin)};
    return true;
  }

  // The records that next_buffered() would give, each with its terminator. A search can run over
  // them all at once, and then skip_before() those that it has ruled out.
  [[nodiscard]] std::string_view buffered_records() const {
    if (next_position_ == last_position_) return {};
    return {start_, stretch_ + last_position_[-1] + terminator_size_};
  }

  // Drops the buffered records that end, terminator included, at or before `address`, and returns
  // how many. So the next is the one that `address` is in, which must be in buffered_records() or
  // at its end.
  std::size_t skip_before(const char* address) {
    const std::uint32_t* const first = next_position_;
    const std::uint32_t* at = first;
    const auto limit = address - stretch_ - static_cast<std::ptrdiff_t>(terminator_size_);
    while (last_position_ - at >= 8 && at[7] <= limit) at += 8;
    while (at != last_position_ && *at <= limit) ++at;
    if (at != first) start_ = stretch_ + at[-1] + terminator_size_;
    next_position_ = at;
    return static_cast<std::size_t>(at - first);
  }

  // The next record, or false from the end of the input on. Throws InputError, a plain Error for
  // a record that is too long, and whatever the hook, the matcher or the memory resource throws.
  // No input is lost by that.
  bool next(std::string_view& record);

  // The rest of this part lets several readers share one input. An offset counts the bytes that the
  // stream has given.

  // Where the next record starts.
  [[nodiscard]] std::uint64_t offset() const { return bytes_read_ - pending().size(); }
  [[nodiscard]] std::uint64_t bytes_read() const { return bytes_read_; }
  [[nodiscard]] std::string_view pending() const {
    return {start_, static_cast<std::size_t>(end_ - start_)};
  }
  [[nodiscard]] io::Stream& stream() const { return *stream_; }
  [[nodiscard]] const RecordSeparator& separator() const { return separator_; }
  [[nodiscard]] char field_separator() const;
  [[nodiscard]] LineCounts lines() const;
  void add_lines(LineCounts counts);

  // From now on, next_buffered() gives no record that starts at or after this offset.
  void list_only_before(std::uint64_t offset) { list_limit_ = offset; }

  // Whether the stream may be read further.
  [[nodiscard]] bool may_read_more() const { return !at_end_ && !failure_; }

  // Reads from now on as `leader` would. It has `warn` in place of whatever warns the leader's
  // user.
  void follow(const RecordReader& leader, const std::function<void(const std::string&)>& warn);
  // Reads these padded bytes, which lie at `offset` in the middle of an input, in place of the
  // stream. A record that needs more makes next() throw OutOfView.
  struct OutOfView {};
  void view(std::string_view bytes, std::uint64_t offset);

  // Null ends the supply, and the life of the latest record.
  void take_blocks_from(std::unique_ptr<BlockSupply> supply);
  void stop_supply() {
    if (supply_ != nullptr) supply_->stop();
  }
  // The offset from which each read will be of a block's size.
  [[nodiscard]] std::uint64_t next_whole_block() const;

  // Goes on at a later offset, where a record starts. If it returns true, the stream must be moved
  // there. Later reads end where they would have ended.
  bool skip_to(std::uint64_t offset);
  // The same for a stream from which `bytes` have been read since, up to its end or a failure.
  void take_back(std::uint64_t offset, std::string_view bytes, bool ended,
                 std::exception_ptr failure);

  // Whether no byte is left. To find out it may read, with all the effects of next().
  bool is_exhausted();

  // True only if the latest record is all ASCII; false may also be due to one of its neighbours.
  [[nodiscard]] bool ascii() const { return ascii_; }

  // The text that ended the latest record, if any. It lives as long as the record.
  [[nodiscard]] std::string_view terminator() const {
    return {start_ - terminator_size_, separator_is_fixed_ ? 0 : terminator_size_};
  }

 private:
  bool next_at_byte(std::string_view& record);
  bool next_paragraph(std::string_view& record);
  bool next_at_match(std::string_view& record);
  bool next_crlf_line(std::string_view& record);
  bool next_quoted_line(std::string_view& record);

  bool next_json(std::string_view& record);
  bool next_csv(std::string_view& record);
  bool next_csv_row(std::string_view& record);
  void drop_byte_order_mark();
  bool index_csv();
  std::size_t find_csv_end();
  void take_csv(std::string_view& record, std::size_t newline);
  void check_first_row(std::string_view row);
  void check_quotes(std::string_view records);

  bool reach_record();
  bool continues_with(std::size_t from, std::string_view text);
  [[nodiscard]] char line_end() const;
  [[nodiscard]] std::size_t before_comment(std::size_t size) const;

  std::size_t prepare_stretch();
  std::size_t index_stretch();
  std::size_t find_reading(char byte, std::size_t from);
  bool take(std::string_view& record, std::size_t size, std::size_t terminator_size);
  bool take_line(std::string_view& record, std::size_t newline);
  bool take_rest(std::string_view& record);
  bool fill();
  bool take_block();
  void make_room();
  [[noreturn]] void refuse_long_record() const;

  const std::uint32_t* next_position_ = nullptr;
  const std::uint32_t* last_position_ = nullptr;
  const char* stretch_ = nullptr;  // What the positions count from.
  const char* start_ = nullptr;    // The bytes not yet handed out lie from here to end_.
  bool ascii_ = false;
  bool at_start_ = true;
  bool at_end_ = false;
  bool separator_is_fixed_ = false;
  bool crlf_ = false;  // The latest CSV record ended so, and the next are expected to.
  char csv_separator_ = ',';
  bool knows_csv_separator_ = false;
  bool is_view_ = false;
  const char* end_ = nullptr;
  std::uint64_t bytes_read_ = 0;
  std::uint64_t list_limit_ = UINT64_MAX;
  std::size_t short_read_ = 0;       // If not 0, the size of the next.
  std::exception_ptr failure_;       // What the next read is to throw.
  std::size_t terminator_size_ = 0;  // Also of every record in the list: 1, or 2 for CR LF.
  std::size_t read_size_;
  RecordSeparator separator_;
  std::string_view comment_;
  io::Stream* stream_;
  ReaderOptions options_;
  RawArray<char> buffer_;
  RawArray<std::uint32_t> positions_;
  RawArray<std::uint64_t> field_marks_;
  simd::CsvIndex csv_index_;
  std::unique_ptr<Table> table_;
  std::unique_ptr<JsonInput> json_;
  std::unique_ptr<io::Stream> table_text_;
  std::unique_ptr<BlockSupply> supply_;
};

}  // namespace hawk::records
