// Passes over records that no rule can fire on.
//
// When each rule of a program begins by matching a regex literal against $0, a record in which
// none of them matches has no effect beyond NR and FNR. Searching many records at once for the
// first that could match is much quicker than trying each in turn.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "io/record_reader.hpp"
#include "ops/regexes.hpp"
#include "vm/program.hpp"

namespace hawk::vm {

class RecordFilter {
 public:
  explicit RecordFilter(const Program& program);

  // Whether skip() is worth calling before this record.
  bool is_due() { return --rest_ < 0; }

  void rest() { rest_ = longest_rest; }

  // Drops records from the reader, never the last that it has buffered, and returns how many.
  std::size_t skip(io::RecordReader& reader, ops::Regexes& regexes);

 private:
  static constexpr std::int64_t longest_rest = 1000;

  bool find_regexes(const Program& program);

  std::array<const Value*, 8> regexes_{};
  std::size_t count_ = 0;
  // Where most records match, searching is wasted; it then rests for ever more records.
  std::int64_t rest_ = INT64_MAX;
  std::int64_t next_rest_ = 0;
};

}  // namespace hawk::vm
