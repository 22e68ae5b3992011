#include "records/field_widths.hpp"

#include <cerrno>
#include <charconv>
#include <limits>
#include <string>

#include "io/error.hpp"
#include "text/quoted.hpp"

namespace hawk::records {
namespace {

constexpr std::string_view blanks = " \t\n";

bool parse_count(std::string_view text, std::uint32_t& count) {
  if (text.starts_with('+')) text.remove_prefix(1);
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  return error == std::errc() && stop == text.data() + text.size();
}

}  // namespace

std::vector<FieldWidth> parse_field_widths(std::string_view text) {
  std::vector<FieldWidth> widths;
  for (std::size_t at = text.find_first_not_of(blanks); at != std::string_view::npos;) {
    const std::string_view item = text.substr(at, text.find_first_of(blanks, at) - at);
    at = text.find_first_not_of(blanks, at + item.size());
    const std::size_t colon = item.find(':');
    const std::string_view width = colon == std::string_view::npos ? item : item.substr(colon + 1);
    FieldWidth field{0, std::numeric_limits<std::uint32_t>::max()};
    if ((colon != std::string_view::npos && !parse_count(item.substr(0, colon), field.skip)) ||
        (width == "*" ? at != std::string_view::npos
                      : !parse_count(width, field.width) || field.width == 0)) {
      throw io::Error("item " + std::to_string(widths.size() + 1) + " of FIELDWIDTHS, " +
                          text::quoted(item) + ", is not a positive width, skip:width or a final *",
                      EINVAL);
    }
    widths.push_back(field);
  }
  return widths;
}

}  // namespace hawk::records
