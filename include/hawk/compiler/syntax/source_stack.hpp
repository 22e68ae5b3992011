// The order in which program text is read: the given sources one after another, each interrupted
// by the files that it includes.
//
// Including is textual, so it needs no recursion in the parsers. The traits that a file's pragmas
// change are inherited by what it includes and end with the file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "hawk/compiler/syntax/characters.hpp"
#include "hawk/compiler/syntax/tree_builder.hpp"

namespace hawk::compiler {

inline constexpr std::uint32_t max_include_depth = 64;
// Files that each include the next one twice would otherwise make a program of any size.
inline constexpr std::uint32_t max_include_count = 10'000;

// When a file that has been read before is skipped.
enum class SkipRepeat : std::uint8_t { Never, IfOnlyFunctions, Always };

class SourceStack {
 public:
  constexpr SourceStack(TreeBuilder& builder, const Options& options)
      : builder_(builder),
        options_(options),
        files_(builder.tree().files),
        given_count_(static_cast<std::uint32_t>(files_.size())),
        traits_(options.traits) {
    if (given_count_ > 0) enter(0);
  }

  // The byte at an offset of the current file; NUL past its end.
  constexpr char operator[](std::uint32_t offset) const {
    return offset < size_ ? text_[offset] : '\0';
  }
  [[nodiscard]] constexpr std::string_view slice(std::uint32_t from, std::uint32_t to) const {
    return {text_ + from, to - from};
  }
  [[nodiscard]] constexpr const char* bytes() const { return text_; }
  [[nodiscard]] constexpr std::uint32_t size() const { return size_; }
  [[nodiscard]] constexpr std::uint32_t file() const { return file_; }
  [[nodiscard]] constexpr bool in_included_file() const { return !includers_.empty(); }
  [[nodiscard]] constexpr bool in_last_file() const {
    return includers_.empty() && file_ + 1 >= given_count_;
  }
  constexpr Traits& traits() { return traits_; }
  // What @namespace has set in the current file, with its "::"; empty for the default.
  constexpr std::string_view& name_prefix() { return name_prefix_; }

  // These scan most of a program, so they call nothing: calls are dear at compile time.
  [[nodiscard]] constexpr std::uint32_t end_of_name(std::uint32_t from) const {
    while (from < size_ && name_bytes.holds[static_cast<unsigned char>(text_[from])]) ++from;
    return from;
  }
  [[nodiscard]] constexpr std::uint32_t end_of_line(std::uint32_t from) const {
    while (from < size_ && text_[from] != '\n') ++from;
    return from;
  }
  // Moves `from` to that byte.
  constexpr char byte_after_spaces(std::uint32_t& from) const {
    while (from < size_ && (text_[from] == ' ' || text_[from] == '\t')) ++from;
    return from < size_ ? text_[from] : '\0';
  }

  // The first offset of the current file that is program text.
  [[nodiscard]] constexpr std::uint32_t start() const {
    return slice(0, size_).starts_with("\xEF\xBB\xBF") ? 3 : 0;
  }

  // Offsets are asked for in rising order, so that counting stays linear.
  constexpr std::uint32_t line_at(std::uint32_t offset) {
    for (; counted_to_ < offset; ++counted_to_) line_ += text_[counted_to_] == '\n' ? 1 : 0;
    return line_;
  }

  // Goes on after the end of a file that is not the last. Returns the offset to read from.
  constexpr std::uint32_t leave_file() {
    if (includers_.empty()) {
      traits_ = options_.traits;
      enter(file_ + 1);
      return start();
    }
    const Includer includer = includers_.back();
    includers_.pop_back();
    select(includer.file);
    traits_ = includer.traits;
    name_prefix_ = includer.name_prefix;
    return includer.resume_at;
  }

  // Switches to the file `name`, unless it is skipped or fails. Returns the offset to read from.
  [[gnu::noinline]] constexpr std::uint32_t include(std::string_view name, Position position,
                                                    SkipRepeat skip, std::uint32_t resume_at) {
    SourceFile found;
    Text problem = join("this program may not include files");
    if (options_.loader != nullptr) problem = options_.loader->load(name, files_[file_], found);
    if (!problem.empty()) {
      builder_.report(position, join("cannot include '", name, "': ", problem));
      return resume_at;
    }
    const std::uint32_t earlier = find_read(found.identity);
    if (earlier != unread) {
      if (skip == SkipRepeat::Always) return resume_at;
      if (is_open(found.identity)) {
        builder_.fail(position, "'{}' includes itself", name);
        return resume_at;
      }
      if (skip == SkipRepeat::IfOnlyFunctions && states_[earlier] == State::OnlyFunctions) {
        return resume_at;
      }
    }
    if (includers_.size() == max_include_depth) {
      builder_.report(position, join("includes nest more than ", max_include_depth, " files deep"));
      return resume_at;
    }
    if (files_.size() - given_count_ == max_include_count) {
      builder_.report(position,
                      join("the program includes more than ", max_include_count, " files"));
      return resume_at;
    }
    includers_.push_back({file_, resume_at, traits_, name_prefix_});
    files_.push_back(std::move(found));
    enter(static_cast<std::uint32_t>(files_.size() - 1));
    return start();
  }

  // Records that the open files hold something other than function definitions.
  constexpr void note_more_than_functions() {
    states_[file_] = State::Mixed;
    for (const Includer& includer : includers_) states_[includer.file] = State::Mixed;
  }

 private:
  enum class State : std::uint8_t { Unread, OnlyFunctions, Mixed };

  struct Includer {
    std::uint32_t file;
    std::uint32_t resume_at;
    Traits traits;
    std::string_view name_prefix;
  };

  static constexpr std::uint32_t unread = UINT32_MAX;

  constexpr void select(std::uint32_t file) {
    file_ = file;
    const bool borrowed = file == 0 && !options_.borrowed_text.empty();
    const std::string_view text = borrowed ? options_.borrowed_text : view(files_[file].text);
    text_ = text.data();
    size_ = static_cast<std::uint32_t>(text.size());
    line_ = 1;
    counted_to_ = 0;
  }

  constexpr void enter(std::uint32_t file) {
    name_prefix_ = {};
    select(file);
    states_.resize(files_.size(), State::Unread);
    states_[file] = State::OnlyFunctions;
    // Half the range of a Position, so that looking a few bytes ahead cannot wrap.
    if (files_[file].text.size() > INT32_MAX) {
      builder_.fail({file, 0}, "the program file is larger than 2 GiB");
    }
  }

  [[nodiscard]] constexpr std::uint32_t find_read(const Text& identity) const {
    if (identity.empty()) return unread;
    for (std::uint32_t file = 0; file < files_.size(); ++file) {
      if (states_[file] != State::Unread && files_[file].identity == identity) return file;
    }
    return unread;
  }

  [[nodiscard]] constexpr bool is_open(const Text& identity) const {
    bool open = files_[file_].identity == identity;
    for (const Includer& includer : includers_) open |= files_[includer.file].identity == identity;
    return open;
  }

  TreeBuilder& builder_;
  const Options& options_;
  std::vector<SourceFile>& files_;
  std::uint32_t given_count_;
  Traits traits_;
  std::string_view name_prefix_;
  std::vector<State> states_;
  std::vector<Includer> includers_;
  const char* text_ = "";
  std::uint32_t size_ = 0;
  std::uint32_t file_ = 0;
  std::uint32_t line_ = 1;
  std::uint32_t counted_to_ = 0;
};

}  // namespace hawk::compiler
