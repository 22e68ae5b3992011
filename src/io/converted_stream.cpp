// Each direction gets its converter when it is first used.
#include "io/converted_stream.hpp"

#include <cstring>
#include <utility>

namespace hawk::io {
namespace {

constexpr std::size_t read_size = std::size_t{32} << 10;

// Cuts `buffer` down to `tail`, which is its end.
void keep_tail(Buffer& buffer, std::string_view tail) {
  if (!tail.empty()) std::memmove(buffer.data(), tail.data(), tail.size());
  buffer.truncate(tail.size());
}

}  // namespace

ConvertedStream::ConvertedStream(Stream& inner, Codepage codepage, std::string subject,
                                 std::pmr::memory_resource* memory)
    : inner_(inner),
      codepage_(std::move(codepage)),
      subject_(std::move(subject)),
      raw_(memory),
      decoded_(memory),
      unencoded_(memory),
      encoded_(memory) {}

std::unique_ptr<Stream> ConvertedStream::wrap(std::unique_ptr<Stream> inner,
                                              const Codepage& codepage, std::string subject,
                                              std::pmr::memory_resource* memory) {
  if (codepage.is_utf8()) return inner;
  auto stream = std::make_unique<ConvertedStream>(*inner, codepage, std::move(subject), memory);
  stream->owned_ = std::move(inner);
  return stream;
}

std::size_t ConvertedStream::read(std::span<char> into) {
  while (handed_out_ == decoded_.size()) {
    if (at_end_ && undecoded_.empty()) return 0;
    decode_more();
  }
  const std::size_t count = decoded_.view().copy(into.data(), into.size(), handed_out_);
  handed_out_ += count;
  return count;
}

void ConvertedStream::decode_more() {
  if (!decoder_) decoder_.emplace(codepage_, Converter::Direction::Decode);
  decoded_.clear();
  handed_out_ = 0;
  if (std::exchange(stuck_, false)) decoder_->reject(undecoded_, decoded_, subject_);
  if (starved_ && !at_end_) {
    keep_tail(raw_, undecoded_);
    char* const end = raw_.room(read_size);
    undecoded_ = raw_.view();  // It has moved, and the read may throw.
    const std::size_t count = inner_.read({end, read_size});
    raw_.commit(end + count);
    undecoded_ = raw_.view();
    at_end_ = count == 0;
  }
  starved_ = decoder_->convert(undecoded_, decoded_, at_end_);
  stuck_ = !starved_;
}

// What the inner stream has ready may be only part of a character, so it proves nothing.
bool ConvertedStream::would_block() {
  return handed_out_ == decoded_.size() && !at_end_ && !inner_.is_regular_file();
}

void ConvertedStream::write(std::string_view bytes) {
  if (!encoder_) encoder_.emplace(codepage_, Converter::Direction::Encode);
  encode(bytes, false);
}

void ConvertedStream::finish_writing() {
  if (encoder_ && !write_failed_) encode({}, true);
}

void ConvertedStream::encode(std::string_view bytes, bool last) {
  encoded_.clear();
  unencoded_.append(bytes);
  std::string_view rest = unencoded_.view();
  encoder_->convert(rest, encoded_, last);
  keep_tail(unencoded_, rest);
  write_failed_ = true;
  if (!encoded_.empty()) inner_.write(encoded_.view());
  write_failed_ = false;
}

void ConvertedStream::close_writing() {
  finish_writing();
  inner_.close_writing();
}

int ConvertedStream::close() {
  try {
    finish_writing();
  } catch (const Error&) {
    inner_.close();
    throw;
  }
  return inner_.close();
}

}  // namespace hawk::io
