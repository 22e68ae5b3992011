#include "clashes.hpp"

#include <sys/stat.h>

#include <string>

#include "hawk/command.hpp"
#include "option_values.hpp"

namespace hawk::cli {
namespace {

bool is_file(std::string_view name) {
  struct stat status{};
  return ::stat(std::string(name).c_str(), &status) == 0 && !S_ISDIR(status.st_mode);
}

bool has_any(std::string_view text, std::string_view bytes) {
  return text.find_first_of(bytes) != std::string_view::npos;
}

}  // namespace

void refuse_if_meant_for_gawk(char letter, std::string_view value,
                              std::optional<std::string_view> program) {
  const bool is_option = value.size() > 1 && value[0] == '-';
  const bool is_program = has_any(value, "{") && has_any(value, "}") && has_any(value, " $(");
  // The program 1 is usual, and may be the name of a file by chance.
  const bool runs_a_file = program && *program != "1" && is_file(*program);
  if (!is_option && !is_program && !runs_a_file && !(letter == 'I' && is_file(value))) return;
  throw UsageError(std::string{'-', letter} + " would take " + command::quoted(value) +
                   " as its value; for gawk's meaning put --dialect=gawk first, and for Hawk's use "
                   "the long option");
}

}  // namespace hawk::cli
