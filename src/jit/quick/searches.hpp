// Finding an element of a map or array, for the quick cases in elements.cpp.
#pragma once

#include <optional>
#include <utility>

#include "jit/translation.hpp"

namespace hawk::jit::quick {

inline constexpr std::uint8_t hole_tag = Value::tag_of(Kind::Nil, Value::ascii_flag);

enum class Missing : bool { IsNull, IsMade };

bool can_find(const Translation& t);

// Leaves the address of the element in rax; with IsMade, it may be a hole. `also` is one more
// guard.
void find_element(Translation& t, Missing missing,
                  std::optional<std::pair<Input, Types>> also = {});

}  // namespace hawk::jit::quick
