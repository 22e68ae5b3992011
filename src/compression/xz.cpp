// xz by liblzma. A member is a stream.
#if HAWK_WITH_LZMA
#include <lzma.h>
#endif

#include "compression/codec.hpp"
#include "compression/library.hpp"

namespace hawk::compression {

#if HAWK_WITH_LZMA
namespace {

struct Lzma : Library {
  Lzma() : Library("lzma", 5) {}
  HAWK_IMPORT(lzma_stream_decoder);
  HAWK_IMPORT(lzma_code);
  HAWK_IMPORT(lzma_end);
};

class LzmaCodec final : public Codec {
 public:
  explicit LzmaCodec(std::pmr::memory_resource* memory) : Codec(memory) {
    state_.allocator = &allocator_;
  }
  ~LzmaCodec() override { lzma_.lzma_end(&state_); }

  void start() override {
    if (lzma_.lzma_stream_decoder(&state_, UINT64_MAX, 0) != LZMA_OK)
      refuse("liblzma cannot start");
  }

  bool decode(std::string_view& from, std::span<char>& into) override {
    const lzma_ret result =
        run(state_, from, into, [&] { return lzma_.lzma_code(&state_, LZMA_RUN); });
    if (result == LZMA_OPTIONS_ERROR) refuse("it has options that this liblzma does not know");
    if (result != LZMA_OK && result != LZMA_BUF_ERROR && result != LZMA_STREAM_END) refuse();
    advance(state_, from, into);
    return result == LZMA_STREAM_END;
  }

 private:
  const Lzma& lzma_ = *loaded<Lzma>();
  lzma_allocator allocator_{allocate_items, release, static_cast<Codec*>(this)};
  lzma_stream state_{};
};

}  // namespace
#endif

std::unique_ptr<Codec> make_xz_codec([[maybe_unused]] std::pmr::memory_resource* memory) {
#if HAWK_WITH_LZMA
  if (loaded<Lzma>() != nullptr) return std::make_unique<LzmaCodec>(memory);
#endif
  return nullptr;
}

}  // namespace hawk::compression
