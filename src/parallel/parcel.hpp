// A value as bytes, for passing it from one runtime's heap to another's. Two values that no program
// can tell apart have the same bytes, so a guess is checked by comparing parcels.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "value/value.hpp"

namespace hawk::parallel {

using Parcel = std::string;

// Nothing if the value is large, or if a copy would lose what it shares with another.
[[nodiscard]] std::optional<Parcel> pack(const value::Value& value);
[[nodiscard]] value::Value unpack(value::Heap& heap, std::string_view parcel);

}  // namespace hawk::parallel
