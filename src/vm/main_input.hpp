// The records that the rules run on: those of the files in ARGV, with BEGINFILE and ENDFILE between
// them, or else those of a reader that is given. It keeps NR, FNR, FILENAME, RT and ARGIND.
#pragma once

#include <cstdint>
#include <string_view>
#include <utility>

#include "hawk/compiler/special_variables.hpp"
#include "records/record_reader.hpp"
#include "vm/program.hpp"
#include "vm/record_filter.hpp"

namespace hawk::vm {

class MainInput {
 public:
  static constexpr std::uint64_t never = UINT64_MAX;

  explicit MainInput(Runtime& runtime);

  // Makes this reader's records the next. The input ends with them, and ARGV is never looked at.
  void give(records::RecordReader& reader);
  // Ends the current file.
  void close();
  // Goes back to before the first file, and allocates nothing.
  void rewind();

  // Has the rules return before the first record of this file that starts at `offset` or later.
  // A getline passes over that.
  void pause_at(std::uint64_t offset);
  // Whether that is why they have just returned.
  bool take_pause() { return std::exchange(paused_, false); }

  // Has the rules see even the records that none of them can fire on.
  void skip_no_records() { filter_ = RecordFilter(std::nullopt); }

  // Makes the next record the current one. False at the end, at a pause, and when the run must
  // wait.
  bool next_record();
  // The next record's text, leaving the current record as it is.
  bool read(std::string_view& text);

  // The short way to a record: the reader, unless each record needs attention. Whoever takes one
  // from its list must count it.
  [[gnu::always_inline]] records::RecordReader* quick_reader() {
    records::RecordReader* reader = quick_reader_;
    if (filter_.is_due() && reader != nullptr) skip_idle_records();
    return reader;
  }
  // The same, but null too where that would search ahead.
  [[gnu::always_inline]] records::RecordReader* quickest_reader() {
    return filter_.is_due() ? nullptr : quick_reader_;
  }
  void count_record(compiler::Special counter);

  // Null between files.
  [[nodiscard]] records::RecordReader* reader() const { return reader_; }
  [[nodiscard]] std::uint64_t files_opened() const { return files_opened_; }
  // Of all files so far.
  [[nodiscard]] std::uint64_t bytes_used() const {
    return bytes_of_closed_files_ + (reader_ != nullptr ? reader_->offset() - first_offset_ : 0);
  }
  // A directory, for which the run fails in the end.
  [[nodiscard]] bool has_skipped_a_file() const { return skipped_; }
  // Adds the file and the record to an error.
  void describe(Error& error) const;

  [[nodiscard]] bool keeps_terminator() const { return keeps_terminator_; }
  // Sets RT, for any getline too.
  void note_terminator(const records::RecordReader& reader);
  // A program that assigns RT or ARGIND means a variable of its own, unless it is gawk's.
  void leave_alone(compiler::Special which);

 private:
  void start_reading(records::RecordReader& reader);
  bool open_next();
  Value next_name();
  bool open(const Value& name);
  bool run_file_rules(std::string_view routine);
  void check_first_record(std::string_view text);
  void skip_idle_records();

  Runtime& runtime_;
  records::RecordReader* reader_ = nullptr;
  records::RecordReader* quick_reader_ = nullptr;
  records::RecordReader* opening_ = nullptr;  // a file whose header has yet to be read
  RecordFilter filter_;
  std::int64_t next_operand_ = 1;
  std::uint64_t pause_ = never;
  std::uint64_t files_opened_ = 0;
  std::uint64_t first_offset_ = 0;  // in the current file
  std::uint64_t bytes_of_closed_files_ = 0;
  bool paused_ = false;
  bool keeps_terminator_;
  bool keeps_operand_index_ = true;
  bool is_given_ = false;
  bool opened_ = false;
  bool skipped_ = false;
  bool file_unfinished_ = false;  // ENDFILE is due
  bool in_file_rules_ = false;
  bool before_first_record_ = false;
};

}  // namespace hawk::vm
