#include "regex/char_set.hpp"

#include <algorithm>
#include <bit>

namespace hawk::regex {

void CharSet::add(char32_t first, char32_t last) {
  narrow_ |= ByteSet::range(first, std::min<char32_t>(last, wide_start() - 1));
  if (last >= wide_start()) ranges_.push_back({std::max(first, wide_start()), last});
}

void CharSet::add(text::CharClass which) {
  for (char32_t code = 0; code < 0x80; ++code) {
    if (text::is_in_ascii_class(code, which)) narrow_.add(code);
  }
  const bool only_ascii = which == text::CharClass::Digit || which == text::CharClass::Xdigit;
  if (utf8_ && !only_ascii) classes_ |= 1U << static_cast<unsigned>(which);
}

void CharSet::fold_case() {
  folded_ = true;
  for (std::uint8_t lower = 'a', upper = 'A'; lower <= 'z'; ++lower, ++upper) {
    if (narrow_.contains(lower) || narrow_.contains(upper)) {
      narrow_.add(lower);
      narrow_.add(upper);
    }
  }
  // Two lower-case forms may share only their capital, as the Greek sigmas do.
  for (std::size_t i = ranges_.size(); i-- > 0;) {
    const Range range = ranges_[i];
    if (range.first != range.last) continue;
    for (const char32_t other : {text::to_upper(range.first), text::to_lower(range.first)}) {
      if (other != range.first && other >= wide_start()) ranges_.push_back({other, other});
    }
  }
}

void CharSet::negate() {
  negated_ = true;
  narrow_ = ~narrow_;
  if (utf8_) narrow_ -= ByteSet::beyond_ascii();
}

CharSet::Wide CharSet::wide() const {
  if (!ranges_.empty() || classes_ != 0) return Wide::Some;
  return utf8_ && negated_ ? Wide::All : Wide::None;
}

ByteSet CharSet::bytes() const {
  ByteSet result = narrow_;
  if (wide() != Wide::None) result |= ByteSet::beyond_ascii();
  return result;
}

std::optional<char32_t> CharSet::sole_wide_member() const {
  if (ranges_.size() != 1 || classes_ != 0 || folded_ || negated_ || narrow_ != ByteSet()) {
    return std::nullopt;
  }
  const Range range = ranges_.front();
  if (range.first != range.last || text::is_stray_byte(range.first)) return std::nullopt;
  return range.first;
}

bool CharSet::contains_wide(char32_t code) const {
  const bool described =
      describes(code) ||
      (folded_ && (describes(text::to_upper(code)) || describes(text::to_lower(code))));
  return described != negated_;
}

bool CharSet::describes(char32_t code) const {
  if (code < wide_start()) return false;
  for (unsigned bits = classes_; bits != 0; bits &= bits - 1) {
    if (text::is_in_class(code, static_cast<text::CharClass>(std::countr_zero(bits)))) return true;
  }
  return std::ranges::any_of(
      ranges_, [&](const Range& range) { return code >= range.first && code <= range.last; });
}

}  // namespace hawk::regex
