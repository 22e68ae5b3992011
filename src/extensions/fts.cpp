// The C library's fts is not used: it changes the directory, and cannot be halted. Here the
// directories that are being read form a stack on the runtime's heap, and none stays open.
#include "extensions/fts.hpp"

#include <algorithm>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "extensions/file_status.hpp"
#include "ops/fault.hpp"

namespace hawk::extensions {
namespace {

struct WalkFlag {
  static constexpr int follow_roots = 1, logical = 2, no_chdir = 4, physical = 16, see_dots = 32,
                       one_device = 64, skip = 512;
  static constexpr int all =
      follow_roots | logical | no_chdir | physical | see_dots | one_device | skip;
};

class TreeWalk {
 public:
  TreeWalk(Call& call, int flags) : call_(call), heap_(call.context.heap), flags_(flags) {}

  void walk(Map& into, std::string_view root) {
    std::string_view name = root;
    while (name.size() > 1 && name.ends_with('/')) name.remove_suffix(1);
    if (name.size() > 1) name.remove_prefix(name.rfind('/') + 1);
    path_ = root;
    visit(into, name);
    while (!levels_.empty()) {
      Level& level = levels_.back();
      if (level.next == level.names.size()) {
        levels_.pop_back();
        continue;
      }
      const Value entry = std::move(level.names[level.next++]);
      path_.resize(level.path_size);
      if (!path_.ends_with('/')) path_ += '/';
      path_ += entry.text();
      visit(*level.contents, entry.text());
    }
  }

 private:
  struct Level {
    Map* contents;
    std::pmr::vector<Value> names;
    std::size_t next;
    std::size_t path_size;
    dev_t device;
    ino_t inode;
  };

  [[nodiscard]] bool has(int flag) const { return (flags_ & flag) != 0; }
  Map& add_map(Map& parent, std::string_view key) {
    Value made = Map::make(heap_);
    return Map::of(parent.at(call_.string(key)) = std::move(made));
  }
  void add_error(Map& file, int code) {
    member(file, "error") = call_.string(std::generic_category().message(code));
  }

  // Adds the file at path_ to `parent`, and a level if it is a directory to descend into.
  void visit(Map& parent, std::string_view name) {
    call_.context.interrupt.poll();
    const bool is_root = levels_.empty();
    const bool follow = has(WalkFlag::logical) || (is_root && has(WalkFlag::follow_roots));
    struct stat status{};
    const bool found =
        (follow && ::stat(path_.c_str(), &status) == 0) || ::lstat(path_.c_str(), &status) == 0;
    const int reason = errno;
    const bool is_tree = found && S_ISDIR(status.st_mode) && (is_root || name != "..");
    Map& node = add_map(parent, name);
    Map& file = is_tree ? add_map(node, ".") : node;
    member(file, "path") = call_.string(path_);
    if (!found) return add_error(file, reason);
    describe_status(heap_, add_map(file, "stat"), path_.c_str(), name, status);
    if (!is_tree || has(WalkFlag::skip)) return;
    if (!is_root && has(WalkFlag::one_device) && status.st_dev != levels_.front().device) return;
    if (const int code = descend(node, status); code != 0) add_error(file, code);
  }

  // Returns an errno value, or 0.
  int descend(Map& contents, const struct stat& status) {
    const auto is_same = [&](const Level& level) {
      return level.device == status.st_dev && level.inode == status.st_ino;
    };
    if (std::ranges::any_of(levels_, is_same)) return ELOOP;
    const OpenDirectory directory(::opendir(path_.c_str()));
    if (directory == nullptr) return errno;
    levels_.push_back({&contents, std::pmr::vector<Value>(&heap_), 0, path_.size(), status.st_dev,
                       status.st_ino});
    while (true) {
      call_.context.interrupt.poll();
      errno = 0;
      const dirent* entry = ::readdir(directory.get());
      if (entry == nullptr) return errno;
      const std::string_view name = entry->d_name;
      if (name != "." && (name != ".." || has(WalkFlag::see_dots))) {
        levels_.back().names.push_back(call_.string(name));
      }
    }
  }

  Call& call_;
  value::Heap& heap_;
  int flags_;
  std::pmr::string path_{&heap_};
  std::pmr::vector<Level> levels_{&heap_};
};

}  // namespace

Value walk_trees(Call& call) {
  if (!call[0].is_map()) throw ops::Fault("the first argument of fts must be a map of paths");
  const int flags = call.integer(1);
  if ((flags & ~WalkFlag::all) != 0 ||
      ((flags & WalkFlag::logical) != 0) == ((flags & WalkFlag::physical) != 0)) {
    sys::fail(EINVAL);
  }
  // The result may be the array of the paths.
  std::pmr::vector<Value> roots(&call.context.heap);
  Map::of(call[0]).for_each([&](const Value& /*key*/, const Value& path) {
    roots.push_back(ops::to_text(call.context, path));
    if (roots.back().text().find('\0') != std::string_view::npos) sys::fail(EINVAL);
  });
  call.flush_output();
  Map& result = call.store_map(2, {});
  TreeWalk walk(call, flags);
  for (const Value& root : roots) walk.walk(result, root.text());
  return Value::integer(0);
}

void define_walk_flags(vm::Runtime& runtime) {
  constexpr std::pair<std::string_view, int> flags[] = {
      {"FTS_COMFOLLOW", WalkFlag::follow_roots}, {"FTS_LOGICAL", WalkFlag::logical},
      {"FTS_NOCHDIR", WalkFlag::no_chdir},       {"FTS_PHYSICAL", WalkFlag::physical},
      {"FTS_SEEDOT", WalkFlag::see_dots},        {"FTS_SKIP", WalkFlag::skip},
      {"FTS_XDEV", WalkFlag::one_device}};
  for (const auto& [name, flag] : flags) set_variable(runtime, name, Value::integer(flag));
}

}  // namespace hawk::extensions
