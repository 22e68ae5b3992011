// @load "readdir": a directory reads as a record inode/name/type for each entry.
#include <dirent.h>
#include <sys/stat.h>

#include <memory>
#include <string>

#include "extensions/file_status.hpp"
#include "extensions/tables.hpp"
#include "os/file_details.hpp"
#include "text/quoted.hpp"

namespace hawk::extensions {
namespace {

class DirectoryStream final : public io::Stream {
 public:
  explicit DirectoryStream(std::string_view name)
      : name_(name), directory_(::opendir(name_.c_str())) {
    if (directory_ == nullptr) fail("open", errno);
  }

  std::size_t read(std::span<char> into) override {
    if (unread_.empty()) describe_next();
    const std::size_t count = unread_.copy(into.data(), into.size());
    unread_.erase(0, count);
    return count;
  }

 private:
  [[noreturn]] void fail(std::string_view action, int code) const {
    throw io::InputError(io::describe_failure(action, text::quoted(name_), code), code);
  }

  void describe_next() {
    errno = 0;
    const dirent* entry = ::readdir(directory_.get());
    if (entry == nullptr && errno != 0) fail("read", errno);
    if (entry == nullptr) return;
    const mode_t mode = os::type_of_entry(directory_.get(), *entry);
    unread_ =
        std::to_string(entry->d_ino) + '/' + entry->d_name + '/' + type_of(mode).letter + '\0';
  }

  std::string name_;
  OpenDirectory directory_;
  std::string unread_;
};

void offer_directories(vm::Runtime& runtime, streams::InputParsers& parsers) {
  // The Host may have let an operand pass that the sandbox would not let the program list.
  if (!runtime.permits(Capability::file_reads)) return;
  parsers.open_directory = [](std::string_view name) {
    return std::make_unique<DirectoryStream>(name);
  };
}

}  // namespace

constinit const Module readdir_table{
    .name = "@readdir", .functions = {}, .add_parsers = offer_directories};

}  // namespace hawk::extensions
