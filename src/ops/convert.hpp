// A value as a number, as text, as a truth or as a key.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "ops/context.hpp"
#include "text/digits.hpp"
#include "text/number.hpp"

namespace hawk::ops {

using text::Number;

// The name that hawk::typename gives.
std::string_view type_name(const Value& value);
// The same with an article, for messages.
std::string_view describe(const Value& value);

Number convert_to_number(const Context& context, const Value& value);

inline Number to_number(const Context& context, const Value& value) {
  if (value.is_number()) return {value.is_integer(), value.body()};
  return convert_to_number(context, value);
}

inline double to_double(const Context& context, const Value& value) {
  return to_number(context, value).to_double();
}

// Toward zero, and as far as 64 bits go. NaN gives 0.
inline std::int64_t to_integer(Number number) {
  if (number.is_integer) return number.integer();
  const double real = number.real();
  if (text::is_in_integer_range(real)) return static_cast<std::int64_t>(real);
  return real > 0 ? INT64_MAX : real < 0 ? INT64_MIN : 0;
}

inline std::int64_t to_integer(const Context& context, const Value& value) {
  return to_integer(to_number(context, value));
}

inline Value from_number(Number number) {
  return number.is_integer ? Value::integer(number.integer()) : Value::real(number.real());
}

// Room to lay out inlined text with the padding that the other forms have.
using Spill = std::array<char, 32>;

[[gnu::always_inline]] inline std::string_view padded_text(const Value& text, Spill& spill) {
  if (!text.is_inlined()) return text.text();
  text.write_inlined(spill.data());
  return {spill.data(), text.size()};
}

// The number that a text spells with nothing but blanks around it.
[[gnu::always_inline]] inline std::optional<Number> spelled_number(const Value& text) {
  Spill spill;
  return text::parse_whole_padded(padded_text(text, spill));
}

// The same in the notation that the runtime has for input.
std::optional<Number> spelled_input(const Context& context, const Value& text);

// The value's number, if it is one or compares as one.
std::optional<Number> numeric_value(const Context& context, const Value& value);

bool convert_to_truth(const Context& context, const Value& value);

inline bool is_true(const Context& context, const Value& value) {
  return value.is_integer() ? value.as_integer() != 0 : convert_to_truth(context, value);
}

void append_converted(Buffer& out, const Value& value, const NumberFormat& format);

[[gnu::always_inline]] inline void append_text(Buffer& out, const Value& text) {
  if (text.is_inlined()) {
    char* end = out.room(Value::inline_capacity);
    text.write_inlined(end);
    out.commit(end + text.size());
  } else {
    out.append_padded(text.text());
  }
}

[[gnu::always_inline]] inline void append_value(Buffer& out, const Value& value,
                                                const NumberFormat& format) {
  if (value.is_text()) [[likely]] {
    append_text(out, value);
  } else {
    append_converted(out, value, format);
  }
}

Value integer_text(value::Heap& heap, std::int64_t number);
// Text stays what it is, borrowed too; anything else becomes a String.
Value to_text(const Context& context, const Value& value);

// Any value as text, without a copy when it is text already. The value must outlive this.
class AsText {
 public:
  AsText(const Context& context, const Value& value) : text_(&value) {
    if (!value.is_text()) [[unlikely]] {
      converted_ = to_text(context, value);
      text_ = &converted_;
    }
  }
  AsText(const AsText&) = delete;
  AsText& operator=(const AsText&) = delete;
  ~AsText() = default;

  const Value& operator*() const { return *text_; }
  const Value* operator->() const { return text_; }
  [[nodiscard]] std::string_view view() const { return text_->text(); }

  // The view, followed by 16 readable bytes.
  std::string_view padded() { return padded_text(*text_, spill_); }

 private:
  const Value* text_;
  Value converted_;
  Spill spill_;
};

// What a Map takes as the key for a value that is neither an Integer nor text.
Value convert_to_key(const Context& context, const Value& value);

}  // namespace hawk::ops
