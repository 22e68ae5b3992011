#include "api/meter.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/input_filter.hpp"

namespace hawk::api {
namespace {

std::string with_tenths(double number) {
  const long long tenths = std::llround(number * 10);
  return std::to_string(tenths / 10) + "." + std::to_string(tenths % 10);
}

std::string size_in_words(double bytes) {
  constexpr std::string_view prefixes = "kMGTPE";
  if (bytes < 1000) return std::to_string(std::llround(bytes)) + " B";
  std::size_t prefix = 0;
  while ((bytes /= 1000) >= 1000 && prefix + 1 < prefixes.size()) ++prefix;
  return with_tenths(bytes) + " " + prefixes[prefix] + "B";
}

std::string time_in_words(double seconds) {
  const long long whole = std::llround(std::ceil(seconds));
  if (whole < 100) return std::to_string(whole) + " s";
  const long long minutes = (whole + 30) / 60;
  return (minutes < 60 ? "" : std::to_string(minutes / 60) + " h ") + std::to_string(minutes % 60) +
         " min";
}

}  // namespace

class Meter::Watched final : public io::InputFilter, io::RandomAccess {
 public:
  Watched(Meter& meter, io::Stream& input) : InputFilter(input), meter_(meter) {
    if (io::RandomAccess* file = input.random_access()) {
      position_ = reached_ = file->position();
      end_ = std::max(file->size(), reached_);
    }
    is_sized_ = end_ != 0;
    meter_.total_ += static_cast<std::int64_t>(end_ - reached_);
    meter_.unsized_ += is_sized_ ? 0 : 1;
  }
  ~Watched() override {
    meter_.total_ -= static_cast<std::int64_t>(end_ - reached_);
    meter_.unsized_ -= is_sized_ ? 0 : 1;
  }

  std::size_t read(std::span<char> into) override {
    meter_.tick();  // first, since a failed write must lose no input
    const std::size_t count = inner().read(into);
    reach(position_ += count);
    return count;
  }

  io::RandomAccess* random_access() override {
    file_ = inner().random_access();
    return file_ != nullptr ? this : nullptr;
  }

 private:
  std::uint64_t size() override { return file_->size(); }
  std::uint64_t position() override { return file_->position(); }
  [[nodiscard]] bool read_at(std::uint64_t offset, std::span<char> into) const override {
    return file_->read_at(offset, into);
  }
  void seek(std::uint64_t offset) override {
    file_->seek(position_ = offset);
    note_reached(offset);
  }
  void note_reached(std::uint64_t offset) override {
    reach(offset);
    meter_.tick();
  }

  void reach(std::uint64_t offset) {
    if (offset > reached_)
      meter_.done_ += static_cast<std::int64_t>(offset - std::exchange(reached_, offset));
    if (offset > end_)
      meter_.total_ += static_cast<std::int64_t>(offset - std::exchange(end_, offset));
  }

  Meter& meter_;
  io::RandomAccess* file_ = nullptr;
  std::uint64_t position_ = 0;
  std::uint64_t reached_ = 0;  // the threads may be ahead of the position
  std::uint64_t end_ = 0;
  bool is_sized_;
};

void Meter::start() {
  if (errors_ == nullptr) errors_ = host_.open_standard(io::StandardStream::Error);
  unopened_.clear();
  done_ = total_ = 0;
  for (const std::string& name : options_.arguments) {
    if (const auto file = host_.examine(name, io::Look::Outside))
      total_ += unopened_.emplace(name, file->size)->second;
  }
  started_ = Clock::now();
  due_ = Seconds(errors_->is_terminal() ? 0.5 : 1);
  is_running_ = true;
}

std::unique_ptr<io::Stream> Meter::watch(std::string_view name, std::unique_ptr<io::Stream> input) {
  if (!is_running_) start();
  if (const auto operand = unopened_.extract(name)) total_ -= operand.mapped();
  auto watched = std::make_unique<Watched>(*this, *input);
  watched->own(std::move(input));
  return watched;
}

void Meter::tick() {
  const Seconds elapsed = Clock::now() - started_;
  if (elapsed < due_ || !is_running_ || in_line_) return;
  const bool rewrites = errors_->is_terminal();
  due_ = elapsed + (rewrites ? Seconds(0.2) : std::clamp(elapsed / 4, Seconds(1), Seconds(60)));
  const auto done = static_cast<double>(done_);
  const auto total = static_cast<double>(total_);
  const double rate = done / elapsed.count();
  const bool knows_end = unsized_ == 0 && done > 0 && total >= done;
  std::string text = "hawk: " + size_in_words(done);
  if (knows_end) {
    text += " of " + size_in_words(total) + " (" +
            std::to_string(static_cast<int>(100 * done / total)) + "%)";
  }
  text += ", " + size_in_words(rate) + "/s";
  if (knows_end) text += ", " + time_in_words((total - done) / rate) + " left";
  is_shown_ = false;  // writing over it does not flicker
  write(rewrites ? "\r" + text + "\033[K" : text + "\n");
  is_shown_ = rewrites;
}

void Meter::write(const std::string& text) {
  errors_->write(text);
  in_line_ = false;
}

void Meter::make_way(std::string_view bytes) {
  if (std::exchange(is_shown_, false)) write("\r\033[K");
  if (!bytes.empty()) in_line_ = !bytes.ends_with('\n');
}

void Meter::abandon() noexcept {
  is_running_ = false;
  try {
    make_way({});
  } catch (...) {  // NOLINT(bugprone-empty-catch): the first failure is the one to report
  }
}

void Meter::finish() {
  if (!std::exchange(is_running_, false)) return;
  const double elapsed = std::max(Seconds(Clock::now() - started_).count(), 1e-6);
  const auto done = static_cast<double>(done_);
  write("hawk: read " + size_in_words(done) + " in " +
        (elapsed < 100 ? with_tenths(elapsed) + " s" : time_in_words(elapsed)) + ", " +
        size_in_words(done / elapsed) + "/s\n");
}

}  // namespace hawk::api
