// Strings and the bytes between values are passed a vector at a time, and digits a word at a time.
//
// Each function here returns the end of what it has read, or null once it has noted a problem.
#include "json/scanner.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "simd/per_level.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "json/scanner.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/block_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace hawk::json::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
namespace lanes = simd::HWY_NAMESPACE;

// What ends the plain part of a string. Bytes beyond ASCII are negative, and so below a space.
HWY_INLINE std::uint64_t stops_at(const char* at) {
  const hn::RebindToSigned<lanes::ByteTag> tag;
  const lanes::Bytes bytes = lanes::load(at);
  const auto odd = hn::Lt(hn::BitCast(tag, bytes), hn::Set(tag, ' '));
  return lanes::bits_of(
      hn::Or(hn::Or(hn::Eq(bytes, lanes::broadcast('"')), hn::Eq(bytes, lanes::broadcast('\\'))),
             hn::RebindMask(lanes::ByteTag(), odd)));
}

HWY_INLINE bool matches(const char* at, const Step& step) {
  std::uint64_t same = 0;
#pragma GCC unroll 2
  for (std::size_t i = 0; i < Step::longest; i += lanes::vector_size) {
    same |= lanes::bits_of(hn::Eq(lanes::load(at + i), lanes::load(step.bytes.data() + i))) << i;
  }
  return (~same & step.mask) == 0;
}

// What is learnt on the way. It is apart from the Pass, which can then stay in registers.
struct Notes {
  const char* at = nullptr;
  Problem problem = Problem::None;
  bool ascii = true;
};

struct Pass {
  HWY_INLINE const char* fail(const char* at, Problem problem) const {
    notes.at = std::min(at, end);
    notes.problem = at >= end ? Problem::Cut : problem;
    return nullptr;
  }

  HWY_INLINE char peek(const char* at) const { return HWY_LIKELY(at < end) ? *at : '\0'; }

  HWY_INLINE const char* blanks(const char* at) const {
    while (HWY_UNLIKELY(*at <= ' ') && is_blank(peek(at)) && (lines == Lines::Many || *at != '\n'))
      ++at;
    return at;
  }

  HWY_INLINE const char* digits(const char* at) const {
    std::uint64_t marks = 0;
    while (HWY_UNLIKELY((marks = text::detail::mark_non_digits(text::load_word(at) ^
                                                               text::repeat_byte('0'))) == 0)) {
      if ((at += text::word_size) >= end) return end;
    }
    return std::min(at + __builtin_ctzll(marks) / 8, end);
  }

  HWY_INLINE const char* number(const char* at) const {
    const char* first = at;
    if (*at == '-') ++first;
    const char* stop = digits(first);
    if (HWY_UNLIKELY(stop == first))
      return fail(first, first == at ? Problem::NoValue : Problem::BadNumber);
    if (HWY_UNLIKELY((*first == '0') & (stop - first > 1)))
      return fail(first + 1, Problem::BadNumber);
    if (peek(stop) == '.') {
      stop = digits(first = stop + 1);
      if (HWY_UNLIKELY(stop == first)) return fail(first, Problem::BadNumber);
    }
    if (HWY_LIKELY((peek(stop) | 0x20) != 'e')) return stop;
    first = stop + 1;
    if (peek(first) == '+' || peek(first) == '-') ++first;
    stop = digits(first);
    return stop != first ? stop : fail(first, Problem::BadNumber);
  }

  static HWY_INLINE const char* code_unit(const Pass& pass, const char* at, unsigned& unit) {
    const char* const stop = std::from_chars(at, std::min(at + 4, pass.end), unit, 16).ptr;
    return stop == at + 4 ? stop : pass.fail(stop, Problem::BadEscape);
  }

  static HWY_NOINLINE const char* escape(Pass pass, const char* at) {
    switch (pass.peek(++at)) {
      case '"':
      case '\\':
      case '/':
      case 'b':
      case 'f':
      case 'n':
      case 'r':
      case 't': return at + 1;
      case 'u': break;
      default: return pass.fail(at, Problem::BadEscape);
    }
    unsigned unit = 0;
    if ((at = code_unit(pass, at + 1, unit)) == nullptr || !text::is_surrogate(unit)) return at;
    if (unit >= 0xDC00) return pass.fail(at - 1, Problem::HalfPair);
    for (const char byte : {'\\', 'u'}) {
      if (pass.peek(at++) != byte) return pass.fail(at - 1, Problem::HalfPair);
    }
    if ((at = code_unit(pass, at, unit)) == nullptr) return at;
    return text::is_surrogate(unit) && unit >= 0xDC00 ? at : pass.fail(at - 1, Problem::HalfPair);
  }

  static HWY_NOINLINE const char* beyond_ascii(Pass pass, const char* at) {
    if ((*at & 0x80) == 0) return pass.fail(at, Problem::Control);
    pass.notes.ascii = false;
    while ((pass.peek(at) & 0x80) != 0) {
      const text::Decoded character = text::decode(at, pass.end);
      if (text::is_stray_byte(character.code)) {
        const bool cut = pass.end - at < 4 && std::all_of(at + 1, pass.end, text::is_continuation);
        return pass.fail(cut ? pass.end : at, Problem::NotUtf8);
      }
      at += character.size;
    }
    return at;
  }

  HWY_INLINE const char* string(const char* at, Type& type) const {
    type = Type::Text;
    for (++at;;) {
      const std::uint64_t stops = stops_at(at);
      if (HWY_UNLIKELY(stops == 0)) {
        if ((at += lanes::vector_size) >= end) return fail(at, Problem::Cut);
        continue;
      }
      at += __builtin_ctzll(stops);
      if (HWY_UNLIKELY(at >= end)) return fail(at, Problem::Cut);
      if (HWY_LIKELY(*at == '"')) return at + 1;
      if (*at == '\\') type = Type::EscapedText;
      at = *at == '\\' ? escape(*this, at) : beyond_ascii(*this, at);
      if (at == nullptr) return at;
    }
  }

  HWY_INLINE const char* word(const char* at, std::string_view spelling) const {
    if (HWY_LIKELY(std::string_view(at, spelling.size()) == spelling &&
                   at + spelling.size() <= end)) {
      return at + spelling.size();
    }
    return fail(spelling.starts_with({at, end}) ? end : at, Problem::NoValue);
  }

  // Where `at` is the end, each of these fails.
  HWY_INLINE const char* scalar(const char* at, Type& type) const {
    if (HWY_UNLIKELY(at >= end)) return fail(at, Problem::Cut);
    if (*at == '"') return string(at, type);
    if (HWY_LIKELY(*at <= '9')) return type = Type::Number, number(at);
    if (*at == 't') return type = Type::True, word(at, "true");
    if (*at == 'f') return type = Type::False, word(at, "false");
    return type = Type::Null, word(at, "null");
  }

  [[nodiscard]] HWY_INLINE std::uint32_t offset(const char* at) const {
    return static_cast<std::uint32_t>(at - begin);
  }
  [[nodiscard]] HWY_INLINE Token token(const char* from, const char* to, Type type) const {
    return {offset(from), static_cast<std::uint32_t>(to - from), type};
  }

  // A name and its colon.
  HWY_INLINE const char* name(const char* at, Token& noted) const {
    if (HWY_UNLIKELY(peek(at) != '"')) return fail(at, Problem::NoName);
    Type type = Type::Text;
    const char* stop = string(at, type);
    if (HWY_UNLIKELY(stop == nullptr)) return stop;
    noted = token(at, stop, type);
    stop = blanks(stop);
    return HWY_LIKELY(peek(stop) == ':') ? blanks(stop + 1) : fail(stop, Problem::NoColon);
  }

  // While a container is open, its `next` is the container around it.
  static HWY_NOINLINE const char* value(Pass pass, const char* at, std::span<Node> nodes,
                                        std::size_t levels) {
    std::uint32_t count = 0;
    std::uint32_t open = 0;
    std::size_t depth = 0;
    char closer = 0;
    for (;;) {
      if (HWY_UNLIKELY(count == nodes.size())) return pass.fail(pass.begin, Problem::NoRoom);
      Node& node = nodes[count++];
      if (closer == '}' && (at = pass.name(at, node.name)) == nullptr) return at;
      if (const char first = pass.peek(at); (first | 0x20) == '{') {
        if (++depth > levels) return pass.fail(at, Problem::TooDeep);
        node.value = pass.token(at, at, first == '{' ? Type::Object : Type::Array);
        node.next = std::exchange(open, count - 1);
        closer = first == '{' ? '}' : ']';
        at = pass.blanks(at + 1);
        if (pass.peek(at) != closer) continue;
      } else {
        Type type = Type::Null;
        const char* const stop = pass.scalar(at, type);
        if (HWY_UNLIKELY(stop == nullptr)) return stop;
        node.value = pass.token(at, stop, type);
        node.next = count;
        if (depth == 0) return stop;
        at = pass.blanks(stop);
      }
      for (; pass.peek(at) != ','; at = pass.blanks(at)) {
        if (HWY_UNLIKELY(pass.peek(at) != closer))
          return pass.fail(at, closer == '}' ? Problem::ObjectGoesOn : Problem::ArrayGoesOn);
        Node& closed = nodes[open];
        closed.value.size = pass.offset(++at) - closed.value.begin;
        open = std::exchange(closed.next, count);
        if (--depth == 0) return at;
        closer = nodes[open].value.type == Type::Object ? '}' : ']';
      }
      at = pass.blanks(at + 1);
    }
  }

  const char* begin;
  const char* end;
  Lines lines;
  Notes& notes;
};

Scan parse(std::string_view text, Lines lines, std::span<Node> nodes) {
  Notes notes;
  const Pass pass{text.data(), text.data() + text.size(), lines, notes};
  const char* const stop = Pass::value(pass, pass.blanks(pass.begin), nodes, deepest);
  return {pass.offset(stop != nullptr ? stop : notes.at), notes.problem, notes.ascii};
}

Scan follow(std::string_view text, Lines lines, std::span<Node> nodes, const Step* step,
            Token* slots) {
  constexpr Scan differs{0, Problem::NoValue};
  Notes notes;
  const Pass pass{text.data(), text.data() + text.size(), lines, notes};
  for (const char* at = pass.begin;; ++step) {
    if (HWY_UNLIKELY(!matches(at, *step))) return differs;
    at += step->size;
    if (HWY_UNLIKELY(at > pass.end)) return differs;
    if (step->then >= Step::Then::Nothing) {
      if (step->then == Step::Then::End) return {pass.offset(at), Problem::None, notes.ascii};
      continue;
    }
    Type type = *at == '{' ? Type::Object : Type::Array;
    // A shape itself nests less deeply than half the limit.
    const char* const stop = (*at | 0x20) == '{' && step->then == Step::Then::Anything
                                 ? Pass::value(pass, at, nodes, deepest / 2)
                                 : pass.scalar(at, type);
    if (HWY_UNLIKELY(stop == nullptr)) return differs;
    slots[step->slot] = pass.token(at, stop, type);
    at = stop;
  }
}

constexpr Scanner kernels{parse, follow};

}  // namespace
}  // namespace hawk::json::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hawk::json {

const Scanner& scanner(simd::Level level) { return *HAWK_SIMD_SELECT(level, kernels); }

}  // namespace hawk::json
#endif
