// A script's value in the host's hands. Part of <hawk/hawk.hpp>.
//
// Numbers and text are copies, and belong to no Runtime. A map, an array or a function is shared
// with the Runtime that made it: use it on that Runtime's thread, and pass it to no other. It stays
// valid after that Runtime is reset or destroyed.
#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "hawk/error.hpp"
#include "hawk/export.h"

namespace hawk {

class Runtime;

namespace detail {
struct Held;
}

// Later releases may add types at the end.
enum class Type : std::uint8_t { Nil, Integer, Float, String, Bytes, Map, Array, Function };

// How a C++ type crosses into a script and back: see <hawk/convert.hpp>.
template <typename T>
struct Convert;

class HAWK_API Value {
 public:
  Value() noexcept = default;
  template <std::integral Integer>
    requires(!std::same_as<Integer, bool>)
  Value(Integer number) noexcept : type_(Type::Integer), bits_(static_cast<std::uint64_t>(number)) {
    if (std::unsigned_integral<Integer> && bits_ > INT64_MAX) *this = static_cast<double>(number);
  }
  // An Integer to the host, and @true or @false to a script.
  template <std::same_as<bool> Boolean>
  Value(Boolean truth) noexcept : type_(boolean), bits_(truth ? 1 : 0) {}
  template <std::floating_point Real>
  Value(Real number) noexcept
      : type_(Type::Float), bits_(std::bit_cast<std::uint64_t>(static_cast<double>(number))) {}
  Value(std::string_view text);
  Value(const std::string& text) : Value(std::string_view(text)) {}
  // A null pointer gives nil.
  Value(const char* text) : Value(text != nullptr ? Value(std::string_view(text)) : Value()) {}
  Value(char character) : Value(std::string_view(&character, 1)) {}

  static Value bytes(std::string_view bytes);
  // A string that compares as a number if it looks like one, as a field does.
  static Value input(std::string_view text);

  Value(const Value& other) noexcept : type_(other.type_), bits_(other.bits_) {
    if (is_held()) retain();
  }
  Value(Value&& other) noexcept
      : type_(std::exchange(other.type_, Type::Nil)), bits_(std::exchange(other.bits_, 0)) {}
  Value& operator=(Value other) noexcept {
    std::swap(type_, other.type_);
    std::swap(bits_, other.bits_);
    return *this;
  }
  ~Value() {
    if (is_held()) release();
  }

  [[nodiscard]] Type type() const noexcept { return type_ == boolean ? Type::Integer : type_; }
  [[nodiscard]] bool is_nil() const noexcept { return type_ == Type::Nil; }

  // These convert as a script would, and throw for a map, an array or a function.
  [[nodiscard]] double number() const {
    if (type_ == Type::Integer) return static_cast<double>(static_cast<std::int64_t>(bits_));
    return type_ == Type::Float ? std::bit_cast<double>(bits_) : converted_number();
  }
  [[nodiscard]] std::int64_t integer() const {
    return type_ == Type::Integer ? static_cast<std::int64_t>(bits_) : converted_integer();
  }
  [[nodiscard]] bool truth() const;
  [[nodiscard]] std::string string() const;  // a fraction is written with "%.6g"

  template <typename T>
  [[nodiscard]] T as() const {
    constexpr bool known = requires { Convert<T>::from(*this); };
    static_assert(known,
                  "hawk cannot read this type from a script: specialise hawk::Convert with from()");
    if constexpr (known) {
      return Convert<T>::from(*this);
    } else {
      std::terminate();
    }
  }

  // The Runtime of a map, an array or a function. Throws once that has been reset or destroyed.
  [[nodiscard]] Runtime& runtime() const;

  // For a map or an array. Nil reads as an empty one; all else throws.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] bool contains(const Value& key) const;
  [[nodiscard]] Value get(const Value& key) const;  // nil if it is missing; creates nothing
  // Keys and elements, in the order of for-in.
  [[nodiscard]] std::vector<std::pair<Value, Value>> items() const;
  void set(const Value& key, const Value& element) const;
  void erase(const Value& key) const;

 private:
  friend struct detail::Access;

  // Only a host makes one: a host that was built before it existed would take it for a pointer.
  static constexpr Type boolean{0x80};

  [[nodiscard]] bool is_held() const noexcept { return type_ >= Type::String && type_ < boolean; }
  void retain() const noexcept;
  void release() noexcept;
  [[nodiscard]] double converted_number() const;
  [[nodiscard]] std::int64_t converted_integer() const;

  Type type_ = Type::Nil;
  std::uint64_t bits_ = 0;  // the number, or the address of a detail::Held
};

}  // namespace hawk
