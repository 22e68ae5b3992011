// Functions that the host adds, and how a C++ signature becomes one. Part of <hawk/hawk.hpp>.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

#include "hawk/convert.hpp"
#include "hawk/export.h"

namespace hawk {

namespace vm {
class NativeCall;
}

// One call of a native function. Indices count from 0, and a missing argument is nil.
class HAWK_API Call {
 public:
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call() = default;

  [[nodiscard]] std::size_t size() const noexcept;
  [[nodiscard]] Value operator[](std::size_t index) const;
  [[nodiscard]] double number(std::size_t index) const;
  [[nodiscard]] std::int64_t integer(std::size_t index) const;
  // Not a copy: it lasts until the function returns.
  [[nodiscard]] std::string_view text(std::size_t index);

  // Assigns to the caller's variable, element or field. Signature::outputs must name the argument.
  void set(std::size_t index, const Value& value);

  [[nodiscard]] Runtime& runtime() const noexcept;

 private:
  friend struct detail::Access;
  explicit Call(vm::NativeCall& call) noexcept : call_(call) {}

  vm::NativeCall& call_;
};

struct Signature {
  std::uint16_t fewest = 0;
  std::uint16_t most = UINT16_MAX;
  std::uint64_t outputs = 0;  // bit n is set if the function may set argument n
};

using NativeFunction = std::function<Value(Call& call)>;

namespace detail {

template <typename T>
inline constexpr bool is_optional = false;
template <typename T>
inline constexpr bool is_optional<std::optional<T>> = true;

// Holds the argument for one parameter during a call.
template <typename Parameter>
struct Argument {
  using Plain = std::remove_cvref_t<Parameter>;
  static constexpr bool counts = true;
  static constexpr bool required = !is_optional<Plain>;
  static constexpr bool output = std::same_as<Parameter, Plain&>;

  template <typename T>
  static T read(Call& call, std::size_t index) {
    if constexpr (std::floating_point<T>) {
      return static_cast<T>(call.number(index));
    } else if constexpr (std::integral<T> && !std::same_as<T, bool>) {
      const std::int64_t number = call.integer(index);
      return is_extreme(number) ? call[index].template as<T>() : narrow<T>(number);
    } else if constexpr (std::same_as<T, std::string_view> || std::same_as<T, std::string>) {
      return T(call.text(index));
    } else if constexpr (is_optional<T>) {
      return call[index].is_nil() ? T() : T(read<typename T::value_type>(call, index));
    } else {
      return call[index].template as<T>();
    }
  }

  Argument(Call& call, std::size_t index) : value(read<Plain>(call, index)) {}
  Parameter&& pass() { return static_cast<Parameter&&>(value); }
  void store(Call& call, std::size_t index) {
    if constexpr (output) {
      if (index < call.size()) call.set(index, call.runtime().make(value));
    }
  }

  Plain value;
};

template <>
struct Argument<const char*> : Argument<std::string> {
  using Argument<std::string>::Argument;
  [[nodiscard]] const char* pass() const { return value.c_str(); }
};

template <>
struct Argument<Runtime&> {
  static constexpr bool counts = false;
  static constexpr bool required = false;
  static constexpr bool output = false;

  Argument(Call& call, std::size_t /*index*/) : runtime(call.runtime()) {}
  Runtime& pass() { return runtime; }
  void store(Call& /*call*/, std::size_t /*index*/) {}

  Runtime& runtime;
};

template <typename Work>
Value result_of(Call& call, Work work) {
  if constexpr (std::is_void_v<decltype(work())>) {
    work();
    return {};
  } else if constexpr (std::convertible_to<decltype(work()), Value>) {
    return work();
  } else {
    return call.runtime().make(work());
  }
}

template <typename StandardFunction>
struct Binding;

template <typename Result, typename... Parameters>
struct Binding<std::function<Result(Parameters...)>> {
  // The script's argument for the parameter at `position`.
  static constexpr std::size_t index_of(std::size_t position) {
    constexpr bool counts[] = {Argument<Parameters>::counts..., false};
    std::size_t index = 0;
    for (std::size_t before = 0; before < position; ++before) index += counts[before] ? 1 : 0;
    return index;
  }

  static constexpr Signature signature() {
    constexpr bool required[] = {Argument<Parameters>::required..., false};
    constexpr bool output[] = {Argument<Parameters>::output..., false};
    Signature found{.most = static_cast<std::uint16_t>(index_of(sizeof...(Parameters)))};
    for (std::size_t position = 0; position != sizeof...(Parameters); ++position) {
      if (required[position]) found.fewest = static_cast<std::uint16_t>(index_of(position) + 1);
      if (output[position]) found.outputs |= std::uint64_t{1} << index_of(position);
    }
    return found;
  }

  template <std::size_t position>
  static constexpr std::size_t index = index_of(position);

  template <typename Function>
  static Value invoke(Function& function, Call& call) {
    return [&]<std::size_t... positions>(std::index_sequence<positions...>) {
      [[maybe_unused]] std::tuple<Argument<Parameters>...> arguments{
          Argument<Parameters>(call, index<positions>)...};
      Value result = result_of(call, [&]() -> decltype(auto) {
        return function(std::get<positions>(arguments).pass()...);
      });
      (std::get<positions>(arguments).store(call, index<positions>), ...);
      return result;
    }(std::index_sequence_for<Parameters...>());
  }
};

template <typename Result>
struct Binding<std::function<Result(Call&)>> {
  static constexpr Signature signature() { return {}; }

  template <typename Function>
  static Value invoke(Function& function, Call& call) {
    return result_of(call, [&]() -> decltype(auto) { return function(call); });
  }
};

}  // namespace detail
}  // namespace hawk
