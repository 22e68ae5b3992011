// A Stream of UTF-8 over one in another encoding, in both directions.
//
// A character may be split between two reads or two writes. At bytes that cannot be decoded,
// read() first hands out all that came before, then throws InputError once; for whoever reads on,
// they are U+FFFD. Each write is passed on as a single one, so datagrams stay whole.
#pragma once

#include <memory>
#include <memory_resource>
#include <optional>
#include <string>

#include "io/codepage.hpp"
#include "io/stream.hpp"
#include "support/buffer.hpp"

namespace hawk::io {

class ConvertedStream final : public Stream {
 public:
  // `inner` must outlive this. `subject` is how errors name it, as for describe_failure().
  ConvertedStream(Stream& inner, Codepage codepage, std::string subject,
                  std::pmr::memory_resource* memory = std::pmr::new_delete_resource());

  // The same as a stream that owns `inner`, or for UTF-8 `inner` itself.
  static std::unique_ptr<Stream> wrap(
      std::unique_ptr<Stream> inner, const Codepage& codepage, std::string subject,
      std::pmr::memory_resource* memory = std::pmr::new_delete_resource());

  std::size_t read(std::span<char> into) override;
  void write(std::string_view bytes) override;

  // Writes what ends the encoded text, and leaves the inner stream open. Closing does it too.
  void finish_writing();
  [[nodiscard]] bool has_substituted() const { return encoder_ && encoder_->has_substituted(); }

  void confirm_writes() override { inner_.confirm_writes(); }
  int close() override;
  void close_writing() override;
  void close_reading() override { inner_.close_reading(); }
  bool would_block() override;
  bool is_terminal() override { return inner_.is_terminal(); }

 private:
  void decode_more();
  void encode(std::string_view bytes, bool last);

  std::unique_ptr<Stream> owned_;
  Stream& inner_;
  Codepage codepage_;
  std::string subject_;
  std::optional<Converter> decoder_;
  std::optional<Converter> encoder_;
  Buffer raw_;
  Buffer decoded_;
  std::string_view undecoded_;  // The end of raw_.
  std::size_t handed_out_ = 0;  // Of decoded_.
  bool stuck_ = false;          // undecoded_ starts with invalid bytes.
  bool starved_ = true;         // undecoded_ holds no whole character.
  bool at_end_ = false;
  Buffer unencoded_;  // The start of a character that the last write cut.
  Buffer encoded_;
  bool write_failed_ = false;  // The latest did, so there is no text to end.
};

}  // namespace hawk::io
