// printf: any format takes any values, and a conversion that C defines gives what C's printf gives.
#include "text/format.hpp"

#include <cmath>
#include <cstring>

#include "target.hpp"

namespace hawk::fuzz {
namespace {

template <typename Number>
std::string c_format(const text::Spec& spec, const char* length, Number number) {
  std::string format = "%";
  if (spec.positive_sign != 0) format += spec.positive_sign;
  if (spec.left_align) format += '-';
  if (spec.zero_pad) format += '0';
  if (spec.alternate) format += '#';
  format += std::string("*.*") + length + spec.verb;
  char out[4096];
  const int size =
      std::snprintf(out, sizeof out, format.c_str(), spec.width, spec.precision, number);
  return {out, static_cast<std::size_t>(size)};
}

void compare_with_c(const text::Spec& spec, std::int64_t integer, double real) {
  if (spec.width > 2000 || spec.precision > 2000 || spec.verb == 0) return;
  Buffer out(std::pmr::new_delete_resource());
  if (std::strchr("diouxX", spec.verb) != nullptr) {
    text::append_integer(out, spec, integer);
    require(out.view() == c_format(spec, "ll", static_cast<long long>(integer)));
  } else if (std::strchr("eEfFgGaA", spec.verb) != nullptr && std::isfinite(real)) {
    text::append_float(out, spec, real);
    require(out.view() == c_format(spec, "", real));
  }
}

}  // namespace

void format(Input input) {
  static const auto compile = [](bool utf8) {
    return Compiler({.utf8 = utf8}).compile(R"(
      function apply(format, a, b, c) { return sprintf(format, a, b, c, a, b, c) }
      function convert(format, x) { CONVFMT = OFMT = format; print x, x "" })");
  };
  static const Program programs[] = {compile(true), compile(false)};
  const Program& program = programs[input.choose(2)];
  const unsigned order = input.choose(5);
  const std::string_view source = input.part();
  const std::int64_t integer = std::strtoll(std::string(input.part()).c_str(), nullptr, 0);
  const double real = std::strtod(std::string(input.part()).c_str(), nullptr);
  const std::string_view word = input.rest();

  const Value values[] = {integer, real, Value::input(word), Value::bytes(word), Value()};
  confined("", 1, [&](RuntimeOptions& options) {
    options.time_limit = 0;
    options.memory_limit = 1 << 20;
    Runtime runtime(program, options);
    runtime.call("apply", source, values[order], values[(order + 1) % 5], values[(order + 2) % 5]);
    runtime.call("convert", source, real);
    return 0;
  });

  try {
    const text::Format parsed(source);
    for (const text::Piece& piece : parsed.pieces()) compare_with_c(piece.spec, integer, real);
  } catch (const text::FormatError&) {
    require(source.find('%') != std::string_view::npos);
  }
}

}  // namespace hawk::fuzz
