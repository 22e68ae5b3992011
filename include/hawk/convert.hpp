// How C++ types cross into a script and back. Part of <hawk/hawk.hpp>.
//
// For a type of your own, specialise Convert with either or both of
//   static T from(const Value& value);
//   static Value to(Runtime& runtime, const T& object);
#pragma once

#include <concepts>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <utility>

#include "hawk/runtime.hpp"
#include "hawk/value.hpp"

namespace hawk {

namespace detail {

template <typename T>
concept Sequence = requires(const T& items) {
  typename T::value_type;
  items.begin() != items.end();
};

template <typename T>
concept Mapping = Sequence<T> && requires { typename T::mapped_type; };

template <std::integral Integer>
[[noreturn]] void refuse_as(const std::string& number) {
  throw Error(number + " is outside the range " +
              std::to_string(std::numeric_limits<Integer>::min()) + " to " +
              std::to_string(std::numeric_limits<Integer>::max()));
}

template <std::integral Integer>
Integer narrow(std::int64_t number) {
  if (!std::in_range<Integer>(number)) refuse_as<Integer>(std::to_string(number));
  return static_cast<Integer>(number);
}

// What integer() gives for a number beyond its range.
constexpr bool is_extreme(std::int64_t number) {
  return number == INT64_MAX || number == INT64_MIN;
}

}  // namespace detail

template <>
struct Convert<Value> {
  static Value from(const Value& value) { return value; }
};

template <>
struct Convert<bool> {
  static bool from(const Value& value) { return value.truth(); }
};

// A fraction is dropped, and a number that does not fit is an error.
template <std::integral Integer>
struct Convert<Integer> {
  static Integer from(const Value& value) {
    const std::int64_t number = value.integer();
    if (detail::is_extreme(number)) {
      const double real = value.number();
      // As a double, the largest integer itself is 2^63.
      if (real < -0x1p63 || real > 0x1p63 || (real == 0x1p63 && value.type() == Type::Float)) {
        const bool fits = std::in_range<Integer>(UINT64_MAX) && real > 0 && real < 0x1p64;
        if (!fits) detail::refuse_as<Integer>(value.string());
        return static_cast<Integer>(real);
      }
    }
    return detail::narrow<Integer>(number);
  }
};

template <std::floating_point Real>
struct Convert<Real> {
  static Real from(const Value& value) { return static_cast<Real>(value.number()); }
};

template <>
struct Convert<std::string> {
  static std::string from(const Value& value) { return value.string(); }
};

// Nothing is nil.
template <typename T>
struct Convert<std::optional<T>> {
  static std::optional<T> from(const Value& value) {
    if (value.is_nil()) return std::nullopt;
    return value.as<T>();
  }
  static Value to(Runtime& runtime, const std::optional<T>& object) {
    return object ? runtime.make(*object) : Value();
  }
};

// std::vector and its like are arrays indexed from 1.
template <detail::Sequence Items>
struct Convert<Items> {
  static Items from(const Value& value) {
    Items items;
    for (const auto& item : value.items()) {
      items.insert(items.end(), item.second.as<typename Items::value_type>());
    }
    return items;
  }
  static Value to(Runtime& runtime, const Items& items) {
    Value array = runtime.make_array();
    std::int64_t index = 0;
    for (const auto& item : items) array.set(++index, runtime.make(item));
    return array;
  }
};

// std::map and its like are maps.
template <detail::Mapping Items>
struct Convert<Items> {
  static Items from(const Value& value) {
    Items items;
    for (const auto& item : value.items()) {
      items.emplace(item.first.as<typename Items::key_type>(),
                    item.second.as<typename Items::mapped_type>());
    }
    return items;
  }
  static Value to(Runtime& runtime, const Items& items) {
    Value map = runtime.make_map();
    for (const auto& [key, item] : items) map.set(runtime.make(key), runtime.make(item));
    return map;
  }
};

}  // namespace hawk
