#include "parallel/read_ahead.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <system_error>
#include <thread>

#include "os/signals.hpp"
#include "records/raw_array.hpp"
#include "records/read_alignment.hpp"

namespace hawk::parallel {
namespace {

using compiler::IoMode;
using vm::Op;

class ReadingThread final : public records::BlockSupply {
 public:
  ReadingThread(io::RandomAccess& file, std::uint64_t origin, std::uint64_t first)
      : file_(file), origin_(origin), first_(first) {
    ring_.replace(records::read_alignment + ring_size * stride);
    const os::SignalsBlocked inherited;
    thread_ = std::thread([this] { read_on(); });
  }

  ~ReadingThread() override { stop(); }

  void stop() final {
    if (!thread_.joinable()) return;
    {
      const std::scoped_lock lock(mutex_);
      ended_ = true;
    }
    changed_.notify_all();
    thread_.join();
  }

  char* take(std::uint64_t offset) override {
    if (offset < first_ || (offset - first_) % block_size != 0) return nullptr;
    const std::uint64_t number = (offset - first_) / block_size;
    std::unique_lock lock(mutex_);
    oldest_in_use_ = number - std::min<std::uint64_t>(number, 1);
    // Waking the thread costs half as much as a read, so it is done for many blocks at once.
    if (read_ <= oldest_in_use_ + ring_size / 2) changed_.notify_all();
    changed_.wait(lock, [&] { return read_ > number || ended_; });
    if (read_ <= number) return nullptr;
    lock.unlock();
    file_.seek(origin_ + offset + block_size);
    return block(number);
  }

 private:
  static constexpr std::size_t ring_size = 16;
  static constexpr std::size_t stride = headroom + block_size + simd::padding;

  static_assert(stride % records::read_alignment == 0);

  char* block(std::uint64_t number) {
    return records::place_for_offset(ring_.data() + number % ring_size * stride + headroom,
                                     origin_ + first_);
  }

  void read_on() {
    std::unique_lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [&] { return read_ < oldest_in_use_ + ring_size || ended_; });
      if (ended_) return;
      const std::uint64_t number = read_;
      lock.unlock();
      const bool whole =
          file_.read_at(origin_ + first_ + number * block_size, {block(number), block_size});
      lock.lock();
      whole ? void(++read_) : void(ended_ = true);
      changed_.notify_all();
    }
  }

  io::RandomAccess& file_;
  std::uint64_t origin_;  // where in the file the reader began
  std::uint64_t first_;
  records::RawArray<char> ring_{std::pmr::new_delete_resource()};
  std::mutex mutex_;
  std::condition_variable changed_;
  std::uint64_t read_ = 0;
  std::uint64_t oldest_in_use_ = 0;
  bool ended_ = false;
  std::thread thread_;
};

bool keeps_to_itself(const vm::Program& program, const vm::Instruction& code) {
  const unsigned channel = code.mode & IoMode::channel_mask;
  switch (code.op) {
    case Op::Print:
    case Op::Printf: {
      const vm::Value* name =
          code.a < 0 ? &program.constants[-1 - code.a / vm::offset_of(1)] : nullptr;
      return channel == IoMode::console ||
             (channel <= IoMode::append && name != nullptr && name->is_text() &&
              io::standard_stream_named(name->text(), io::FileMode::Write));
    }
    case Op::Getline: return channel <= IoMode::file;
    case Op::CallNative: {
      const vm::Native& native = *program.natives[code.c].native;
      constexpr std::string_view harmless[] = {"close", "fflush", "rand", "srand", "systime"};
      return native.pure || std::ranges::count(harmless, program.natives[code.c].name) != 0;
    }
    default:
      return code.op != Op::CallAnything && code.op != Op::CallValue && code.op != Op::NextOutput;
  }
}

}  // namespace

bool may_read_ahead(const vm::Program& program) {
  return std::ranges::all_of(
      program.code, [&](const vm::Instruction& code) { return keeps_to_itself(program, code); });
}

void read_ahead(records::RecordReader& reader) try {
  io::RandomAccess* file = reader.stream().random_access();
  if (file == nullptr) return;
  reader.take_blocks_from(std::make_unique<ReadingThread>(
      *file, file->position() - reader.bytes_read(), reader.next_whole_block()));
} catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): the reader reads for itself
}

}  // namespace hawk::parallel
