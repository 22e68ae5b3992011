#include "compression/decoder.hpp"

#include <algorithm>

namespace hawk::compression {
namespace {

std::unique_ptr<Codec> codec_for(Format format, std::pmr::memory_resource* memory) {
  struct Choice {
    Format format;
    MakeCodec* make;
    const char* library;
  };
  constexpr Choice choices[] = {{Format::Gzip, make_isal_codec, "libisal"},
                                {Format::Gzip, make_zlib_codec, "libz"},
                                {Format::Zstd, make_zstd_codec, "libzstd"},
                                {Format::Xz, make_xz_codec, "liblzma"},
                                {Format::Bzip2, make_bzip2_codec, "libbz2"}};
  std::string missing;
  for (const Choice& choice : choices) {
    if (choice.format != format) continue;
    if (std::unique_ptr<Codec> codec = choice.make(memory)) return codec;
    missing.append(missing.empty() ? "" : " or ").append(choice.library);
  }
  const std::string advice = "; pipe it through " + name_of(format) + " -dc";
  if (missing.empty()) throw Refusal{"hawk does not read that format" + advice};
  throw Refusal{"it needs " + missing + ", which is not installed, or was not when hawk was built" +
                advice};
}

}  // namespace

bool Decoder::start_member(std::string_view& from) {
  if (signature_.empty()) from.remove_prefix(std::min(from.find_first_not_of('\0'), from.size()));
  std::optional<Format> format;
  for (; !format; format = recognise(signature_)) {
    if (from.empty()) return false;
    signature_ += from.front();
    from.remove_prefix(1);
  }
  if (format == Format::Plain) throw Refusal{"other data follows the compressed data"};
  if (format != format_) {
    codec_ = nullptr;  // first, for its memory
    codec_ = codec_for(format_ = *format, memory_);
  }
  codec_->start();
  return true;
}

void Decoder::decode(std::string_view& from, std::span<char>& into) {
  while (!into.empty() && (in_member_ || start_member(from))) {
    std::string_view signature = signature_;
    std::string_view& next = signature.empty() ? from : signature;
    const std::size_t before = next.size() + into.size();
    in_member_ = !codec_->decode(next, into);
    const bool is_stuck = in_member_ && next.size() + into.size() == before;
    if (is_stuck && next.empty()) return;
    if (is_stuck) throw Refusal{"the data is corrupt"};
    signature_.erase(0, signature_.size() - signature.size());
  }
}

void Decoder::finish() const {
  if (in_member_ || !signature_.empty()) throw Refusal{"the data is cut short"};
}

}  // namespace hawk::compression
