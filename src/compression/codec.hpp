// What the decoders of the libraries have in common. Each decodes one member: a whole compressed
// text, of which a file may hold several.
#pragma once

#include <cstddef>
#include <exception>
#include <memory>
#include <memory_resource>
#include <span>
#include <string>
#include <string_view>

namespace hawk::compression {

// The rest of a sentence that starts with "cannot decompress FILE: ".
struct Refusal {
  std::string reason;
};

class Codec {
 public:
  explicit Codec(std::pmr::memory_resource* memory) : memory_(memory) {}
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;

  // Both throw Refusal, and what the memory resource throws.

  // Call before each member.
  virtual void start() = 0;
  // Takes from the front of both, and returns whether the member has ended.
  virtual bool decode(std::string_view& from, std::span<char>& into) = 0;

 protected:
  // The library's malloc() and free(), with this Codec for a context.
  static void* allocate(void* codec, std::size_t size) noexcept;
  static void release(void* codec, void* block) noexcept;
  template <typename Size>
  static void* allocate_items(void* codec, Size count, Size size) noexcept {
    return allocate(codec, static_cast<std::size_t>(count) * static_cast<std::size_t>(size));
  }

  // For a call that has failed. If that was for lack of memory, it throws that instead.
  [[noreturn]] void refuse(std::string reason = "the data is corrupt") const;

  // All but zstd have these four members, in types of their own. Returns what `call` does.
  template <typename State, typename Call>
  static auto run(State& state, std::string_view from, std::span<char> into, Call call) {
    state.next_in = reinterpret_cast<decltype(state.next_in)>(const_cast<char*>(from.data()));
    state.avail_in = static_cast<decltype(state.avail_in)>(from.size());
    state.next_out = reinterpret_cast<decltype(state.next_out)>(into.data());
    state.avail_out = static_cast<decltype(state.avail_out)>(into.size());
    return call();
  }
  template <typename State>
  static void advance(const State& state, std::string_view& from, std::span<char>& into) {
    from.remove_prefix(from.size() - state.avail_in);
    into = into.last(state.avail_out);
  }

 private:
  std::pmr::memory_resource* memory_;
  std::exception_ptr shortage_;
};

// Each gives null if its library is not there.
using MakeCodec = std::unique_ptr<Codec>(std::pmr::memory_resource* memory);
MakeCodec make_isal_codec, make_zlib_codec, make_zstd_codec, make_xz_codec, make_bzip2_codec;

}  // namespace hawk::compression
