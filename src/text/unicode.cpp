#include "text/unicode.hpp"

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cwctype>
#include <new>

namespace hawk::text {
namespace {

// In the order of CharClass.
constexpr std::array<const char*, 12> class_names = {"alnum", "alpha", "blank", "cntrl",
                                                     "digit", "graph", "lower", "print",
                                                     "punct", "space", "upper", "xdigit"};

// The locale is never freed: other threads may still be using it while the process exits.
struct UnicodeTables {
  locale_t locale;
  std::array<wctype_t, class_names.size()> classes{};

  UnicodeTables() {
    errno = 0;
    locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    // A passing shortage must not leave the process without letters for good.
    if (locale == nullptr && errno == ENOMEM) throw std::bad_alloc();
    if (locale == nullptr) return;
    std::ranges::transform(class_names, classes.begin(),
                           [this](const char* name) { return wctype_l(name, locale); });
  }
};

// Null when nothing is known of `code`.
const UnicodeTables* tables_for(char32_t code) {
  if (is_stray_byte(code)) return nullptr;
  static const UnicodeTables tables;
  return tables.locale != nullptr ? &tables : nullptr;
}

// `first` is the first of the 26 letters that change.
template <std::uint8_t first, std::uint64_t (*MapWord)(std::uint64_t),
          char32_t (*MapCode)(char32_t)>
void append_mapped(Buffer& out, std::string_view text, Encoding encoding) {
  const char* at = text.data();
  const char* const end = at + text.size();
  const std::uint64_t wide = encoding == Encoding::Utf8 ? high_bits : 0;
  char* to = out.room(text.size() + max_encoded_size);
  const auto map_sixteen = [&](std::ptrdiff_t offset) {
    const Sixteen bytes = load_sixteen(at + offset);
    const Sixteen mapped = bytes ^ (std::bit_cast<Sixteen>(bytes - first < 26) & 0x20);
    std::memcpy(to + offset, &mapped, sizeof mapped);
    return ((words_of(bytes)[0] | words_of(bytes)[1]) & wide) == 0;
  };
  for (; end - at >= 16 && map_sixteen(0); at += 16) to += 16;
  // So far all was ASCII, so the last sixteen bytes may overlap it.
  if (text.size() >= 16 && end - at < 16 && map_sixteen(end - at - 16)) {
    return out.commit(to + (end - at));
  }
  while (at != end) {
    const std::size_t count = std::min<std::size_t>(end - at, word_size);
    const std::uint64_t word = count == word_size ? load_word(at) : load_bytes(at, count);
    store_word(to, MapWord(word));
    const std::size_t narrow = std::min(count, first_marked_byte(word & wide));
    at += narrow;
    to += narrow;
    if (narrow == count) continue;
    const Decoded character = decode(at, end);
    out.commit(encode(to, MapCode(character.code)));
    at += character.size;
    to = out.room(static_cast<std::size_t>(end - at) + max_encoded_size);
  }
  out.commit(to);
}

// Yields the bytes that append_lower would write, then -1.
class LowerCaseBytes {
 public:
  LowerCaseBytes(std::string_view text, Encoding encoding) : rest_(text), encoding_(encoding) {}

  int next() {
    if (used_ == size_) {
      if (rest_.empty()) return -1;
      const char32_t code = take_character(rest_, encoding_, true);
      if (code < 0x80 || encoding_ == Encoding::Bytes) return static_cast<int>(code);
      size_ = encode(bytes_, code) - bytes_;
      used_ = 0;
    }
    return static_cast<unsigned char>(bytes_[used_++]);
  }

 private:
  std::string_view rest_;
  Encoding encoding_;
  char bytes_[max_encoded_size] = {};
  std::ptrdiff_t size_ = 0;
  std::ptrdiff_t used_ = 0;
};

}  // namespace

std::optional<CharClass> find_class(std::string_view name) {
  const auto* found = std::ranges::find(class_names, name);
  if (found == class_names.end()) return std::nullopt;
  return static_cast<CharClass>(found - class_names.begin());
}

bool detail::is_in_class_beyond_ascii(char32_t code, CharClass which) {
  const UnicodeTables* tables = tables_for(code);
  return tables != nullptr &&
         iswctype_l(code, tables->classes[static_cast<std::size_t>(which)], tables->locale) != 0;
}

char32_t detail::to_upper_beyond_ascii(char32_t code) {
  const UnicodeTables* tables = tables_for(code);
  return tables != nullptr ? static_cast<char32_t>(towupper_l(code, tables->locale)) : code;
}

char32_t detail::to_lower_beyond_ascii(char32_t code) {
  const UnicodeTables* tables = tables_for(code);
  return tables != nullptr ? static_cast<char32_t>(towlower_l(code, tables->locale)) : code;
}

void append_upper(Buffer& out, std::string_view text, Encoding encoding) {
  append_mapped<'a', to_upper_word, to_upper>(out, text, encoding);
}

void append_lower(Buffer& out, std::string_view text, Encoding encoding) {
  append_mapped<'A', to_lower_word, to_lower>(out, text, encoding);
}

int compare_ignoring_case(std::string_view left, std::string_view right, Encoding encoding) {
  LowerCaseBytes left_bytes(left, encoding);
  LowerCaseBytes right_bytes(right, encoding);
  for (;;) {
    const int byte = left_bytes.next();
    const int difference = byte - right_bytes.next();
    if (difference != 0 || byte < 0) return difference;
  }
}

}  // namespace hawk::text
