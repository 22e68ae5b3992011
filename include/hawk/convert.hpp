// How C++ types cross into a script and back. Part of <hawk/hawk.hpp>.
//
// For a type of your own, specialise Convert with either or both of
//   static T from(const Value& value);
//   static Value to(Runtime& runtime, const T& object);
#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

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

// The elements of an array, or of a map; in the order of the keys if those are 1 to n.
inline std::vector<Value> elements_of(const Value& container) {
  std::vector<Value> elements;
  const std::size_t count = container.size();
  elements.reserve(count);
  if (container.type() == Type::Map) {
    for (std::size_t key = 1; key <= count && container.contains(key); ++key) {
      elements.push_back(container.get(key));
    }
    if (elements.size() == count) return elements;
    elements.clear();
  }
  for (auto& item : container.items()) elements.push_back(std::move(item.second));
  return elements;
}

// These are apart from Convert, so that a host's own partial specialisation wins over them.
template <typename T>
struct Fallback {};

// An enumeration is its number.
template <typename Enum>
  requires std::is_enum_v<Enum>
struct Fallback<Enum> {
  using Number = std::conditional_t<std::is_signed_v<std::underlying_type_t<Enum>>, std::int64_t,
                                    std::uint64_t>;

  static Enum from(const Value& value) {
    const auto number = value.as<Number>();
    const auto narrowed = static_cast<std::underlying_type_t<Enum>>(number);
    if (static_cast<Number>(narrowed) != number)
      throw Error(value.string() + " does not fit the enumeration");
    return static_cast<Enum>(narrowed);
  }
  static Value to(Runtime& /*runtime*/, Enum object) { return static_cast<Number>(object); }
};

// A pair or a tuple is an array of just that many elements.
template <typename Tuple, typename... Members>
struct AsArray {
  static Tuple from(const Value& value) {
    const std::vector<Value> elements = elements_of(value);
    if (elements.size() != sizeof...(Members)) {
      throw Error("expected " + std::to_string(sizeof...(Members)) + " elements, not " +
                  std::to_string(elements.size()));
    }
    [[maybe_unused]] auto next = elements.begin();
    return Tuple{(next++)->template as<std::remove_cv_t<Members>>()...};
  }
  static Value to(Runtime& runtime, const Tuple& object) {
    Value array = runtime.make_array();
    std::int64_t index = 0;
    std::apply([&](const auto&... members) { (array.set(++index, runtime.make(members)), ...); },
               object);
    return array;
  }
};
template <typename First, typename Second>
struct Fallback<std::pair<First, Second>> : AsArray<std::pair<First, Second>, First, Second> {};
template <typename... Members>
struct Fallback<std::tuple<Members...>> : AsArray<std::tuple<Members...>, Members...> {};

// A script's function is called in its own Runtime. Nil gives an empty std::function.
template <typename Result, typename... Parameters>
struct Fallback<std::function<Result(Parameters...)>> {
  static std::function<Result(Parameters...)> from(const Value& value) {
    if (value.is_nil()) return {};
    if (value.type() != Type::Function) throw Error("expected a function");
    return [value](Parameters... arguments) -> Result {
      [[maybe_unused]] const Value result = value.runtime().call(value, arguments...);
      if constexpr (!std::is_void_v<Result>) return result.as<Result>();
    };
  }
};

}  // namespace detail

template <typename T>
struct Convert : detail::Fallback<T> {};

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
    for (const Value& element : detail::elements_of(value)) {
      items.insert(items.end(), element.as<typename Items::value_type>());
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
