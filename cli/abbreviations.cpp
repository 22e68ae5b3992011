#include "abbreviations.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace hawk::cli {
namespace {

// The names that each release added, oldest first, with a blank after each. A name that is not
// here is newer than all: making a release adds an entry, and adding an option needs none.
constexpr std::string_view releases[] = {
    // 0.1.0
    "assign bignum blankconcat call call-depth-limit characters-as-bytes classic conin-encoding "
    "conout-encoding console-encoding console-output crlf csv debug decimal-comma defermodsym "
    "deny deparsed-file dialect dump-bytecode encoding exec expand-wildcards field-separator "
    "file flexmap gen-pot header help implicit include includedirs interactive jit lint "
    "list-variables load memory-limit modern modlibdirs multilinestr ncmponstr newline "
    "nextofile no-optimize non-decimal-data numstrdetect ocsv optimize pablock pedantic "
    "pipecloexec posix pretty-print profile re-interval rexbound rio rwpipe sandbox "
    "script-encoding skip source strictnaming striprecspc stripstrspc time-limit tolerant "
    "traditional tsv usage use-lc-numeric version xcall ",
};

constexpr std::string_view gawk_names =
    "assign bignum characters-as-bytes copyright csv debug dump-variables exec field-separator "
    "file gen-pot help include lint lint-old load no-optimize non-decimal-data optimize posix "
    "pretty-print profile re-interval sandbox source trace traditional use-lc-numeric version ";

bool lists(std::string_view list, std::string_view name) {
  for (std::size_t end = 0; (end = list.find(' ')) != std::string_view::npos;) {
    if (list.substr(0, end) == name) return true;
    list.remove_prefix(end + 1);
  }
  return false;
}

// Lower is older.
std::size_t rank_of(std::string_view name, bool as_gawk) {
  if (as_gawk && gawk_has(name)) return 0;
  const auto has_it = [&](std::string_view release) { return lists(release, name); };
  return 1 + (std::ranges::find_if(releases, has_it) - std::begin(releases));
}

}  // namespace

bool gawk_has(std::string_view name) { return lists(gawk_names, name); }

std::string_view completed(std::string_view start, std::span<const std::string_view> names,
                           bool as_gawk) {
  if (std::ranges::find(names, start) != names.end()) return start;
  std::string_view found = start;
  std::size_t oldest = SIZE_MAX;
  for (const std::string_view name : names) {
    if (!name.starts_with(start) || name == found) continue;
    const std::size_t rank = rank_of(name, as_gawk);
    if (rank <= oldest) found = rank < oldest ? name : start;
    oldest = std::min(oldest, rank);
  }
  return found;
}

}  // namespace hawk::cli
