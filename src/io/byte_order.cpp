#include "io/byte_order.hpp"

#include <cerrno>
#include <string>
#include <utility>

#include "io/error.hpp"

namespace hawk::io {
namespace {

Codepage known_codepage(std::string_view name) {
  std::optional<Codepage> codepage = Codepage::find(name);
  if (!codepage)
    throw InputError("cannot convert " + std::string(name) + Codepage::why_missing(), EINVAL);
  return *std::move(codepage);
}

std::string_view encoding_of_own_mark(const Codepage& codepage) {
  Buffer sample;
  codepage.encode("a", sample);
  return marked_encoding(sample.view());
}

}  // namespace

std::string_view marked_encoding(std::string_view start) {
  using namespace std::string_view_literals;
  if (start.starts_with("\xFF\xFE\0\0"sv)) return "utf-32le";
  if (start.starts_with("\0\0\xFE\xFF"sv)) return "utf-32be";
  if (start.starts_with("\xFF\xFE")) return "utf-16le";
  return start.starts_with("\xFE\xFF") ? "utf-16be" : "";
}

std::optional<Codepage> wide_encoding(std::string_view start) {
  std::string_view encoding = marked_encoding(start);
  if (encoding.empty() && start.size() >= 4) {
    // Without a mark, UTF-16 shows in the zero bytes of Latin letters.
    const auto zero = [&](std::size_t index) { return start[index] == '\0'; };
    if (!zero(0) && zero(1) && !zero(2) && zero(3)) encoding = "utf-16le";
    if (zero(0) && !zero(1) && zero(2) && !zero(3)) encoding = "utf-16be";
  }
  return encoding.empty() ? std::nullopt : std::optional(known_codepage(encoding));
}

bool has_own_mark(const Codepage& codepage) { return !encoding_of_own_mark(codepage).empty(); }

Codepage continuing(const Codepage& codepage, std::string_view start) {
  const std::string_view own = encoding_of_own_mark(codepage);
  if (own.empty()) return codepage;
  const std::string_view family = own.substr(0, own.size() - 2);
  const std::string_view found = marked_encoding(start);
  return known_codepage(found.starts_with(family) ? found : own);
}

}  // namespace hawk::io
