// What a run reads: its input files as one series of lines, and the files of r and R.
//
// Only a command that must know whether a line is the last makes us read past it, so a script that
// does not ask answers each line of a pipe as it comes.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "compression/decompressed_stream.hpp"
#include "records/record_reader.hpp"
#include "sed/output.hpp"
#include "sed/run.hpp"
#include "sed/space.hpp"

namespace hawk::sed {

struct Line {
  std::string_view text;  // Valid until the file is read again.
  bool terminated = true;
};

class InputFile final : private io::Stream {
 public:
  // Opens `name` unless the stream is given. Throws io::InputError.
  InputFile(std::string_view name, char line_end, io::Host& host, Outputs& outputs,
            const RunOptions& options, std::unique_ptr<io::Stream> given = nullptr);

  [[nodiscard]] bool is_standard() const { return is_standard_; }

  // As it lies in the file. Empty unless that is a regular one.
  [[nodiscard]] std::string first_bytes();

  bool next(Line& line) {
    if (!peeked_ && reader_.next_buffered(line_.text)) [[likely]] {
      line = {line_.text, true};
      return true;
    }
    if (!peeked_ && !fetch()) return false;
    peeked_ = false;
    line = line_;
    return true;
  }

  // `borrower` may hold the latest line, and keeps it.
  bool at_end(Space& borrower) {
    if (!peeked_ && !reader_.next_buffered(line_.text)) [[unlikely]] {
      borrower.keep();
      if (!fetch()) return true;
    }
    peeked_ = true;
    return false;
  }

  // How many bytes have been read and not handed out.
  [[nodiscard]] std::size_t unused() const;

  // Bypasses the lines.
  std::size_t read(std::span<char> into) override;

 private:
  bool would_block() override { return source_->would_block(); }
  bool fetch();

  std::unique_ptr<io::Stream> owned_;
  std::unique_ptr<compression::DecompressedStream> decompressed_;
  std::unique_ptr<io::Stream> converted_;
  io::Stream* source_;
  bool is_standard_;
  bool reads_bytewise_ = false;
  const char* read_end_ = nullptr;
  Line line_;
  bool peeked_ = false;  // line_ is yet to be handed out.
  records::RecordReader reader_;
};

class Input {
 public:
  Input(char line_end, io::Host& host, Outputs& outputs, const RunOptions& options);

  // False at the end of a file, and before the first.
  bool next_in_file(Line& line) { return current_.file && current_.file->next(line); }
  // Moves on to the next file that can be opened, if there is one.
  bool next_file();

  bool has_lines_in_file(Space& borrower) {
    return current_.file && !current_.file->at_end(borrower);
  }
  // Whether $ holds.
  bool at_last_line(Space& borrower) {
    return current_.file->at_end(borrower) && (is_separate() || no_later_lines(borrower));
  }

  [[nodiscard]] bool is_separate() const { return options_.separate || options_.in_place; }
  [[nodiscard]] std::string_view file_name() const { return current_.name; }
  [[nodiscard]] bool skipped_a_file() const { return skipped_a_file_; }
  [[nodiscard]] std::size_t unused_standard_input() const;

 private:
  struct Opened {
    std::unique_ptr<InputFile> file;  // Null if there is none.
    std::string name;
  };

  Opened open_next();
  bool no_later_lines(Space& borrower);

  Opened current_;
  Opened upcoming_;  // Opened to see whether it has a line.
  char line_end_;
  io::Host& host_;
  Outputs& outputs_;
  const RunOptions& options_;
  std::size_t opened_count_ = 0;
  bool skipped_a_file_ = false;
};

// Whether GNU sed finds this out only when it reads, and so gives up instead of skipping the file.
bool is_fatal(const io::InputError& failure_to_open);
// Whether the file may well be there, and the system is at fault.
bool is_trouble(const io::InputError& failure_to_open);

}  // namespace hawk::sed
