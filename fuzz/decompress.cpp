// Compressed input: neither the way it arrives, nor the thread, nor which library decodes gzip, may
// change what is read. Each input is repeated, so that many members make enough text for the
// thread.
#include "compression/codec.hpp"
#include "compression/decompressed_stream.hpp"
#include "compression/format.hpp"
#include "records/pieces.hpp"
#include "target.hpp"
#include "value/heap.hpp"

namespace hawk::fuzz {
namespace {

constexpr std::size_t most_decompressed = 1 << 20;

Outcome decompressed(const std::string& bytes, std::size_t piece, std::size_t threads) {
  value::Heap heap(16 << 20);
  io::Pieces source(bytes, piece);
  source.blocks = piece % 2 != 0;
  compression::DecompressedStream stream(source, "it", {.threads = threads, .memory = &heap});
  Outcome outcome;
  std::string block(piece * 64, '\0');
  try {
    for (std::size_t reads = 1; !outcome.cut_short; ++reads) {
      if (reads % 3 == 0) static_cast<void>(stream.would_block());
      if (reads % 50 == 0) stream.rest();
      const std::size_t count = stream.read(block);
      if (count == 0) break;
      outcome.cut_short = outcome.output.append(block, 0, count).size() > most_decompressed;
    }
  } catch (const io::Undecodable& error) {
    outcome.error = error.what();
  } catch (const value::MemoryLimitReached&) {
    outcome.cut_short = true;
    outcome.status = 2;
  }
  return outcome;
}

}  // namespace

void decompress(Input input) {
  const std::size_t piece = 1 + input.choose(70);
  const std::string_view part = input.rest();
  std::string bytes;
  for (int count = 0; count < 3; ++count) bytes += part;

  const Outcome alone = decompressed(bytes, piece, 1);
  if (alone.status != 0) return;
  require(decompressed(bytes, piece, 2) == alone);
  if (compression::format_of(bytes) == compression::Format::Plain) require(alone.output == bytes);
  const Outcome whole = decompressed(bytes, bytes.size() + 1, 1);
  if (alone.cut_short || whole.cut_short) return;
  require(whole.error.empty() == alone.error.empty());
  require(!whole.error.empty() || whole.output == alone.output);

  // ISA-L must read whatever zlib does.
  const std::unique_ptr<compression::Codec> zlib =
      compression::make_zlib_codec(std::pmr::new_delete_resource());
  if (zlib == nullptr || compression::format_of(bytes) != compression::Format::Gzip) return;
  std::string text(most_decompressed / 4, '\0');
  std::span<char> room(text);
  std::string_view rest = part;
  try {
    zlib->start();
    if (!zlib->decode(rest, room) || !rest.empty()) return;
  } catch (const compression::Refusal&) {
    return;
  }
  text.resize(text.size() - room.size());
  require(whole.error.empty() && whole.output == text + text + text);
}

}  // namespace hawk::fuzz
