// The extensions that gawk bundles and @load names, as far as the parser must know them.
// src/extensions/ has their code.
#pragma once

#include <cstdint>
#include <iterator>
#include <string_view>

namespace hawk::compiler {

struct ExtensionInfo {
  std::string_view name;
  std::string_view functions[4] = {};  // each list ends at its first empty name
  std::string_view variables[7] = {};
};

// Add to the end: bytecode has a bit for each.
inline constexpr ExtensionInfo all_extensions[] = {
    {"filefuncs",
     {"chdir", "fts", "stat", "statvfs"},
     {"FTS_COMFOLLOW", "FTS_LOGICAL", "FTS_NOCHDIR", "FTS_PHYSICAL", "FTS_SEEDOT", "FTS_SKIP",
      "FTS_XDEV"}},
    {"fnmatch", {"fnmatch"}, {"FNM", "FNM_NOMATCH"}},
    {"fork", {"fork", "wait", "waitpid"}},
    {"inplace"},  // the inplace:: module is always there
    {"intdiv", {"intdiv"}},
    {"ordchr", {"chr", "ord"}},
    {"readdir"},
    {"readfile", {"readfile"}},
    {"time", {"gettimeofday", "sleep", "strptime"}},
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
