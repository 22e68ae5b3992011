// bzip2 by libbz2. A member is a stream.
#if HAWK_WITH_BZ2
#include <bzlib.h>
#endif

#include "compression/codec.hpp"
#include "compression/library.hpp"

namespace hawk::compression {

#if HAWK_WITH_BZ2
namespace {

struct Bz2 : Library {
  Bz2() : Library("bz2", 1) {}
  HAWK_IMPORT(BZ2_bzDecompressInit);
  HAWK_IMPORT(BZ2_bzDecompress);
  HAWK_IMPORT(BZ2_bzDecompressEnd);
};

class Bz2Codec final : public Codec {
 public:
  explicit Bz2Codec(std::pmr::memory_resource* memory) : Codec(memory) {
    state_.bzalloc = allocate_items;
    state_.bzfree = release;
    state_.opaque = static_cast<Codec*>(this);
  }
  ~Bz2Codec() override { bz2_.BZ2_bzDecompressEnd(&state_); }

  void start() override {
    bz2_.BZ2_bzDecompressEnd(&state_);
    if (bz2_.BZ2_bzDecompressInit(&state_, 0, 0) != BZ_OK) refuse("libbz2 cannot start");
  }

  bool decode(std::string_view& from, std::span<char>& into) override {
    const int result = run(state_, from, into, [&] { return bz2_.BZ2_bzDecompress(&state_); });
    if (result != BZ_OK && result != BZ_STREAM_END) refuse();
    advance(state_, from, into);
    return result == BZ_STREAM_END;
  }

 private:
  const Bz2& bz2_ = *loaded<Bz2>();
  bz_stream state_{};
};

}  // namespace
#endif

std::unique_ptr<Codec> make_bzip2_codec([[maybe_unused]] std::pmr::memory_resource* memory) {
#if HAWK_WITH_BZ2
  if (loaded<Bz2>() != nullptr) return std::make_unique<Bz2Codec>(memory);
#endif
  return nullptr;
}

}  // namespace hawk::compression
