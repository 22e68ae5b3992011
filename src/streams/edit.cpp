#include "streams/edit.hpp"

#include <cerrno>
#include <tuple>
#include <utility>

#include "compression/format.hpp"
#include "io/byte_order.hpp"
#include "os/examine.hpp"
#include "text/quoted.hpp"

namespace hawk::streams {
namespace {

bool is_unchanged(const io::FileFacts& before, const std::optional<io::FileFacts>& now) {
  const auto state = [](const io::FileFacts& facts) {
    return std::tie(facts.id, facts.size, facts.modified_seconds, facts.modified_nanoseconds);
  };
  return now && state(*now) == state(before);
}

}  // namespace

Edit::Edit(io::Host& host, std::pmr::memory_resource* memory,
           std::function<void(const std::string&)> warn)
    : host_(host), memory_(memory), warn_(std::move(warn)), first_line_(memory), backups_(memory) {}

void Edit::start(std::string_view name, const EditOptions& options) try {
  discard();
  replacement_ = host_.replace_file(name, options.symlinks);
  original_ = host_.examine(target(), io::Look::Inside).value_or(io::FileFacts());
  if (options.decompresses && is_compressed()) {
    throw io::Error("cannot edit " + text::quoted(name) + " in place: it is compressed", EINVAL);
  }
  if (const auto kept = backups_.find(original_.id);
      kept != backups_.end() && kept->second == name) {
    warn_(text::quoted(name) + " has been overwritten by the backup of an earlier file");
  }
  choose_encoding(options);
  at_start_ = in_first_line_ = true;
  first_line_.clear();
} catch (...) {
  discard();
  throw;
}

void Edit::discard() {
  encoder_.reset();
  replacement_ = nullptr;
}

void Edit::choose_encoding(const EditOptions& options) {
  std::optional<io::Codepage> codepage = options.read_as;
  if (options.decodes_wide && (!codepage || codepage->is_utf8())) {
    codepage = io::wide_encoding(original_.start);
  }
  Buffer mark(memory_);
  if (options.write_as && (!codepage || codepage->iconv_name() != options.write_as->iconv_name())) {
    codepage = options.write_as;
  } else if (codepage) {
    const bool dropped = options.drops_mark || io::has_own_mark(*codepage);
    codepage = io::continuing(*codepage, original_.start);
    if (dropped) codepage->encode(io::byte_order_mark, mark);
  } else if (options.drops_mark) {
    mark.append(io::byte_order_mark);
  }
  // A single byte is the `?` of an encoding that has no mark.
  mark_size_ = mark.size() > 1 && original_.start.starts_with(mark.view()) ? mark.size() : 0;
  if (mark_size_ != 0) replacement_->write(mark.view());
  if (codepage && !codepage->is_utf8()) {
    encoder_.emplace(*replacement_, *codepage, text::quoted(target()), memory_);
  }
}

void Edit::write(std::string_view bytes) {
  constexpr std::size_t longest_line = std::size_t{64} << 10;
  if (std::exchange(at_start_, false) && mark_size_ != 0 &&
      bytes.starts_with(io::byte_order_mark)) {
    bytes.remove_prefix(io::byte_order_mark.size());
  }
  if (in_first_line_) {
    const std::string_view piece = bytes.substr(0, longest_line - first_line_.size());
    const std::size_t newline = piece.find('\n');
    first_line_.append(piece.substr(0, newline));
    in_first_line_ = newline == std::string_view::npos && first_line_.size() < longest_line;
  }
  encoder_ ? encoder_->write(bytes) : replacement_->write(bytes);
}

bool Edit::is_compressed() const {
  return compression::format_of(original_.start) != compression::Format::Plain;
}

// Commands write into the file too, so only its size tells.
bool Edit::empties_file() const {
  const std::optional<io::FileFacts> now = os::examine_descriptor(descriptor());
  return original_.size > mark_size_ && now && now->size <= mark_size_;
}

// When a file is edited twice, its first backup is the only copy of the original.
bool Edit::would_displace_original(const std::string& backup) {
  const std::optional<io::FileFacts> earlier = host_.examine(backup, io::Look::Outside);
  if (earlier && earlier->id != original_.id && backups_.contains(earlier->id)) return true;
  backups_[original_.id] = earlier ? backup : "";
  return false;
}

void Edit::commit(const std::string& backup) {
  const std::string subject = text::quoted(target());
  if (is_compressed()) {
    discard();
    return warn_(subject + " is compressed, so it is left as it was");
  }
  if (encoder_) encoder_->finish_writing();
  const bool has_substituted = encoder_ && encoder_->has_substituted();
  const bool has_changed = !is_unchanged(original_, host_.examine(target(), io::Look::Outside));
  const bool keeps_backup = !backup.empty() && would_displace_original(backup);
  encoder_.reset();
  std::exchange(replacement_, nullptr)->commit(keeps_backup ? "" : backup);
  if (has_substituted) warn_(subject + " has '?' for characters that its encoding lacks");
  if (has_changed) warn_(subject + " was written to during its edit, and that text may be lost");
  if (keeps_backup) {
    warn_(subject + " has no new backup: " + text::quoted(backup) + " keeps an earlier original");
  }
}

}  // namespace hawk::streams
