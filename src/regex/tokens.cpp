#include "regex/tokens.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

#include "regex/regex.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace hawk::regex {
namespace {

using Tokens = std::pmr::vector<Token>;

void add_code_point(char32_t code, std::uint32_t offset, Tokens& tokens) {
  if (code > text::max_code_point || text::is_surrogate(code)) {
    throw SyntaxError("invalid Unicode escape", offset);
  }
  std::array<char, text::max_encoded_size> bytes{};
  for (const char byte : std::string_view(bytes.data(), text::encode(bytes.data(), code))) {
    tokens.push_back({static_cast<std::uint8_t>(byte), offset, Token::Kind::Literal});
  }
}

// In /C:\ubuntu/ the few letters that are digits only begin a word.
bool begins_word(std::string_view rest, std::size_t most_digits) {
  const auto is_letter = [&](std::size_t at) {
    return at < rest.size() &&
           text::is_in_ascii_class(static_cast<unsigned char>(rest[at]), text::CharClass::Alpha);
  };
  const std::size_t digits = rest.find_first_not_of("0123456789abcdefABCDEF");
  return digits < most_digits && is_letter(0) && is_letter(digits);
}

// Consumes what follows the backslash at `offset`.
void add_escape(std::string_view& rest, std::uint32_t offset, const Options& options,
                Tokens& tokens) {
  const auto add = [&](unsigned byte, Token::Kind kind) {
    tokens.push_back({byte & 0xFF, offset, kind});
  };
  if (rest.empty()) throw SyntaxError("trailing backslash", offset);
  if (const auto byte = take_number(rest, 8, 3)) return add(*byte, Token::Kind::Plain);
  const char letter = rest.front();
  rest.remove_prefix(1);
  if (letter == 'x') {
    if (const auto byte = take_number(rest, 16, 2)) return add(*byte, Token::Kind::Plain);
  } else if ((letter == 'u' || letter == 'U') && options.unicode_escapes) {
    const std::size_t most = letter == 'u' ? 4 : 8;
    const auto code = begins_word(rest, most) ? std::nullopt : take_number(rest, 16, most);
    if (code) return add_code_point(*code, offset, tokens);
  }
  const std::size_t control = std::string_view("abtnvfr").find(letter);
  if (control != std::string_view::npos) return add('\a' + control, Token::Kind::Literal);
  add(static_cast<std::uint8_t>(letter), Token::Kind::Escaped);
}

}  // namespace

std::optional<std::uint32_t> take_number(std::string_view& rest, int base, std::size_t max_digits) {
  std::uint32_t value = 0;
  const char* end = rest.data() + std::min(rest.size(), max_digits);
  const char* stop = std::from_chars(rest.data(), end, value, base).ptr;
  if (stop == rest.data()) return std::nullopt;
  rest.remove_prefix(static_cast<std::size_t>(stop - rest.data()));
  return value;
}

void join_utf8(Tokens& tokens) {
  std::size_t kept = 0;
  for (std::size_t at = 0; at < tokens.size();) {
    Token token = tokens[at];
    std::size_t size = 1;
    if (token.code >= 0x80) {
      std::array<char, text::max_encoded_size> bytes{};
      for (std::size_t i = 0; i < bytes.size() && at + i < tokens.size(); ++i) {
        bytes[i] = static_cast<char>(tokens[at + i].code);
      }
      const text::Decoded decoded = text::decode({bytes.data(), bytes.size()});
      token.code = decoded.code;
      size = decoded.size;
    }
    tokens[kept++] = token;
    at += size;
  }
  tokens.resize(kept);
}

Tokens tokenize(std::string_view source, const Options& options,
                std::pmr::memory_resource* memory) {
  Tokens tokens(memory);
  tokens.reserve(source.size() + 1);
  for (std::string_view rest = source; !rest.empty();) {
    const auto offset = static_cast<std::uint32_t>(source.size() - rest.size());
    const auto byte = static_cast<std::uint8_t>(rest.front());
    rest.remove_prefix(1);
    if (byte == '\\') {
      add_escape(rest, offset, options, tokens);
    } else {
      tokens.push_back({byte, offset, Token::Kind::Plain});
    }
  }
  if (options.utf8) join_utf8(tokens);
  tokens.push_back({0, static_cast<std::uint32_t>(source.size()), Token::Kind::End});
  return tokens;
}

}  // namespace hawk::regex
