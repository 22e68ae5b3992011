// zstd by libzstd. A member is a frame.
#if HAWK_WITH_ZSTD
#define ZSTD_STATIC_LINKING_ONLY  // for an allocator of our own
#include <zstd.h>
#endif

#include "compression/codec.hpp"
#include "compression/library.hpp"

namespace hawk::compression {

#if HAWK_WITH_ZSTD
namespace {

struct Zstd : Library {
  Zstd() : Library("zstd", 1) {}
  HAWK_IMPORT(ZSTD_createDCtx_advanced);
  HAWK_IMPORT(ZSTD_DCtx_setParameter);
  HAWK_IMPORT(ZSTD_decompressStream);
  HAWK_IMPORT(ZSTD_isError);
  HAWK_IMPORT(ZSTD_getErrorName);
  HAWK_IMPORT(ZSTD_freeDCtx);
};

class ZstdCodec final : public Codec {
 public:
  explicit ZstdCodec(std::pmr::memory_resource* memory)
      : Codec(memory),
        state_(zstd_.ZSTD_createDCtx_advanced({allocate, release, static_cast<Codec*>(this)})) {
    if (state_ == nullptr) refuse("libzstd cannot start");
    // What `zstd --long` writes is read too. The memory limit is what bounds the window.
    zstd_.ZSTD_DCtx_setParameter(state_, ZSTD_d_windowLogMax, ZSTD_WINDOWLOG_MAX);
  }
  ~ZstdCodec() override { zstd_.ZSTD_freeDCtx(state_); }

  void start() override {}

  bool decode(std::string_view& from, std::span<char>& into) override {
    ZSTD_inBuffer input{from.data(), from.size(), 0};
    ZSTD_outBuffer output{into.data(), into.size(), 0};
    const std::size_t result = zstd_.ZSTD_decompressStream(state_, &output, &input);
    if (zstd_.ZSTD_isError(result) != 0) {
      refuse(std::string("the data is corrupt (") + zstd_.ZSTD_getErrorName(result) + ")");
    }
    from.remove_prefix(input.pos);
    into = into.subspan(output.pos);
    return result == 0;
  }

 private:
  const Zstd& zstd_ = *loaded<Zstd>();
  ZSTD_DCtx* state_;
};

}  // namespace
#endif

std::unique_ptr<Codec> make_zstd_codec([[maybe_unused]] std::pmr::memory_resource* memory) {
#if HAWK_WITH_ZSTD
  if (loaded<Zstd>() != nullptr) return std::make_unique<ZstdCodec>(memory);
#endif
  return nullptr;
}

}  // namespace hawk::compression
