// What the rules for trimming fields count as white space, in every locale.
#pragma once

namespace hawk::records {

constexpr bool is_white_space(char32_t code) {
  return code == ' ' || (code >= '\t' && code <= '\r');
}

}  // namespace hawk::records
