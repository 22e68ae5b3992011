#include "sed/cut.hpp"

#include <algorithm>
#include <cstdint>

namespace hawk::sed {
namespace {

constexpr std::string_view white_space = " \t\n\v\f\r";
constexpr std::size_t open_end = SIZE_MAX / 2;

std::string_view take_delimiter(Scanner& scanner) {
  if (scanner.at_end()) scanner.fail("expected a delimiter");
  if (!scanner.rest.starts_with("\\t")) return scanner.take_character();
  scanner.take(2);
  return "\t";
}

}  // namespace

void Selector::parse_command(Scanner& scanner) {
  const auto expect_more = [&] {
    if (scanner.at_end() || scanner.at_one_of("\n")) scanner.fail("unterminated `C' command");
  };
  expect_more();
  const std::string_view closing = scanner.take_character();
  if (closing == "\\") scanner.fail("a backslash cannot delimit the `C' command");
  do {
    scanner.skip_blanks();
    expect_more();
    parse_item(scanner);
    if (!scanner.rest.starts_with(closing)) scanner.skip_blanks();
    expect_more();
  } while (!scanner.rest.starts_with(closing) && scanner.accept(','));
  if (scanner.take_character() != closing) scanner.fail("expected `,' or the end of the list");
  if (empty()) scanner.fail("no characters or fields are selected");
  for (scanner.skip_blanks(); scanner.at_one_of("fwd"); scanner.skip_blanks()) {
    folds_delimiters_ |= scanner.accept('f');
    splits_at_space_ |= scanner.accept('w');
    drops_undelimited_ |= scanner.accept('d');
  }
}

void Selector::parse_standalone(Scanner& scanner) {
  standalone_ = true;
  for (scanner.skip(white_space); !scanner.at_end();) {
    parse_item(scanner);
    scanner.skip(white_space);
    if (!scanner.accept(',')) continue;
    scanner.skip(white_space);
    if (scanner.at_end()) scanner.fail("expected more after `,'");
  }
}

void Selector::parse_item(Scanner& scanner) {
  if (scanner.accept('d')) {
    input_delimiter_ = take_delimiter(scanner);
    if (standalone_) output_delimiter_ = input_delimiter_;
  } else if (scanner.accept('D')) {
    if (standalone_) input_delimiter_ = take_delimiter(scanner);
    output_delimiter_ = take_delimiter(scanner);
  } else {
    if (scanner.at_one_of("cf")) naming_fields_ = scanner.take(1) == "f";
    scanner.skip_blanks();
    parse_range(scanner);
  }
}

void Selector::parse_range(Scanner& scanner) {
  const auto first = scanner.take_number();
  const auto last = scanner.accept('-') ? scanner.take_number() : first;
  if (!first && !last) {
    throw ScriptError("expected a range such as 2, 2-5, 2- or -5", scanner.position());
  }
  if (first == 0 || last == 0) scanner.fail("characters and fields are counted from 1");
  const std::size_t from = first.value_or(1) - 1;
  const std::size_t to = last.value_or(open_end) - 1;
  ranges_.push_back({naming_fields_, from > to, std::min(from, to), std::max(from, to)});
  if (naming_fields_) {
    // A second field shows that there is a delimiter.
    fields_needed_ = std::max({fields_needed_, ranges_.back().high + 1, std::size_t{2}});
  } else {
    selects_characters_ = true;
  }
}

void Selector::split(std::string_view line, std::pmr::vector<std::string_view>& fields) const {
  const std::string_view delimiter = input_delimiter_;
  for (fields.clear(); fields.size() < fields_needed_;) {
    const std::size_t end = splits_at_space_        ? line.find_first_of(white_space)
                            : delimiter.size() == 1 ? line.find(delimiter.front())
                                                    : line.find(delimiter);
    fields.push_back(line.substr(0, end));
    if (end == std::string_view::npos) return;
    if (splits_at_space_) {
      line.remove_prefix(std::min(line.find_first_not_of(white_space, end), line.size()));
    } else {
      line.remove_prefix(end + delimiter.size());
      while (folds_delimiters_ && line.starts_with(delimiter)) line.remove_prefix(delimiter.size());
    }
  }
}

std::string_view Selector::characters_of(std::string_view line, const Range& range) const {
  const std::size_t count = range.high - range.low + 1;
  if (encoding_ == text::Encoding::Bytes)
    return line.substr(std::min(range.low, line.size()), count);
  const char* const end = line.data() + line.size();
  const char* const first = text::advance(line.data(), end, range.low);
  return {first, text::advance(first, end, count)};
}

void Selector::append_reversed(std::string_view characters, Buffer& out) const {
  const char* const begin = characters.data();
  for (const char* end = begin + characters.size(); end != begin;) {
    const char* start = encoding_ == text::Encoding::Bytes ? end - 1 : text::step_back(begin, end);
    out.append({start, end});
    end = start;
  }
}

bool Selector::apply(std::string_view line, std::pmr::vector<std::string_view>& fields,
                     Buffer& out) const {
  split(line, fields);
  if (fields.size() == 1) {
    if (drops_undelimited_) return false;
    if (standalone_) fields.clear();
    if (standalone_ && !selects_characters_) out.append(line);
  }
  const Range* previous = nullptr;
  const auto start_piece = [&](const Range& range) {
    if (previous != nullptr && (previous->of_fields || range.of_fields)) {
      out.append(output_delimiter_);
    }
    previous = &range;
  };
  for (const Range& range : ranges_) {
    if (range.of_fields) {
      const std::size_t end = std::min(range.high + 1, fields.size());
      for (std::size_t i = range.low; i < end; ++i) {
        start_piece(range);
        out.append(fields[range.reversed ? end - 1 - (i - range.low) : i]);
      }
    } else if (const std::string_view characters = characters_of(line, range);
               !characters.empty()) {
      start_piece(range);
      range.reversed ? append_reversed(characters, out) : out.append(characters);
    }
  }
  return true;
}

}  // namespace hawk::sed
