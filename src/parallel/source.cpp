#include "parallel/source.hpp"

#include <algorithm>
#include <exception>

#include "records/read_alignment.hpp"

namespace hawk::parallel {
namespace {

class FileSource final : public Source {
 public:
  FileSource(records::RecordReader& reader, io::RandomAccess& file)
      : reader_(reader),
        file_(file),
        origin_(file.position() - reader.bytes_read()),
        size_(reader.offset() + bytes_left(reader).value_or(0)) {}

  Supply prepare(Chunk& chunk) override {
    const Offset slack = chunk.window_end - chunk.end;
    if (chunk.begin + slack >= size_) return Supply::Ended;
    chunk.window_end = std::min(chunk.window_end, size_);
    chunk.end = chunk.window_end - slack;
    file_.note_reached(origin_ + chunk.begin);
    return Supply::Ready;
  }

  Window load(const Chunk& chunk, Buffer& scratch) const override {
    const std::size_t size = chunk.window_end - chunk.window_begin;
    char* const room = scratch.room(records::read_alignment + size);
    const std::span<char> into(records::place_for_offset(room, origin_ + chunk.window_begin), size);
    if (!file_.read_at(origin_ + chunk.window_begin, into))
      throw Surprise{Surprise::Cause::Failure};
    return {{into.data(), into.size()}, chunk.window_begin};
  }

  void give_back(Offset offset, std::span<const Chunk* const> /*unused*/) override {
    if (reader_.skip_to(offset)) file_.seek(origin_ + offset);
  }

 private:
  records::RecordReader& reader_;
  io::RandomAccess& file_;
  std::uint64_t origin_;  // where in the file the reader began
  Offset size_;
};

// Windows overlap, so each starts with a copy of the end of the one before.
class StreamSource final : public Source {
 public:
  explicit StreamSource(records::RecordReader& reader) : reader_(reader), begin_(reader.offset()) {
    bytes_.append(reader.pending());
    reader.stream().expect_bulk();
  }

  Supply prepare(Chunk& chunk) override {
    chunk.window_begin = std::max(chunk.window_begin, begin_);
    while (begin_ + held().size() < chunk.window_end) {
      if (ended_ || failure_) return Supply::Ended;
      if (reader_.stream().would_block()) return Supply::Later;
      if (!read(chunk.window_end - begin_ - held().size())) return Supply::Ended;
    }
    chunk.window_begin = begin_;
    // The next may want twice the lead.
    begin_ = chunk.end - std::min<Offset>(chunk.end - begin_, 2 * chunk.lead + boundary_margin);
    hand_over(chunk);
    return Supply::Ready;
  }

  Window load(const Chunk& chunk, Buffer& /*scratch*/) const override {
    return {chunk.input.view(), chunk.window_begin};
  }

  void give_back(Offset offset, std::span<const Chunk* const> unused) override {
    Buffer rest;
    const auto add = [&](std::string_view bytes, Offset begin) {
      rest.append(bytes.substr(std::min<Offset>(offset + rest.size() - begin, bytes.size())));
    };
    for (const Chunk* chunk : unused) add(chunk->input.view(), chunk->window_begin);
    add(held(), begin_);
    reader_.take_back(offset, rest.view(), ended_, failure_);
  }

 private:
  [[nodiscard]] std::string_view held() const { return bytes_.view().substr(spent_); }

  // Copies the window or what remains, whichever is less: the reader may have had much pending.
  void hand_over(Chunk& chunk) {
    const std::size_t window = chunk.window_end - chunk.window_begin;
    const std::size_t advance = begin_ - chunk.window_begin;
    if (spent_ == 0 && bytes_.size() - advance <= window) {
      chunk.input.swap(bytes_);
      bytes_.clear();
      bytes_.append(chunk.input.view().substr(advance));
      return;
    }
    chunk.input.clear();
    chunk.input.append(held().substr(0, window));
    spent_ += advance;
    if (spent_ < held().size()) return;
    std::ranges::copy(held(), bytes_.data());
    bytes_.truncate(held().size());
    spent_ = 0;
  }

  bool read(std::size_t wanted) {
    char* into = bytes_.room(wanted);
    try {
      const std::size_t count = reader_.stream().read({into, wanted});
      bytes_.commit(into + count);
      ended_ = count == 0;
      return !ended_;
    } catch (const io::Error&) {
      failure_ = std::current_exception();  // it belongs after the records that came before it
    } catch (const io::InputPending&) {  // NOLINT(bugprone-empty-catch): the reader meets it again
    }
    return false;
  }

  records::RecordReader& reader_;
  Buffer bytes_;           // read, and not yet all in a chunk
  std::size_t spent_ = 0;  // at the start of those, and no longer needed
  Offset begin_;           // of the rest
  bool ended_ = false;
  std::exception_ptr failure_;
};

}  // namespace

std::optional<Offset> bytes_left(records::RecordReader& reader) {
  io::RandomAccess* file = reader.stream().random_access();
  if (file == nullptr) return std::nullopt;
  const std::uint64_t position = file->position();
  return std::max(file->size(), position) - position + reader.pending().size();
}

std::unique_ptr<Source> borrow_input(records::RecordReader& reader) {
  if (io::RandomAccess* file = reader.stream().random_access()) {
    return std::make_unique<FileSource>(reader, *file);
  }
  return std::make_unique<StreamSource>(reader);
}

}  // namespace hawk::parallel
