#include "value/hash.hpp"

#include <sys/random.h>

#include <chrono>

#define XXH_INLINE_ALL
#ifndef NDEBUG
#define XXH_NO_INLINE_HINTS 1  // under -Og, g++ cannot inline what xxHash forces
#endif
#include <xxhash.h>

namespace hawk::value {
namespace {

template <std::size_t count>
[[gnu::noinline]] std::array<std::uint64_t, count> random_words() {
  std::array<std::uint64_t, count> words{};
  if (getrandom(words.data(), sizeof words, GRND_NONBLOCK) == sizeof words) return words;
  // Early in booting, or under a filter of system calls: the clock and the random address layout.
  std::uint64_t state = std::chrono::steady_clock::now().time_since_epoch().count();
  for (std::uint64_t& word : words) {
    word = state = XXH64(&state, sizeof state, reinterpret_cast<std::uintptr_t>(&word));
  }
  return words;
}

}  // namespace

const std::array<std::uint64_t, 2>& process_seed() {
  static const auto seed = random_words<2>();
  return seed;
}

// A mere seed is added to and subtracted from XXH3's published constants, which leaves their
// differences known. A whole secret of our own does not.
std::uint64_t hash_key(std::string_view text) {
  static const auto secret = random_words<XXH3_SECRET_DEFAULT_SIZE / sizeof(std::uint64_t)>();
  return XXH3_64bits_withSecret(text.data(), text.size(), secret.data(), sizeof secret);
}

std::uint64_t hash_text(std::string_view text, std::uint64_t seed) {
  return XXH3_64bits_withSeed(text.data(), text.size(), seed);
}

}  // namespace hawk::value
