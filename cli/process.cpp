#include "process.hpp"

#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "hawk/error.hpp"
#include "option_values.hpp"

namespace hawk::cli {

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::size_t default_threads() {
  const std::string_view name = environment("HAWK_THREADS");
  return threads_named(name.empty() ? "auto" : name, "HAWK_THREADS");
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
  // Opening these by name would empty a file that they are redirected to.
  std::FILE* file = name == "-" || name == "/dev/stdout" ? stdout
                    : name == "/dev/stderr"              ? stderr
                                                         : std::fopen(name.c_str(), "we");
  const bool is_output = file == stdout;
  const bool standard = is_output || file == stderr;
  const bool written =
      file != nullptr && std::fwrite(text.data(), 1, text.size(), file) == text.size();
  if (file == nullptr || (standard ? std::fflush(file) : std::fclose(file)) != 0 || !written) {
    throw Error("cannot write to " + (is_output ? "standard output" : '"' + name + '"') + ": " +
                    std::strerror(errno),
                ErrorCode::Io);
  }
}

void refuse_to_overwrite(const std::string& output, std::span<const std::string> files,
                         std::string_view role) {
  struct stat target{};
  if (output == "-" || stat(output.c_str(), &target) != 0 || !S_ISREG(target.st_mode)) return;
  for (const std::string& name : files) {
    struct stat file{};
    if ((name == "-" ? fstat(STDIN_FILENO, &file) : stat(name.c_str(), &file)) == 0 &&
        file.st_dev == target.st_dev && file.st_ino == target.st_ino) {
      throw Error("'" + output + "' is both " + std::string(role) + " and the output",
                  ErrorCode::Io);
    }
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

}  // namespace hawk::cli
