// Passes over records that no rule can fire on.
//
// When each rule of a program begins by matching a regex literal against $0, a record in which
// none of them matches has no effect beyond NR and FNR. Searching many records at once for the
// first that could match is much quicker than trying each in turn.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "ops/regexes.hpp"
#include "records/record_reader.hpp"
#include "vm/program.hpp"

namespace hawk::vm {

// The regexes with which the rules begin, if there are only a few and nothing else can fire a rule.
std::optional<std::vector<const Value*>> find_gate_regexes(const Program& program);

class RecordFilter {
 public:
  explicit RecordFilter(const std::optional<std::vector<const Value*>>& gates)
      : regexes_(gates ? std::span(*gates) : std::span<const Value* const>()),
        rest_(gates ? 0 : INT64_MAX) {}

  // Whether skip() is worth calling before this record.
  bool is_due() { return --rest_ < 0; }

  void rest() { rest_ = longest_rest; }

  // Drops records from the reader, never the last that it has buffered, and returns how many.
  std::size_t skip(records::RecordReader& reader, ops::Regexes& regexes);

 private:
  static constexpr std::int64_t longest_rest = 1000;

  std::span<const Value* const> regexes_;
  // Where most records match, searching is wasted; it then rests for ever more records.
  std::int64_t rest_;
  std::int64_t next_rest_ = 0;
};

}  // namespace hawk::vm
