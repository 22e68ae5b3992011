// Finds one text in another by whole characters, in time linear in both. A search by bytes is
// quicker; this one can also ignore case, find the last place, and tell a stray byte from the same
// byte inside a character.
#pragma once

#include <cstddef>
#include <memory_resource>
#include <string_view>

#include "text/utf8.hpp"

namespace hawk::text {

struct Search {
  Encoding encoding = Encoding::Utf8;
  bool ignore_case = false;
  bool last = false;
  std::pmr::memory_resource* memory = std::pmr::new_delete_resource();  // for a long needle
};

// The search by bytes, which takes no time to set up. The offset, or npos.
std::size_t find_bytes(std::string_view text, std::string_view needle);

// The offset in bytes, or npos.
std::size_t find_characters(std::string_view text, std::string_view needle, const Search& search);

}  // namespace hawk::text
