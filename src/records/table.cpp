// The rules for the rows of a table that the kernel leaves to us, and for its header.
#include "records/table.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include "io/error.hpp"
#include "text/utf8.hpp"

namespace hawk::records {
namespace {

constexpr std::string_view skip_advice = "if titles stand above the header, use --skip N";

std::size_t count_newlines(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count(text, '\n'));
}

// The number of the last field that is not blank, or 0.
std::size_t last_filled(const FieldEdges& edges) {
  std::size_t number = edges.count;
  while (number != 0 && edges.field(number).find_first_not_of(' ') == std::string_view::npos)
    --number;
  return number;
}

std::string fields_in_words(std::size_t count) {
  return std::to_string(count) + (count == 1 ? " field" : " fields");
}

std::string separator_in_words(char separator) {
  return separator == '\t' ? "tabs" : separator == ';' ? "semicolons" : "commas";
}

}  // namespace

Table::Table(TableOptions options, std::pmr::memory_resource* memory, simd::Level level)
    : options_(std::move(options)), columns_(memory), splitter_(memory, level) {
  use_separator(options_.separator);
  for (const char other : {'\t', ';'}) {
    if (!options_.separator_given && other != options_.separator) separators_ += other;
  }
}

Table::Table(const Table& leader, std::function<void(const std::string&)> warn,
             std::pmr::memory_resource* memory, simd::Level level)
    : Table(leader.options_, memory, level) {
  options_.warn = std::move(warn);
  use_separator(leader.layout_.separator);
  layout_ = leader.layout_;
  column_count_ = leader.column_count_;
  lines_ = leader.lines_;
  warned_ = leader.warned_;
}

void Table::use_separator(char separator) {
  layout_.separator = separator;
  separators_.assign(1, separator);
  splitter_.set_separator(field_separator());
}

bool Table::accept_listed(std::string_view rows, const simd::CsvRecords& found) {
  if (!found.ascii && find_bad_encoding(rows) != nullptr) return false;
  lines_ += found.multiline ? count_newlines(rows) : found.count;
  return true;
}

bool Table::ends_in_quotes(std::string_view line, bool starts_in_quotes, bool last) const {
  if (lines_ < options_.skipped_lines) return false;
  const auto refuse = [&](const char* what) {
    return io::InputError(position() + ": a quote in this row " + what, EINVAL);
  };
  if (line.ends_with('\r')) line.remove_suffix(1);
  bool resumed = starts_in_quotes;
  for (std::size_t at = 0;; ++at, resumed = false) {
    if (resumed || line.substr(at).starts_with('"')) {
      at = find_lone_quote(line, resumed ? at : at + 1);
      if (at == std::string_view::npos && last) throw refuse("never closes");
      if (at == std::string_view::npos) return true;
      // More likely than a field of several lines is a quote that was meant as data.
      if (resumed && at + 1 != line.size() &&
          separators_.find(line[at + 1]) == std::string_view::npos) {
        throw refuse("closes only in the middle of a field on a later line");
      }
    }
    at = line.find_first_of(separators_, at);
    if (at == std::string_view::npos) return false;
  }
}

bool Table::accept(std::string_view row) {
  bool accepted = false;
  if (lines_ >= options_.skipped_lines) {
    if (const char* bad = find_bad_encoding(row)) {
      warn(Warning::Encoding, "the text is not UTF-8; name its code page, as in --encoding cp1252",
           count_newlines({row.data(), bad}));
    }
    accepted = has_header() ? accept_row(row) : accept_header(row);
  }
  lines_ += count_newlines(row) + 1;
  return accepted;
}

bool Table::accept_header(std::string_view row) {
  if (row.find_first_not_of(separators_ + "\" ") == std::string_view::npos) return false;
  constexpr std::string_view announcement = "sep=";
  if (row.size() == announcement.size() + 1 && row.starts_with(announcement) && row.back() != '"') {
    if (!options_.separator_given) use_separator(row.back());
    return false;
  }
  if (separators_.size() > 1) recognise_separator(row);
  const FieldEdges& names = splitter_.split(row);
  columns_.assign(names, position(), row);
  layout_.fields = column_count_ = names.count;
  if (names.count > 1 && last_filled(names) == 1) {
    warn(Warning::Title, "only the first column has a name; " + std::string(skip_advice));
  }
  return true;
}

// The most frequent outside quotes. Names seldom hold tabs, so any tab decides.
void Table::recognise_separator(std::string_view header) {
  std::array<std::size_t, 3> counts{};
  bool quoted = false;
  char before = separators_[0];
  for (const char byte : header) {
    const bool may_open = before == '"' || separators_.find(before) != std::string_view::npos;
    if (byte == '"' && (quoted || may_open)) quoted = !quoted;
    if (const std::size_t which = separators_.find(byte);
        !quoted && which != std::string_view::npos) {
      ++counts.at(which);
    }
    before = byte;
  }
  const std::size_t tab = separators_.find('\t');
  if (counts.at(tab) != 0) return use_separator('\t');
  const auto most = static_cast<std::size_t>(std::ranges::max_element(counts) - counts.begin());
  if (std::ranges::count(counts, 0) == 1) {
    warn(Warning::Separator, "the header has both commas and semicolons, and is split at the " +
                                 separator_in_words(separators_[most]) + "; use -F to choose");
  }
  use_separator(separators_[most]);
}

bool Table::accept_row(std::string_view row) {
  const FieldEdges& edges = splitter_.split(row);
  const std::size_t filled = last_filled(edges);
  if (filled == 0) return false;
  const std::size_t columns = column_count_;
  const bool too_long = filled > columns;
  const Warning kind = too_long ? Warning::LongRow : Warning::ShortRow;
  if ((too_long || edges.count < columns) && !has_warned(kind)) {
    std::string message = "this row has " + fields_in_words(edges.count) + " but the header has " +
                          std::to_string(columns);
    if (too_long) message.append("; ").append(skip_advice);
    warn(kind, message);
  }
  // The rows that follow are probably alike, and the kernel may pass those that need no warning.
  if (edges.count <= columns || has_warned(Warning::LongRow)) layout_.fields = edges.count;
  return true;
}

// Null if there is nothing to warn of.
const char* Table::find_bad_encoding(std::string_view text) const {
  if (!options_.expect_utf8 || has_warned(Warning::Encoding)) return nullptr;
  const char* const end = text.data() + text.size();
  for (const char* at = text.data(); (at = text::skip_ascii(at, end)) != end;) {
    const text::Decoded character = text::decode(at, end);
    if (text::is_stray_byte(character.code)) return at;
    at += character.size;
  }
  return nullptr;
}

std::string Table::position(std::uint64_t lines_ahead) const {
  return options_.name + ":" + std::to_string(lines_ + lines_ahead + 1);
}

bool Table::has_warned(Warning kind) const {
  return (warned_ >> static_cast<unsigned>(kind) & 1) != 0;
}

void Table::warn(Warning kind, const std::string& message, std::uint64_t lines_ahead) {
  if (options_.warn) options_.warn(position(lines_ahead) + ": " + message);
  warned_ |= 1U << static_cast<unsigned>(kind);  // last, since a worker's warning throws
}

}  // namespace hawk::records
