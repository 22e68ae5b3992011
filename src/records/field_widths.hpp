// gawk's FIELDWIDTHS: blank-separated widths in characters. `skip:width` passes over some first,
// and a last width of `*` takes the rest.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace hawk::records {

struct FieldWidth {
  std::uint32_t skip;
  std::uint32_t width;
};

// Throws Error, with a message that names FIELDWIDTHS and the faulty item.
[[nodiscard]] std::vector<FieldWidth> parse_field_widths(std::string_view text);

}  // namespace hawk::records
