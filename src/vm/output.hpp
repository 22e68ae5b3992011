// print, printf and sprintf, and where plain output goes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "io/writer.hpp"
#include "ops/cache.hpp"
#include "ops/operands.hpp"
#include "vm/program.hpp"

namespace hawk::vm {

class OutputHeader;

class Output {
 public:
  explicit Output(Runtime& runtime);
  ~Output();

  // A Print or Printf, whatever its mode.
  void print(const Instruction& instruction);
  // What a Print does with its writer.
  void write_line(io::Writer& writer, ops::Operands items);
  // The text of a Print or Printf.
  void append_statement(Buffer& out, const Instruction& instruction);
  // sprintf. `linked` is the number of the program's format, if the first argument is one.
  Value format(ops::Operands arguments, std::int32_t linked = compiler::missing);

  // Where a statement without a redirection writes.
  io::Writer& console() { return console_ != nullptr ? *console_ : find_console(); }
  // Where this statement writes, which opens the stream and writes its header if need be.
  io::Writer& writer_for(const Instruction& instruction);
  // In place of standard output. The writer must outlast the run.
  void use_console(io::Writer& writer) { console_ = &writer; }
  // Call before the streams go.
  void forget_console() { console_ = nullptr; }
  // The files of RuntimeOptions::output_files.
  void open_first_file();
  void next_file() { select_file(file_index_ + 1); }

  void set_line_end(Value text) { line_end_ = std::move(text); }
  // From now on, Tables lays out what print writes.
  void write_rows() { writes_rows_ = true; }
  // From now on, rows have a header, and every Print must go through print().
  void write_headers();
  [[nodiscard]] OutputHeader* header() const { return header_.get(); }

 private:
  struct Nowhere;

  io::Writer& find_console();
  io::Writer& open_writer(const Instruction& instruction);
  void select_file(std::size_t index);
  void append_line(Buffer& out, ops::Operands items);
  bool failure_is_tolerated(const Instruction& instruction);
  const text::Format& format_for(const Value& source, std::int32_t linked);

  Runtime& runtime_;
  io::Writer* console_ = nullptr;
  Value line_end_;  // ORS, as text
  std::unique_ptr<OutputHeader> header_;
  bool writes_rows_ = false;
  std::size_t file_index_ = 0;
  std::unique_ptr<Nowhere> nowhere_;  // takes the output after the last output file
  ops::Cache<text::Format> formats_;
};

}  // namespace hawk::vm
