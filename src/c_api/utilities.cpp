// <hawk/c/utilities.h>.
#include <algorithm>
#include <array>
#include <charconv>
#include <climits>
#include <cstring>
#include <string_view>
#include <utility>

#include "hawk.h"

namespace hawk::api {
namespace {

struct IntegerLayout {
  int base;
  int precision;
  char fill;
  const char* prefix;
};

int write_integer(char* buffer, int size, bool negative, std::uintmax_t magnitude,
                  const IntegerLayout& layout) {
  if (layout.base < 2 || layout.base > 36) return -1;
  std::array<char, sizeof magnitude * CHAR_BIT> room{};
  const std::string_view digits(
      room.data(),
      std::to_chars(room.data(), room.data() + room.size(), magnitude, layout.base).ptr);
  const std::string_view prefix = layout.prefix != nullptr ? layout.prefix : "";
  const auto beyond = [](std::size_t whole, std::size_t part) {
    return whole - std::min(whole, part);
  };
  const std::size_t zeros = beyond(std::max(layout.precision, 0), digits.size());
  const std::size_t length = (negative ? 1 : 0) + prefix.size() + zeros + digits.size();
  if (size <= 0) return -static_cast<int>(std::min<std::size_t>(length + 1, INT_MAX));

  char* out = buffer;
  const auto left = [&] { return static_cast<std::size_t>(buffer + size - 1 - out); };
  const auto repeat = [&](char byte, std::size_t count) {
    out = std::fill_n(out, std::min(count, left()), byte);
  };
  if (layout.fill != 0) repeat(layout.fill, beyond(left(), length));
  repeat('-', negative ? 1 : 0);
  out += prefix.copy(out, left());
  repeat('0', zeros);
  out += digits.copy(out, left());
  *out = '\0';
  return static_cast<int>(out - buffer);
}

// Takes the next word as the option's value, unless it has one.
hawk_bci_t with_value(int argc, char* const* argv, hawk_bcli_t& cli) {
  if (cli.arg == nullptr && cli.ind < argc) cli.arg = argv[cli.ind++];
  return cli.arg != nullptr ? cli.opt : ':';
}

hawk_bci_t long_option(int argc, char* const* argv, hawk_bcli_t& cli) {
  char* const word = argv[cli.ind++] + 2;
  const std::string_view name(word, std::strcspn(word, "="));
  if (word[name.size()] == '=') cli.arg = word + name.size() + 1;
  cli.lngopt = word;
  cli.opt = '?';
  for (const hawk_bcli_lng_t* known = cli.lng; known != nullptr && known->str != nullptr; ++known) {
    const bool takes_value = known->str[0] == ':';
    const char* const known_name = known->str + (takes_value ? 1 : 0);
    if (name != known_name) continue;
    cli.lngopt = known_name;
    cli.opt = known->val;
    return takes_value ? with_value(argc, argv, cli) : cli.arg != nullptr ? ':' : cli.opt;
  }
  return '?';
}

hawk_bci_t short_option(int argc, char* const* argv, hawk_bcli_t& cli) {
  cli.opt = static_cast<unsigned char>(*cli.cur++);
  const char* known =
      cli.opt != ':' && cli.str != nullptr ? std::strchr(cli.str, cli.opt) : nullptr;
  const bool takes_value = known != nullptr && known[1] == ':';
  if (takes_value && *cli.cur != '\0') cli.arg = cli.cur;
  if (takes_value || *cli.cur == '\0') {
    cli.cur = nullptr;
    ++cli.ind;
  }
  return takes_value ? with_value(argc, argv, cli) : known != nullptr ? cli.opt : '?';
}

}  // namespace
}  // namespace hawk::api

using namespace hawk::api;

int hawk_comp_bcstr(const hawk_bch_t* left, const hawk_bch_t* right, int ignorecase) {
  const auto code = [&](char byte) {
    const int plain = static_cast<unsigned char>(byte);
    return ignorecase != 0 && plain >= 'A' && plain <= 'Z' ? plain | ' ' : plain;
  };
  for (; code(*left) == code(*right); ++left, ++right) {
    if (*left == '\0') return 0;
  }
  return code(*left) < code(*right) ? -1 : 1;
}

hawk_oow_t hawk_copy_bcstr(hawk_bch_t* to, hawk_oow_t size, const hawk_bch_t* from) {
  if (size == 0) return 0;
  const std::size_t length = std::string_view(from).copy(to, size - 1);
  to[length] = '\0';
  return length;
}

int hawk_fmt_intmax_to_bcstr(hawk_bch_t* buf, int size, hawk_intmax_t value, int base,
                             int precision, hawk_bch_t fill, const hawk_bch_t* prefix) {
  const auto bits = static_cast<std::uintmax_t>(value);
  return write_integer(buf, size, value < 0, value < 0 ? 0 - bits : bits,
                       {base, precision, fill, prefix});
}

int hawk_fmt_uintmax_to_bcstr(hawk_bch_t* buf, int size, hawk_uintmax_t value, int base,
                              int precision, hawk_bch_t fill, const hawk_bch_t* prefix) {
  return write_integer(buf, size, false, value, {base, precision, fill, prefix});
}

hawk_bci_t hawk_get_bcli(int argc, hawk_bch_t* const* argv, hawk_bcli_t* cli) {
  cli->arg = nullptr;
  cli->lngopt = nullptr;
  cli->ind = std::max(cli->ind, 1);
  if (cli->cur == nullptr) {
    const std::string_view word = cli->ind < argc ? argv[cli->ind] : "";
    if (word == "--") ++cli->ind;
    if (word == "--" || word.size() < 2 || word[0] != '-') return HAWK_BCI_EOF;
    if (word[1] == '-') return long_option(argc, argv, *cli);
    cli->cur = argv[cli->ind] + 1;
  }
  return short_option(argc, argv, *cli);
}
