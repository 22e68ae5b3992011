// Only the descriptor of a file comes and goes. Its Writer keeps buffering meanwhile, so a program
// that cycles through many files reopens each once per buffer, not once per record.
#include "streams/file_pool.hpp"

#include <string>
#include <utility>

#include "os/descriptor.hpp"

namespace hawk::streams {

// Is in the pool's list exactly while it has a stream.
class FilePool::File final : public io::Stream {
 public:
  File(FilePool& pool, std::string_view name, std::unique_ptr<io::Stream> stream)
      : pool_(pool), name_(name, pool.open_files_.get_allocator()) {
    if (pool.directory_ == nullptr) pool.directory_ = std::make_shared<std::string>();
    directory_ = pool.directory_;
    hold(std::move(stream));
  }
  ~File() override { release(); }

  void write(std::string_view bytes) override {
    if (stream_ == nullptr) {
      if (!name_.starts_with('/')) name_.insert(0, *directory_);
      hold(pool_.open_file(name_, io::FileMode::Append));
    }
    pool_.open_files_.splice(pool_.open_files_.end(), pool_.open_files_, place_);
    stream_->write(bytes);
  }

  void confirm_writes() override {
    if (stream_ != nullptr) stream_->confirm_writes();
  }

  int close() override {
    const std::unique_ptr<io::Stream> stream = release();
    return stream != nullptr ? stream->close() : 0;
  }

 private:
  void hold(std::unique_ptr<io::Stream> stream) {
    place_ = pool_.open_files_.insert(pool_.open_files_.end(), this);
    stream_ = std::move(stream);
  }

  std::unique_ptr<io::Stream> release() {
    if (stream_ != nullptr) pool_.open_files_.erase(place_);
    return std::move(stream_);
  }

  FilePool& pool_;
  std::pmr::string name_;
  std::shared_ptr<const std::string> directory_;
  std::unique_ptr<io::Stream> stream_;
  std::pmr::list<File*>::iterator place_;
};

std::unique_ptr<io::Stream> FilePool::open_output(std::string_view name, io::FileMode mode) {
  std::unique_ptr<io::Stream> stream = open_file(name, mode);
  if (!stream->can_reopen()) return stream;
  return std::make_unique<File>(*this, name, std::move(stream));
}

std::unique_ptr<io::Stream> FilePool::open_file(std::string_view name, io::FileMode mode) {
  constexpr std::size_t spared = 8;
  if (open_files_.size() >= capacity_) close_least_recent();
  std::unique_ptr<io::Stream> stream =
      with_descriptors([&] { return host_.open_file(name, mode); });
  if (stream->can_reopen() && os::is_near_descriptor_limit(stream->descriptor(), spared)) {
    capacity_ = open_files_.size() + 1;
  }
  return stream;
}

void FilePool::leave_directory(std::string_view path) {
  if (directory_ != nullptr) *directory_ = std::string(path) + '/';
  directory_.reset();
}

void FilePool::close_least_recent() { open_files_.front()->close(); }

}  // namespace hawk::streams
