#include "process.hpp"

#include <glob.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "options.hpp"

namespace hawk::cli {

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

// Going by the name spares each start the cost of loading the locale.
bool locale_is_utf8() {
  for (const char* variable : {"LC_ALL", "LC_CTYPE", "LANG"}) {
    std::string name(environment(variable));
    if (name.empty()) continue;
    std::erase(name, '-');
    std::ranges::transform(name, name.begin(), [](char byte) { return byte | 0x20; });
    return name.find("utf8") != std::string::npos;
  }
  return false;
}

bool wants_colour() {
  return isatty(STDERR_FILENO) != 0 && environment("NO_COLOR").empty() &&
         environment("TERM") != "dumb";
}

void write_file(const std::string& name, std::string_view text) {
  const bool standard = name == "-" || name == "/dev/stdout";
  std::FILE* file = standard ? stdout : std::fopen(name.c_str(), "we");
  const bool written =
      file != nullptr && std::fwrite(text.data(), 1, text.size(), file) == text.size();
  if (file == nullptr || (standard ? std::fflush(file) : std::fclose(file)) != 0 || !written) {
    throw Error("cannot write to " + (standard ? "standard output" : '"' + name + '"') + ": " +
                    std::strerror(errno),
                ErrorCode::Io);
  }
}

std::vector<std::string> expand_wildcards(const std::vector<std::string>& operands) {
  std::vector<std::string> expanded;
  for (const std::string& operand : operands) {
    glob_t found{};
    if (glob(operand.c_str(), 0, nullptr, &found) == 0) {
      expanded.insert(expanded.end(), found.gl_pathv, found.gl_pathv + found.gl_pathc);
    } else {
      expanded.push_back(operand);
    }
    globfree(&found);
  }
  return expanded;
}

std::size_t byte_count(std::string_view text) {
  std::size_t count = 0;
  const auto [end, failure] = std::from_chars(text.begin(), text.end(), count);
  const std::string_view suffix(end, text.end());
  const std::size_t power = suffix.empty() ? 0 : std::string_view("KMG").find(suffix) + 1;
  if (failure != std::errc() || suffix.size() > 1 || (!suffix.empty() && power == 0) ||
      count > SIZE_MAX >> (10 * power)) {
    throw UsageError("'" + std::string(text) + "' is not a number of bytes, such as 500000 or 64M");
  }
  return count << (10 * power);
}

double seconds(std::string_view text) {
  double count = 0;
  const auto [end, failure] =
      std::from_chars(text.begin(), text.end(), count, std::chars_format::fixed);
  if (failure != std::errc() || end != text.end() || !std::isfinite(count) || count < 0) {
    throw UsageError("'" + std::string(text) + "' is not a number of seconds, such as 10 or 0.5");
  }
  return count;
}

}  // namespace hawk::cli
