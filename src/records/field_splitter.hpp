// Finds the fields of a text, as offsets from which any field is got without a branch.
//
// A text must be shorter than 4 GiB and have simd::padding readable bytes after it, even if it is
// empty; so has every field. An empty text has no fields.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory_resource>
#include <span>
#include <string_view>

#include "records/field_widths.hpp"
#include "records/quoted_fields.hpp"
#include "records/raw_array.hpp"
#include "simd/csv.hpp"
#include "simd/csv_index.hpp"
#include "simd/separators.hpp"
#include "support/buffer.hpp"
#include "text/utf8.hpp"

namespace hawk::regex {
class Matcher;
}

namespace hawk::records {

struct FieldSeparator {
  enum class Mode : std::uint8_t {
    Blanks,
    Byte,
    ByteOrNewline,
    Characters,
    Regex,
    Quoted,
    Csv,
    Widths,
    Pattern
  };

  // Runs of space, tab and newline, with no empty field at either end.
  static FieldSeparator blanks() { return {}; }
  // In paragraph mode a newline separates too. As in gawk, the other modes are not affected.
  static FieldSeparator one_byte(char byte, bool paragraph_mode = false) {
    return {.mode = paragraph_mode ? Mode::ByteOrNewline : Mode::Byte, .byte = byte};
  }
  // Each character is a field.
  static FieldSeparator characters(text::Encoding encoding) {
    return {.mode = Mode::Characters, .encoding = encoding};
  }
  // Non-empty matches. With `strip_spaces`, one that is all white space at either end of the text
  // gives no empty field. The matcher is used only during a split.
  static FieldSeparator regex(regex::Matcher* matcher, bool strip_spaces = false) {
    return {.mode = Mode::Regex, .strip_spaces = strip_spaces, .matcher = matcher};
  }
  static FieldSeparator quoted(const Quoting& quoting) {
    return {.mode = Mode::Quoted, .quoting = quoting};
  }
  // RFC 4180, for records from RecordSeparator::csv(), an assigned $0 and split(). A quote cannot
  // separate, and is taken for a comma. Only a quote that starts a field opens it. As in gawk, it
  // stays open until a quote before a separator; `forgiving` instead takes a field like `"a" b` as
  // it stands.
  static FieldSeparator csv(char byte = ',', bool forgiving = false) {
    return {.mode = Mode::Csv, .byte = byte == '"' ? ',' : byte, .forgiving = forgiving};
  }
  // FIELDWIDTHS. The widths are used only during a split. A short text has fewer fields.
  static FieldSeparator fixed(std::span<const FieldWidth> widths, text::Encoding encoding) {
    return {.mode = Mode::Widths, .encoding = encoding, .widths = widths};
  }
  // FPAT and patsplit: each match is a field, except an empty one right after another. What lies
  // between two fields is in the text between their views. The matcher is used only during a split.
  static FieldSeparator pattern(regex::Matcher* matcher) {
    return {.mode = Mode::Pattern, .matcher = matcher};
  }

  Mode mode = Mode::Blanks;
  char byte = 0;
  bool strip_spaces = false;
  bool forgiving = false;
  text::Encoding encoding = text::Encoding::Bytes;
  regex::Matcher* matcher = nullptr;
  Quoting quoting = {};
  std::span<const FieldWidth> widths = {};
};

// The first quote from `from` on that is not doubled, or npos.
[[nodiscard]] std::size_t find_lone_quote(std::string_view text, std::size_t from);

// With a one-byte separator, neighbours share an offset: a field begins one byte after the end of
// the one before, and offsets[0] is -1. In the other modes each field has a pair of offsets.
struct FieldEdges {
  // `number` is from 1 to `count`.
  [[nodiscard]] std::string_view field(std::size_t number) const {
    const std::uint32_t* const edge = offsets + (number << shift);
    const std::uint32_t begin = edge[-1] + gap;
    return {text + begin, edge[0] - begin};
  }

  const char* text = nullptr;  // The text that was split, or a copy with its fields unquoted.
  const std::uint32_t* offsets = nullptr;
  std::size_t count = 0;  // The fields known so far.
  std::uint32_t shift = 0;
  std::uint32_t gap = 0;
  bool complete = true;  // There are no more fields than `count`.
};

class FieldSplitter {
 public:
  static constexpr std::size_t all_fields = std::numeric_limits<std::size_t>::max();

  explicit FieldSplitter(std::pmr::memory_resource* memory = std::pmr::new_delete_resource(),
                         simd::Level level = simd::best_level());

  // Applies from the next split; edges() stays as it is.
  void set_separator(const FieldSeparator& separator) {
    separator_ = separator;
    direct_size_limit_ = marked_size_limit_ = 0;
  }
  // The same for FieldSeparator::one_byte(), and quicker after another such.
  void set_byte(char byte) {
    if (separator_.mode != FieldSeparator::Mode::Byte)
      return set_separator(FieldSeparator::one_byte(byte));
    separator_.byte = byte;
  }
  [[nodiscard]] const FieldSeparator& separator() const { return separator_; }

  // Spares a CSV split from scanning a text that the index covers, which must then be a whole
  // record. Give null before the index goes.
  void use_index(const simd::CsvIndex* index) {
    csv_index_ = index;
    marked_size_limit_ = 0;
  }

  // Finds at least `wanted` fields, or all if there are fewer. Each call starts afresh, so to stay
  // linear, ask for all of them when the first answer for a text proves too short. After an
  // exception there are no fields. The text must not be a field of a quoted or CSV split of this
  // splitter.
  const FieldEdges& split(std::string_view text, std::size_t wanted = all_fields) {
    if (text.size() < direct_size_limit_) [[likely]] {
      run_kernel(text, wanted);
    } else if (is_marked(text)) {
      list_marks(text, wanted);
    } else if (separator_.mode == FieldSeparator::Mode::Csv) {
      split_csv(text, wanted);
    } else {
      split_generally(text, wanted);
    }
    return edges_;
  }

  // The result of the latest split.
  [[nodiscard]] const FieldEdges& edges() const { return edges_; }

  // Says that the text of the latest split has been copied to `text`.
  void move_text(const char* text) {
    if (edges_.text != unquoted_.data()) edges_.text = text;
  }

 private:
  void run_kernel(std::string_view text, std::size_t wanted) {
    edges_.text = text.data();
    const simd::Fields found =
        kernel_(text.data(), text.size(), offsets_.data() + 1, wanted, separator_.byte);
    edges_.count = found.count;
    edges_.complete = found.complete;
  }

  // An empty text wraps around, and is not.
  [[nodiscard]] bool is_marked(std::string_view text) const {
    return text.size() - 1 < marked_size_limit_ && csv_index_->covers(text.data()) &&
           csv_index_->separator == separator_.byte;
  }
  void list_marks(std::string_view text, std::size_t wanted) {
    edges_.text = text.data();
    const auto from = static_cast<std::size_t>(text.data() - csv_index_->text);
    const simd::Fields found =
        marked_fields_(csv_index_->marks, from, text.size(), offsets_.data() + 1, wanted);
    edges_.count = found.count;
    edges_.complete = found.complete;
  }

  void split_generally(std::string_view text, std::size_t wanted);
  void split_with_kernel(std::string_view text, std::size_t wanted, simd::EdgeKernel kernel);
  void split_characters(std::string_view text, std::size_t wanted);
  void split_at_matches(std::string_view text, std::size_t wanted);
  void split_quoted(std::string_view text);
  void split_csv(std::string_view text, std::size_t wanted);
  [[gnu::noinline]] void unquote_csv(std::string_view text, std::size_t wanted);
  void split_stray_csv(std::string_view text, std::size_t wanted);
  void split_widths(std::string_view text, std::size_t wanted);
  void split_into_matches(std::string_view text, std::size_t wanted);

  void add_field(std::size_t& count, std::size_t begin, std::size_t end) {
    const std::size_t used = 2 * count + 1;
    if (used + 2 > offsets_.size()) [[unlikely]] {
      grow(used + 2, count == 0 ? 0 : used);
    }
    offsets_.data()[used] = static_cast<std::uint32_t>(begin);
    offsets_.data()[used + 1] = static_cast<std::uint32_t>(end);
    ++count;
  }
  void grow(std::size_t size, std::size_t kept);

  FieldEdges edges_;
  // A shorter text can go straight to kernel_: its offsets are sure to fit, and the layout in
  // edges_ is the kernel's. Zero when there is no kernel or the separator has just changed.
  std::size_t direct_size_limit_ = 0;
  // The same for marked_fields_, and the longest such text. Zero also when there is no index.
  std::size_t marked_size_limit_ = 0;
  simd::EdgeKernel kernel_ = nullptr;
  RawArray<std::uint32_t> offsets_;
  FieldSeparator separator_;
  const simd::SeparatorKernels* kernels_;
  Buffer unquoted_;
  const simd::CsvKernels* csv_kernels_;
  simd::MarkedFieldKernel marked_fields_;
  const simd::CsvIndex* csv_index_ = nullptr;
};

}  // namespace hawk::records
