// What the fuzz targets share. A target takes any bytes, and returns unless it has found a fault.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <source_location>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "hawk/hawk.hpp"

namespace hawk::fuzz {

// One byte for each choice, and then texts with form feeds between them.
class Input {
 public:
  explicit Input(std::string_view bytes) : rest_(bytes) {}

  // Below `count`. The character 0 chooses 0, so that a corpus file can be read.
  unsigned choose(unsigned count) {
    if (rest_.empty()) return 0;
    const unsigned choice = static_cast<unsigned char>(rest_.front() - '0') % count;
    rest_.remove_prefix(1);
    return choice;
  }
  bool flag() { return choose(2) == 1; }

  std::string_view part() {
    const std::string_view part = rest_.substr(0, rest_.find('\f'));
    rest_.remove_prefix(std::min(part.size() + 1, rest_.size()));
    return part;
  }
  std::string_view rest() { return std::exchange(rest_, {}); }

 private:
  std::string_view rest_;
};

inline void require(bool holds, std::source_location where = std::source_location::current()) {
  if (holds) return;
  std::fprintf(stderr, "%s:%u: this does not hold\n", where.file_name(), where.line());
  std::abort();
}

// All that can be seen of a run.
struct Outcome {
  friend bool operator==(const Outcome&, const Outcome&) = default;

  std::string output;
  std::string error;
  int status = 0;
  bool cut_short = false;  // by a limit, so that another run need not agree
};

// Calls run(options) for its exit status. The options shut every door, set small limits, and give
// `text` as standard input, `piece` bytes at a time.
template <typename Run>
Outcome confined(std::string_view text, std::size_t piece, Run run) {
  constexpr std::size_t most_output = 1 << 18;
  Outcome outcome;
  RuntimeOptions options;
  options.input = [&](std::span<char> into) {
    const std::size_t count = text.copy(into.data(), std::min(into.size(), piece));
    text.remove_prefix(count);
    return count;
  };
  options.output = options.errors = [&](std::string_view written) {
    if (outcome.output.size() > most_output) throw Error("too much output", ErrorCode::Memory);
    outcome.output += written;
  };
  options.deny = Deny::All;
  options.memory_limit = 4 << 20;
  options.time_limit = 0.03;
  try {
    outcome.status = run(options);
  } catch (const Error& error) {
    require(!error.message().empty());
    outcome.error = error.report();
    outcome.cut_short = error.code() == ErrorCode::Memory || error.code() == ErrorCode::TimeLimit ||
                        error.code() == ErrorCode::Stack;
  }
  return outcome;
}

// What may differ between two runs: clocks, seeds, and the counts behind the collector.
inline bool is_repeatable(std::string_view source) {
  constexpr std::string_view words[] = {"time", "rand", "gc", "sleep", "SYMTAB", "FUNCTAB"};
  return std::ranges::none_of(
      words, [&](std::string_view word) { return source.find(word) != std::string_view::npos; });
}

// The sign of a NaN depends on the order in which the processor is given the operands.
inline bool shows_nan(const Outcome& outcome) {
  return outcome.output.find("nan") != std::string::npos ||
         outcome.output.find("NAN") != std::string::npos;
}

void parse_hawk(Input input);
void parse_posix(Input input);
void parse_qse(Input input);
void parse_fawk(Input input);
void parse_awk_literal(Input input);
void run(Input input);
void search(Input input);
void records(Input input);
void csv(Input input);
void read_json(Input input);
void headers(Input input);
void decompress(Input input);
void format(Input input);
void pack(Input input);
void edit(Input input);

struct Target {
  std::string_view name;  // also of its folder in corpus/
  void (*test)(Input);
};

inline constexpr Target targets[] = {
    {"parse-hawk", parse_hawk},
    {"parse-posix", parse_posix},
    {"parse-qse", parse_qse},
    {"parse-fawk", parse_fawk},
    {"parse-awk-literal", parse_awk_literal},
    {"run", run},
    {"regex", search},
    {"records", records},
    {"csv", csv},
    {"json", read_json},
    {"headers", headers},
    {"decompress", decompress},
    {"printf", format},
    {"pack", pack},
    {"sed", edit},
};

}  // namespace hawk::fuzz
