// Where a run writes: standard output, the files of w, and the file being edited in place.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/converted_stream.hpp"
#include "io/writer.hpp"
#include "sed/run.hpp"
#include "streams/edit.hpp"

namespace hawk::sed {

// Opening the output would empty that input, under whichever name. Throws io::Error.
void refuse_input_as_output(io::Host& host, std::span<const std::string> inputs,
                            std::string_view output);

// A stream with its buffer.
class Sink {
 public:
  // `owned` is `stream` or null.
  Sink(io::Stream& stream, std::unique_ptr<io::Stream> owned, std::string_view name,
       std::size_t threshold, const RunOptions& options);
  // An edit does its own encoding.
  Sink(streams::Edit& edit, const RunOptions& options);

  [[nodiscard]] io::Writer& writer() { return writer_; }
  // Bypasses the buffer too. The stream must be owned.
  void write_unencoded(std::string_view bytes) { owned_->write(bytes); }
  // Flushes, and makes sure that nothing is lost.
  void confirm();
  // Flushes, and ends the encoding.
  void finish();
  void close();

 private:
  std::unique_ptr<io::Stream> owned_;
  std::unique_ptr<io::ConvertedStream> converted_;
  io::Writer writer_;
};

// Writes lines. A line that lacks its newline is given one as soon as anything follows it.
class Output {
 public:
  Output() = default;
  Output(Sink& sink, char line_end) : writer_(&sink.writer()), line_end_(line_end) {}

  void write_line(std::string_view text, bool terminated = true) {
    end_line();
    Buffer& buffer = writer_->buffer();
    char* const to = buffer.room(text.size() + 1);
    copy_bytes(to, text.data(), text.size());
    to[text.size()] = line_end_;
    buffer.commit(to + text.size() + (terminated ? 1 : 0));
    owes_line_end_ = !terminated;
    writer_->finish_statement();
  }

  void write(std::string_view bytes) {
    end_line();
    writer_->buffer().append(bytes);
    writer_->finish_statement();
  }

  // As the l command does, folding lines longer than `width` unless that is 0.
  void write_escaped(std::string_view text, std::size_t width);

  void end_line() {
    if (owes_line_end_) [[unlikely]] {
      writer_->buffer().push(line_end_);
      owes_line_end_ = false;
    }
  }

 private:
  io::Writer* writer_ = nullptr;
  char line_end_ = '\n';
  bool owes_line_end_ = false;
};

class Outputs {
 public:
  // Creates the script's files, or empties them.
  Outputs(const Script& script, io::Host& host, const RunOptions& options);

  [[nodiscard]] Output& main() { return main_; }
  [[nodiscard]] Output& file(Index index) { return files_[index]; }
  void warn(std::string_view message);

  // main() goes to the new contents of this file until finish_editing().
  void start_editing(std::string_view name);
  void finish_editing();
  // For a script that quits in the middle of that file.
  void warn_of_unread_lines();

  // So that whoever reads a file of w next finds what has been written.
  void flush_files();
  // Leaves out the file being edited, which nobody can see yet.
  void flush();
  void close();

 private:
  Sink& standard(io::StandardStream which);
  Sink& open(std::string_view name);
  // The files of w and standard output. One that fails does not hold up the others.
  void for_each_sink(void (*step)(Sink& sink));

  io::Host& host_;
  const RunOptions& options_;
  char line_end_;
  bool quiet_;
  Output main_;
  std::pmr::vector<Output> files_;
  std::pmr::deque<Sink> sinks_;
  std::optional<Sink> standard_output_;
  std::optional<Sink> standard_error_;
  streams::Edit edit_;
  std::optional<Sink> edited_;
};

}  // namespace hawk::sed
