// gzip by ISA-L, which is several times as fast, or else by zlib, which every system has.
#if HAWK_WITH_ISAL
#include <isa-l/igzip_lib.h>
#endif
#if HAWK_WITH_Z
#include <zlib.h>
#endif

#include "compression/codec.hpp"
#include "compression/library.hpp"

namespace hawk::compression {

#if HAWK_WITH_ISAL
namespace {

struct Isal : Library {
  Isal() : Library("isal", 2) {}
  HAWK_IMPORT(isal_inflate_init);
  HAWK_IMPORT(isal_inflate);
};

// ISA-L loses its place in a header that comes in pieces, so we pass over that ourselves.
class GzipHeader {
 public:
  // Takes what belongs to the header, and returns whether that is all of it.
  bool skip(std::string_view& from) {
    for (; part_ != Over && !from.empty(); from.remove_prefix(1))
      take(static_cast<unsigned char>(from.front()));
    return part_ == Over;
  }

 private:
  enum Part : std::uint8_t { Fixed, ExtraSize, Extra, Name, Comment, Checksum, Over };

  void take(unsigned byte) {
    constexpr unsigned deflate = 8;
    constexpr unsigned reserved_flags = 0xE0;
    if (part_ == Fixed && taken_ == 3) flags_ = byte;
    if ((part_ == Fixed && taken_ == 2 && byte != deflate) || (flags_ & reserved_flags) != 0) {
      throw Refusal{"the data is corrupt"};
    }
    if (part_ == ExtraSize) extra_size_ |= byte << 8 * taken_;
    const unsigned sizes[] = {10, 2, extra_size_, 0, 0, 2};
    if (part_ == Name || part_ == Comment ? byte != 0 : ++taken_ < sizes[part_]) return;
    const unsigned present[] = {1, flags_ & 4, extra_size_, flags_ & 8, flags_ & 16, flags_ & 2, 1};
    do part_ = static_cast<Part>(part_ + 1);
    while (present[part_] == 0);
    taken_ = 0;
  }

  Part part_ = Fixed;
  unsigned taken_ = 0;  // of this part
  unsigned flags_ = 0;
  unsigned extra_size_ = 0;
};

class IsalCodec final : public Codec {
 public:
  using Codec::Codec;
  ~IsalCodec() override { release(static_cast<Codec*>(this), state_); }

  void start() override {
    if (state_ == nullptr)
      state_ = static_cast<inflate_state*>(allocate(static_cast<Codec*>(this), sizeof *state_));
    if (state_ == nullptr) refuse();
    isal_.isal_inflate_init(state_);
    state_->crc_flag = ISAL_GZIP_NO_HDR_VER;
    header_ = {};
  }

  bool decode(std::string_view& from, std::span<char>& into) override {
    if (!header_.skip(from)) return false;
    if (run(*state_, from, into, [&] { return isal_.isal_inflate(state_); }) != ISAL_DECOMP_OK)
      refuse();
    advance(*state_, from, into);
    return state_->block_state == ISAL_BLOCK_FINISH;
  }

 private:
  const Isal& isal_ = *loaded<Isal>();
  inflate_state* state_ = nullptr;
  GzipHeader header_;
};

}  // namespace
#endif

#if HAWK_WITH_Z
namespace {

struct Zlib : Library {
  Zlib() : Library("z", 1) {}
  HAWK_IMPORT(inflateInit2_);
  HAWK_IMPORT(inflateReset);
  HAWK_IMPORT(inflate);
  HAWK_IMPORT(inflateEnd);
};

class ZlibCodec final : public Codec {
 public:
  explicit ZlibCodec(std::pmr::memory_resource* memory) : Codec(memory) {
    constexpr int gzip_only = 16;
    state_.zalloc = allocate_items;
    state_.zfree = release;
    state_.opaque = static_cast<Codec*>(this);
    if (zlib_.inflateInit2_(&state_, gzip_only + MAX_WBITS, ZLIB_VERSION, sizeof state_) != Z_OK)
      refuse("zlib cannot start");
  }
  ~ZlibCodec() override { zlib_.inflateEnd(&state_); }

  void start() override { zlib_.inflateReset(&state_); }

  bool decode(std::string_view& from, std::span<char>& into) override {
    const int result = run(state_, from, into, [&] { return zlib_.inflate(&state_, Z_NO_FLUSH); });
    if (result != Z_OK && result != Z_BUF_ERROR && result != Z_STREAM_END) refuse();
    advance(state_, from, into);
    return result == Z_STREAM_END;
  }

 private:
  const Zlib& zlib_ = *loaded<Zlib>();
  z_stream state_{};
};

}  // namespace
#endif

std::unique_ptr<Codec> make_isal_codec([[maybe_unused]] std::pmr::memory_resource* memory) {
#if HAWK_WITH_ISAL
  if (loaded<Isal>() != nullptr) return std::make_unique<IsalCodec>(memory);
#endif
  return nullptr;
}

std::unique_ptr<Codec> make_zlib_codec([[maybe_unused]] std::pmr::memory_resource* memory) {
#if HAWK_WITH_Z
  if (loaded<Zlib>() != nullptr) return std::make_unique<ZlibCodec>(memory);
#endif
  return nullptr;
}

}  // namespace hawk::compression
