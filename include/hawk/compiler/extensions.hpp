// The extensions that gawk bundles and @load names, as far as the parser must know them.
// src/extensions/ has their code.
#pragma once

#include <cstdint>
#include <iterator>
#include <span>
#include <string_view>

namespace hawk::compiler {

struct ExtensionInfo {
  std::string_view name;
  std::span<const std::string_view> functions = {};
  std::span<const std::string_view> variables = {};
};

namespace extension_names {
inline constexpr std::string_view filefuncs[] = {"chdir", "fts", "stat", "statvfs"};
inline constexpr std::string_view fts_flags[] = {"FTS_COMFOLLOW", "FTS_LOGICAL", "FTS_NOCHDIR",
                                                 "FTS_PHYSICAL",  "FTS_SEEDOT",  "FTS_SKIP",
                                                 "FTS_XDEV"};
inline constexpr std::string_view fnmatch[] = {"fnmatch"};
inline constexpr std::string_view fnmatch_values[] = {"FNM", "FNM_NOMATCH"};
inline constexpr std::string_view fork[] = {"fork", "wait", "waitpid"};
inline constexpr std::string_view intdiv[] = {"intdiv"};
inline constexpr std::string_view ordchr[] = {"chr", "ord"};
inline constexpr std::string_view readfile[] = {"readfile"};
inline constexpr std::string_view time[] = {"gettimeofday", "sleep", "strptime"};
}  // namespace extension_names

// Add to the end: bytecode has a bit for each.
inline constexpr ExtensionInfo all_extensions[] = {
    {"filefuncs", extension_names::filefuncs, extension_names::fts_flags},
    {"fnmatch", extension_names::fnmatch, extension_names::fnmatch_values},
    {"fork", extension_names::fork},
    {"inplace"},  // the inplace:: module is always there
    {"intdiv", extension_names::intdiv},
    {"ordchr", extension_names::ordchr},
    {"readdir"},
    {"readfile", extension_names::readfile},
    {"time", extension_names::time},
};

struct ExtensionSet {
  std::uint32_t bits = 0;

  constexpr void add(const ExtensionInfo& extension) { bits |= bit_of(extension); }
  [[nodiscard]] constexpr bool has(const ExtensionInfo& extension) const {
    return (bits & bit_of(extension)) != 0;
  }

 private:
  static constexpr std::uint32_t bit_of(const ExtensionInfo& extension) {
    return std::uint32_t{1} << (&extension - std::begin(all_extensions));
  }
};

}  // namespace hawk::compiler
