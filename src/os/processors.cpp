// /proc/self/cgroup names our group in each hierarchy, and /proc/self/mountinfo says which part of
// that hierarchy can be seen, and where. A container sees only its own part.
#include "os/processors.hpp"

#include <fcntl.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <string_view>
#include <thread>
#include <vector>

#include "os/descriptor.hpp"

namespace hawk::os {
namespace {

constexpr std::size_t no_quota = SIZE_MAX;

// Empty if it cannot be read.
std::string contents_of(const std::string& path) {
  const Descriptor file = open_retrying(path, O_RDONLY);
  std::string text;
  std::array<char, 4096> piece{};
  for (ssize_t count = 0; (count = ::read(file.number(), piece.data(), piece.size())) > 0;) {
    text.append(piece.data(), static_cast<std::size_t>(count));
  }
  return text;
}

// Takes what comes before the first `separator` off `text`.
std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view first = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(first.size() + 1, text.size()));
  return first;
}

bool lists_cpu(std::string_view names) {
  while (!names.empty()) {
    if (take_until(names, ',') == "cpu") return true;
  }
  return false;
}

// mountinfo spells a blank as \040.
std::string unescaped_path(std::string_view text) {
  std::string path;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned code = static_cast<unsigned char>(text[at]);
    if (code == '\\' && at + 3 < text.size()) {
      std::from_chars(text.data() + at + 1, text.data() + at + 4, code, 8);
      at += 3;
    }
    path += static_cast<char>(code);
  }
  return path == "/" ? std::string() : path;
}

// 0 for "max" and "-1", which mean no limit.
std::size_t microseconds_in(std::string_view text) {
  std::size_t count = 0;
  std::from_chars(text.data(), text.data() + text.size(), count);
  return count;
}

std::size_t quota_in(const std::string& folder, bool unified) {
  const std::string text = unified ? contents_of(folder + "/cpu.max")
                                   : contents_of(folder + "/cpu.cfs_quota_us") + ' ' +
                                         contents_of(folder + "/cpu.cfs_period_us");
  std::string_view rest = text;
  const std::size_t quota = microseconds_in(take_until(rest, ' '));
  const std::size_t period = microseconds_in(rest);
  return quota == 0 || period == 0 ? no_quota : (quota - 1) / period + 1;
}

// Of `group` and those of its ancestors that this line of mountinfo shows.
std::size_t quota_under_mount(const std::string& root, std::string_view mount,
                              std::string_view group, bool unified) {
  std::vector<std::string_view> words;
  while (!mount.empty()) words.push_back(take_until(mount, ' '));
  if (words.size() < 10) return no_quota;
  const std::string_view type = words[words.size() - 3];
  if (unified ? type != "cgroup2" : type != "cgroup" || !lists_cpu(words.back())) return no_quota;

  const std::string top = unescaped_path(words[3]);
  const std::string path = std::string(group) + '/';
  if (!path.starts_with(top + '/') || path.starts_with("/../")) return no_quota;
  const std::string folder = root + unescaped_path(words[4]);
  std::size_t least = no_quota;
  for (std::size_t end = top.size(); end != std::string::npos; end = path.find('/', end + 1)) {
    least = std::min(least, quota_in(folder + path.substr(top.size(), end - top.size()), unified));
  }
  return least;
}

std::size_t allowed_processors() {
#if HAWK_HAVE_AFFINITY
  std::array<cpu_set_t, 8> sets{};  // One has room for only 1024.
  if (::sched_getaffinity(0, sizeof sets, sets.data()) == 0) {
    return static_cast<std::size_t>(CPU_COUNT_S(sizeof sets, sets.data()));
  }
#endif
  return std::thread::hardware_concurrency();
}

}  // namespace

std::optional<std::size_t> processor_quota(const std::string& root) {
  const std::string groups = contents_of(root + "/proc/self/cgroup");
  const std::string mounts = contents_of(root + "/proc/self/mountinfo");
  std::size_t least = no_quota;
  for (std::string_view lines = groups; !lines.empty();) {
    std::string_view group = take_until(lines, '\n');
    take_until(group, ':');
    const std::string_view controllers = take_until(group, ':');
    if (!controllers.empty() && !lists_cpu(controllers)) continue;
    for (std::string_view rest = mounts; !rest.empty();) {
      const std::string_view mount = take_until(rest, '\n');
      least = std::min(least, quota_under_mount(root, mount, group, controllers.empty()));
    }
  }
  return least == no_quota ? std::nullopt : std::optional(least);
}

std::size_t usable_processors() {
  std::size_t count = allowed_processors();
#if HAWK_HAVE_PROC
  if (count > 1) count = std::min(count, processor_quota().value_or(no_quota));
#endif
  return std::max<std::size_t>(count, 1);
}

}  // namespace hawk::os
