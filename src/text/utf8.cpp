// Counts characters eight bytes at a time, by their continuation bytes. That is right where the
// text is valid, so the same pass checks that; a stretch in doubt is decoded one character at a
// time.
#include "text/utf8.hpp"

#include <algorithm>
#include <utility>

namespace hawk::text {
namespace {

class WordCounter {
 public:
  void add(std::uint64_t word) {
    const auto has_none_of = [&](std::uint64_t bytes, std::uint8_t bits) {
      return ~((bytes & repeat_byte(bits)) + repeat_byte(0x7f));
    };
    // Each of these has the high bit of the bytes that it is about.
    const std::uint64_t continuations = word & ~(word << 1) & high_bits;
    const std::uint64_t leads = word & word << 1 & high_bits;
    const std::uint64_t long_leads = leads & word << 2;
    // C0, C1, E0, ED and all from F0 on may start what is too long, too large or a surrogate.
    doubts_ |= (leads & ~long_leads & has_none_of(word, 0x1e)) |
               (long_leads & (word << 3 | has_none_of(word, 0x0f) |
                              has_none_of(word ^ repeat_byte(0x0d), 0x0f))) |
               (continuations ^ (leads << 8 | long_leads << 16 | awaited_));
    awaited_ = leads >> 56 | long_leads >> 48;
    continuations_ += (continuations >> 7) * repeat_byte(1) >> 56;
  }

  [[nodiscard]] bool is_sure() const { return (doubts_ | awaited_) == 0; }
  [[nodiscard]] std::size_t continuations() const { return continuations_; }

 private:
  std::uint64_t doubts_ = 0;
  std::uint64_t awaited_ = 0;  // continuation bytes, in the next word
  std::size_t continuations_ = 0;
};

// Counts up to `stop`, or a little further to finish a character, and moves `at` there.
std::size_t count_stretch(const char*& at, const char* stop, const char* end) {
  for (const char* most = stop + std::min<std::ptrdiff_t>(end - stop, 2);
       stop != most && is_continuation(*stop);) {
    ++stop;
  }
  WordCounter counter;
  const char* word = at;
  for (; stop - word > 8; word += word_size) counter.add(load_word(word));
  counter.add(load_bytes(word, stop - word));
  if (counter.is_sure()) return stop - std::exchange(at, stop) - counter.continuations();
  std::size_t count = 0;
  for (; at < stop; ++count) at += decode(at, end).size;
  return count;
}

constexpr std::size_t longest_stretch = 256;

}  // namespace

std::size_t count_wide_characters(std::string_view text) {
  const char* const end = text.data() + text.size();
  std::size_t count = 0;
  for (const char* at = text.data(); at != end;) {
    count += count_stretch(at, at + std::min<std::size_t>(end - at, longest_stretch), end);
  }
  return count;
}

const char* advance_far(const char* at, const char* end, std::size_t count) {
  // No character is shorter than a byte, so a stretch of fewer bytes cannot go too far.
  while (count >= word_size) {
    if (count >= static_cast<std::size_t>(end - at)) return end;
    const char* const wide = skip_ascii(at, at + count);
    count -= wide - std::exchange(at, wide);
    if (count > 2) count -= count_stretch(at, at + std::min(count - 2, longest_stretch), end);
  }
  return advance(at, end, count);
}

}  // namespace hawk::text
