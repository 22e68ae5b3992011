#include "option_values.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "hawk/command.hpp"

namespace hawk::cli {

std::size_t count_of(std::string_view things, std::string_view text) {
  std::size_t count = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (failure != std::errc() || end != text.data() + text.size()) {
    throw UsageError(command::quoted(text) + " is not a number of " + std::string(things));
  }
  return count;
}

std::size_t byte_count(std::string_view text) {
  std::size_t count = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), count);
  const std::string_view suffix = text.substr(end - text.data());
  const std::size_t power = suffix.empty() ? 0 : std::string_view("KMG").find(suffix) + 1;
  if (failure != std::errc() || suffix.size() > 1 || (!suffix.empty() && power == 0) ||
      count > SIZE_MAX >> (10 * power)) {
    throw UsageError(command::quoted(text) + " is not a number of bytes, such as 500000 or 64M");
  }
  return count << (10 * power);
}

double seconds(std::string_view text) {
  // Not from_chars(), which libc++ lacks for a double. The command never sets a locale.
  const std::string digits(text);
  char* end = nullptr;
  const double count = std::strtod(digits.c_str(), &end);
  if (digits.empty() || digits.find_first_not_of("-.0123456789") != std::string::npos ||
      *end != '\0' || !std::isfinite(count) || count < 0) {
    throw UsageError(command::quoted(text) + " is not a number of seconds, such as 10 or 0.5");
  }
  return count;
}

Dialect dialect_named(std::string_view name) {
  constexpr std::pair<std::string_view, Dialect> dialects[] = {{"hawk", Dialect::Hawk},
                                                               {"posix", Dialect::Posix},
                                                               {"gawk", Dialect::Gawk},
                                                               {"qse", Dialect::Qse},
                                                               {"fawk", Dialect::Fawk}};
  for (const auto& [known, dialect] : dialects) {
    if (known == name) return dialect;
  }
  throw UsageError("the dialect must be hawk, posix, gawk, qse or fawk, not " +
                   command::quoted(name));
}

Jit jit_named(std::string_view name, std::string_view setting) {
  if (name == "off") return Jit::Off;
  if (name == "auto") return Jit::Auto;
  if (name == "always") return Jit::Always;
  throw UsageError(std::string(setting) + " must be off, auto or always, not " +
                   command::quoted(name));
}

std::size_t threads_named(std::string_view name, std::string_view setting) {
  if (name == "auto") return 0;
  if (name.find_first_not_of("0123456789") != std::string_view::npos ||
      name.find_first_not_of('0') == std::string_view::npos) {
    throw UsageError(std::string(setting) + " takes auto or a number from 1, not " +
                     command::quoted(name));
  }
  return count_of("threads", name);
}

Deny denials_listed(std::string_view list) {
  constexpr std::pair<std::string_view, Deny> ways[] = {
      {"commands", Deny::Commands},       {"reads", Deny::FileReads},
      {"writes", Deny::FileWrites},       {"network", Deny::Network},
      {"environment", Deny::Environment}, {"modules", Deny::Modules}};
  Deny denied = Deny::Nothing;
  for (std::size_t start = 0; start <= list.size();) {
    const std::string_view name = list.substr(start, list.find(',', start) - start);
    const auto* way = std::ranges::find(ways, name, [](const auto& entry) { return entry.first; });
    if (way == std::end(ways)) {
      throw UsageError(
          "--deny takes commands, reads, writes, network, environment or modules, not " +
          command::quoted(name));
    }
    denied = denied | way->second;
    start += name.size() + 1;
  }
  return denied;
}

void add_folders(std::vector<std::string>& folders, std::string_view list) {
  for (std::size_t start = 0; start <= list.size();) {
    const std::size_t end = std::min(list.find(':', start), list.size());
    if (end > start) folders.emplace_back(list.substr(start, end - start));
    start = end + 1;
  }
}

}  // namespace hawk::cli
