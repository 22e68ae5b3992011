// sys::pack and unpack: values to and from the bytes of a binary record.
#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <optional>

#include "support/buffer.hpp"
#include "sys/tables.hpp"
#include "text/quoted.hpp"

namespace hawk::sys {
namespace {

constexpr std::size_t first_value = 2;    // the argument after the format
constexpr std::size_t most_outputs = 64;  // the bits of Native::outputs

enum class Type : std::uint8_t { Signed, Unsigned, Float, Character, String, Padding };

struct Field {
  Type type;
  std::size_t size;  // in bytes
  bool big_endian = false;
};

Field field_of(char letter, std::size_t count) {
  switch (letter) {
    case 'b': return {Type::Signed, 1};
    case 'B': return {Type::Unsigned, 1};
    case 'h': return {Type::Signed, 2};
    case 'H': return {Type::Unsigned, 2};
    case 'i': return {Type::Signed, 4};
    case 'I': return {Type::Unsigned, 4};
    case 'l':
    case 'q':
    case 'n': return {Type::Signed, 8};
    case 'L':
    case 'Q':
    case 'N': return {Type::Unsigned, 8};
    case 'f': return {Type::Float, 4};
    case 'd': return {Type::Float, 8};
    case 'c': return {Type::Character, 1};
    case 's':
    case 'p': return {Type::String, count};
    case 'x': return {Type::Padding, count};
    default: fail(EINVAL, "the format has an unknown letter " + text::quoted({&letter, 1}));
  }
}

// Calls visit(field, index of its argument). Padding has no argument.
template <typename Visit>
void for_each_field(const Call& call, Visit visit) {
  std::pmr::string format = call.name(1);
  std::erase_if(format, [](char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); });
  bool big_endian = false;  // value.hpp insists on a little-endian machine
  std::size_t index = first_value;
  for (const char *at = format.data(), *end = at + format.size(); at != end; ++at) {
    if (*at == '=' || *at == '<' || *at == '>' || *at == '!') {
      big_endian = *at == '>' || *at == '!';
      continue;
    }
    std::uint32_t count = 1;
    const auto [letter, error] = std::from_chars(at, end, count);
    if (error == std::errc::result_out_of_range) fail(EINVAL, "the format has too large a count");
    if ((at = letter) == end) fail(EINVAL, "the format ends with a count");
    Field field = field_of(*at, count);
    field.big_endian = big_endian;
    if (field.type == Type::Padding) {
      visit(field, index);
      continue;
    }
    for (std::uint32_t left = field.type == Type::String ? 1 : count; left > 0; --left) {
      if (!call.has(index)) throw Failure(rc_other, "the format needs more arguments");
      visit(field, index++);
    }
  }
}

std::size_t shift_of(const Field& field, std::size_t position) {
  return 8 * (field.big_endian ? field.size - 1 - position : position);
}

std::uint64_t bits_of(const Call& call, const Field& field, std::size_t index) {
  if (field.type == Type::Float) {
    const double real =
        call[index].is_float() ? call[index].as_float() : call.number(index).to_double();
    return field.size == 4 ? std::bit_cast<std::uint32_t>(static_cast<float>(real))
                           : std::bit_cast<std::uint64_t>(real);
  }
  const Value& value = call[index];
  if (value.kind() == Kind::ByteChar) return static_cast<unsigned char>(value.text()[0]);
  const ops::Number number = call.number(index);
  if (number.is_integer) return number.integer();
  if (!std::isfinite(number.real())) call.reject(index, "is not finite");
  const auto magnitude = static_cast<std::uint64_t>(std::fmod(std::fabs(number.real()), 0x1p64));
  return number.real() < 0 ? -magnitude : magnitude;
}

Value value_of(const Call& call, const Field& field, std::string_view bytes) {
  if (field.type == Type::Character) return call.string(bytes, Kind::ByteChar);
  if (field.type == Type::String) return call.string(bytes, Kind::Bytes);
  std::uint64_t bits = 0;
  for (std::size_t position = 0; position < field.size; ++position) {
    bits |= std::uint64_t{static_cast<unsigned char>(bytes[position])} << shift_of(field, position);
  }
  if (field.type == Type::Float) {
    return Value::real(field.size == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                                       : std::bit_cast<double>(bits));
  }
  if (field.type == Type::Unsigned) {
    return bits <= INT64_MAX ? Value::count(bits) : Value::real(static_cast<double>(bits));
  }
  const std::size_t unused = 64 - 8 * field.size;
  return Value::integer(static_cast<std::int64_t>(bits << unused) >> unused);
}

void pack(Call& call) {
  Buffer out(&call.context.heap);
  for_each_field(call, [&](const Field& field, std::size_t index) {
    if (field.type == Type::Padding) return out.fill('\0', field.size);
    if (field.type == Type::Character || field.type == Type::String) {
      const Value text = call.text(index);
      if (text.size() < field.size) call.reject(index, "is too short");
      return out.append(text.text().substr(0, field.size));
    }
    const std::uint64_t bits = bits_of(call, field, index);
    for (std::size_t position = 0; position < field.size; ++position) {
      out.push(static_cast<char>(bits >> shift_of(field, position)));
    }
  });
  call.store(0, call.string(out.empty() ? "" : out.view(), Kind::Bytes));
}

void unpack(Call& call) {
  const Value record = call.text(0);
  std::string_view rest = record.text();
  std::pmr::vector<Value> values(&call.context.heap);  // none is stored if a later one fails
  for_each_field(call, [&](const Field& field, std::size_t index) {
    if (rest.size() < field.size) call.reject(0, "is too short for the format");
    if (field.type != Type::Padding) {
      if (index >= most_outputs) fail(EINVAL, "one call sets at most 62 variables");
      values.push_back(value_of(call, field, rest.substr(0, field.size)));
    }
    rest.remove_prefix(field.size);
  });
  std::size_t index = first_value;
  for (Value& value : values) call.store(index++, std::move(value));
}

constexpr Native pack_natives[] = {
    row<pack>("pack", 2, vm::any_number, 0, argument_bit(0)),
    row<unpack>("unpack", 2, vm::any_number, 0, ~(argument_bit(0) | argument_bit(1))),
};

constexpr NativeConstant pack_constants[] = {
    {"SIZEOF_INT", sizeof(std::int64_t)},     {"SIZEOF_INTMAX", sizeof(std::intmax_t)},
    {"SIZEOF_INTPTR", sizeof(std::intptr_t)}, {"SIZEOF_FLT", sizeof(double)},
    {"SIZEOF_FLTBAS", sizeof(double)},        {"SIZEOF_FLTMAX", sizeof(double)},
};

}  // namespace

constinit const Module pack_table{"sys", pack_natives, pack_constants};

}  // namespace hawk::sys
