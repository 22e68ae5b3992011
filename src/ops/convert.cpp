#include "ops/convert.hpp"

#include <string>

#include "ops/fault.hpp"
#include "text/unicode.hpp"
#include "value/container.hpp"

namespace hawk::ops {
namespace {

struct KindNames {
  std::string_view type;
  std::string_view description;
};

constexpr KindNames kind_names[] = {
    {"nil", "an unset value"}, {"int", "a number"},      {"flt", "a number"},
    {"bool", "a boolean"},     {"fun", "a function"},    {"nil", "an unset value"},
    {"map", "an array"},       {"array", "an array"},    {"str", "a string"},
    {"str", "a string"},       {"mbs", "a byte string"}, {"char", "a character"},
    {"bchar", "a byte"},       {"rex", "a regex"},
};

const KindNames& names_of(const Value& value) {
  return kind_names[static_cast<int>(value.is_undecided() ? value.settled().kind() : value.kind())];
}

[[noreturn]] void refuse(const Value& value, std::string_view use) {
  throw Fault("cannot use " + std::string(describe(value)) + " as " + std::string(use));
}

bool starts_with_blank(std::string_view text) {
  return !text.empty() &&
         text::is_in_ascii_class(static_cast<unsigned char>(text[0]), text::CharClass::Space);
}

// For a context that has another notation. With `whole`, only blanks may follow the number.
[[gnu::noinline]] std::optional<Number> parse_in_notation(const Context& context,
                                                          std::string_view text, bool whole) {
  std::string plain;
  if (context.locale.point_is_used()) text = plain = context.locale.with_plain_point(text);
  if (context.non_decimal_data) return text::parse_non_decimal(text, whole);
  return whole ? text::parse_whole(text) : text::parse_prefix(text);
}

}  // namespace

std::string_view type_name(const Value& value) { return names_of(value).type; }
std::string_view describe(const Value& value) { return names_of(value).description; }

Number convert_to_number(const Context& context, const Value& value) {
  if (value.is_text()) [[likely]] {
    if (!context.plain_numbers) [[unlikely]] {
      if (!context.blanks_before_numbers && starts_with_blank(value.text())) return {};
      if (context.cells != nullptr && value.kind() == Kind::Input) {
        if (const std::optional<Number> number = context.cells->spelled(value)) return *number;
        context.cells->misused(value, false);
      }
      if (context.other_notation) return *parse_in_notation(context, value.text(), false);
    }
    Spill spill;
    return text::parse_prefix_padded(padded_text(value, spill));
  }
  switch (value.kind()) {
    case Kind::Nil: return {};
    case Kind::Bool: return Number::of(value.as_integer());
    case Kind::Undecided: return to_number(context, value.settled());
    default:
      if (context.fawk) return {};
      refuse(value, "a number");
  }
}

std::optional<Number> spelled_input(const Context& context, const Value& text) {
  return context.other_notation ? parse_in_notation(context, text.text(), true)
                                : spelled_number(text);
}

std::optional<Number> numeric_value(const Context& context, const Value& value) {
  if (value.kind() == Kind::Input && context.numeric_input) {
    if (context.plain_numbers) [[likely]] {
      return spelled_number(value);
    }
    if (!context.blanks_before_numbers && starts_with_blank(value.text())) return std::nullopt;
    return context.cells != nullptr ? context.cells->spelled(value) : spelled_input(context, value);
  }
  if (value.is_text() || value.kind() == Kind::Function) return std::nullopt;
  return to_number(context, value);
}

bool convert_to_truth(const Context& context, const Value& value) {
  switch (value.kind()) {
    case Kind::Nil: return false;
    case Kind::Float: return value.as_float() != 0;
    case Kind::Integer:
    case Kind::Bool: return value.as_integer() != 0;
    case Kind::Function: return true;
    case Kind::Map:
      if (context.gawk) refuse(value, "a condition");
      [[fallthrough]];
    case Kind::Undecided:
    case Kind::Array: return context.fawk || value.container().size() != 0;
    default: break;
  }
  if (context.fawk) return to_double(context, value) != 0;
  const std::optional<Number> number = numeric_value(context, value);
  return number ? number->to_double() != 0 : value.size() != 0;
}

void append_converted(Buffer& out, const Value& value, const NumberFormat& format) {
  switch (value.kind()) {
    case Kind::Nil: break;
    case Kind::Integer:
    case Kind::Bool:
      out.commit(text::write_integer(out.room(text::integer_room), value.as_integer()));
      break;
    case Kind::Float: format.append(out, value.as_float()); break;
    case Kind::Function: out.append(value.callable().name); break;
    case Kind::Undecided: append_converted(out, value.settled(), format); break;
    default:
      if (format.append_container == nullptr) refuse(value, "a string");
      format.append_container(out, value, format);
  }
}

Value integer_text(value::Heap& heap, std::int64_t number) {
  std::array<char, text::integer_room> digits{};
  const char* end = text::write_integer(digits.data(), number);
  return Value::copy_of_padded(heap, {digits.data(), end}, Kind::String);
}

Value to_text(const Context& context, const Value& value) {
  if (value.is_text()) return value;
  if (value.is_integer()) return integer_text(context.heap, value.as_integer());
  if (value.is_nil()) return Value::inlined_words(0, 0, 0, Kind::String);
  Buffer converted(&context.heap);
  converted.room(0);
  append_converted(converted, value, context.conversion_format);
  return Value::copy_of_padded(context.heap, converted.view(), Kind::String);
}

Value convert_to_key(const Context& context, const Value& value) {
  if (value.is_float()) {
    const double real = value.as_float();
    if (text::is_in_integer_range(real) && text::prints_as_whole(real)) {
      return Value::integer(static_cast<std::int64_t>(real));
    }
  }
  if (!context.fawk) return to_text(context, value);
  if (!value.is_float() && !value.is_nil()) refuse(value, "a key");
  return value.is_nil() ? Value() : value;  // only this nil is sure to be all zero
}

}  // namespace hawk::ops
