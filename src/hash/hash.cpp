#include "hash/hash.hpp"

#include <atomic>
#include <chrono>

#define XXH_INLINE_ALL
#ifndef NDEBUG
#define XXH_NO_INLINE_HINTS 1  // under -Og, g++ cannot inline what xxHash forces
#endif
#include <xxhash.h>

#include "os/base/library.hpp"

namespace hawk {
namespace {

template <std::size_t count>
[[gnu::noinline]] std::array<std::uint64_t, count> random_words() {
  std::array<std::uint64_t, count> words{};
  if (os::fill_at_random(std::as_writable_bytes(std::span(words)))) return words;
  // Early in booting, or under a filter of system calls: the clock and the random address layout.
  std::uint64_t state = std::chrono::steady_clock::now().time_since_epoch().count();
  for (std::uint64_t& word : words) {
    word = state = XXH64(&state, sizeof state, reinterpret_cast<std::uintptr_t>(&word));
  }
  return words;
}

// A mere seed is added to and subtracted from XXH3's published constants, which leaves their
// differences known. A whole secret of our own does not.
using Secret = std::array<std::uint64_t, XXH3_SECRET_DEFAULT_SIZE / sizeof(std::uint64_t)>;

// Set once. Asking the static below each time would add a third to the cost of a short key.
std::atomic<const Secret*> drawn_secret = nullptr;

[[gnu::noinline]] std::uint64_t hash_first_key(std::string_view text) {
  static const Secret secret = random_words<std::tuple_size_v<Secret>>();
  drawn_secret.store(&secret, std::memory_order_release);
  return hash_key(text);
}

[[gnu::noinline]] std::uint64_t hash_long_key(std::string_view text, const Secret& secret) {
  return XXH3_64bits_withSecret(text.data(), text.size(), secret.data(), sizeof secret);
}

}  // namespace

const std::array<std::uint64_t, 2>& process_seed() {
  static const auto seed = random_words<2>();
  return seed;
}

// The copy for short keys has no registers to save.
[[gnu::flatten]] std::uint64_t hash_key(std::string_view text) {
  const Secret* secret = drawn_secret.load(std::memory_order_acquire);
  if (secret == nullptr) return hash_first_key(text);
  if (text.size() > 64) return hash_long_key(text, *secret);
  return XXH3_64bits_withSecret(text.data(), text.size(), secret->data(), sizeof *secret);
}

std::uint64_t hash_text(std::string_view text, std::uint64_t seed) {
  return XXH3_64bits_withSeed(text.data(), text.size(), seed);
}

}  // namespace hawk
