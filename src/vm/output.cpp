#include "vm/output.hpp"

#include <cstring>
#include <string>

#include "ops/convert.hpp"
#include "ops/format.hpp"
#include "ops/joiner.hpp"
#include "vm/output_header.hpp"
#include "vm/process_info.hpp"
#include "vm/runtime.hpp"
#include "vm/stream_settings.hpp"
#include "vm/tables.hpp"

namespace hawk::vm {

using compiler::IoMode;

struct Output::Nowhere final : io::Stream {
  explicit Nowhere(value::Heap& heap) : writer(*this, 0, &heap) {}
  void write(std::string_view /*bytes*/) override {}

  io::Writer writer;
};

Output::Output(Runtime& runtime) : runtime_(runtime), formats_(runtime.heap()) {}
Output::~Output() = default;

io::Writer& Output::find_console() {
  const std::vector<std::string>& files = runtime_.options().output_files;
  if (file_index_ < files.size()) {
    // Looked up each time, because the program may close it by name.
    return runtime_.streams().writer(files[file_index_], streams::OutputKind::Append);
  }
  if (file_index_ == 0) return *(console_ = &runtime_.streams().standard_output());
  if (nowhere_ == nullptr) nowhere_ = std::make_unique<Nowhere>(runtime_.heap());
  return *(console_ = &nowhere_->writer);
}

void Output::open_first_file() {
  if (!runtime_.options().output_files.empty()) select_file(0);
}

void Output::select_file(std::size_t index) {
  const std::vector<std::string>& files = runtime_.options().output_files;
  if (index > 0 && file_index_ < files.size()) runtime_.streams().close(files[file_index_], "w");
  file_index_ = index;
  console_ = nullptr;
  if (index >= files.size()) return;
  runtime_.streams().writer(files[index], streams::OutputKind::File);
  runtime_.special(Special::OFILENAME) = Value::copy_of(runtime_.heap(), files[index]);
}

void Output::write_headers() { header_ = std::make_unique<OutputHeader>(runtime_); }

io::Writer& Output::writer_for(const Instruction& instruction) {
  io::Writer& writer = open_writer(instruction);
  if (header_ != nullptr && instruction.op == Op::Print) header_->precede(instruction, writer);
  return writer;
}

io::Writer& Output::open_writer(const Instruction& instruction) {
  const unsigned channel = instruction.mode & IoMode::channel_mask;
  if (channel == IoMode::console) return console();
  constexpr streams::OutputKind kinds[] = {streams::OutputKind::File, streams::OutputKind::Append,
                                           streams::OutputKind::Pipe, streams::OutputKind::TwoWay};
  return runtime_.streams().writer(
      ops::AsText(runtime_.context(), runtime_.stack().at(instruction.a)).view(),
      kinds[channel - IoMode::file]);
}

const text::Format& Output::format_for(const Value& source, std::int32_t linked) {
  if (linked != compiler::missing) return runtime_.program().literals->formats[linked];
  return formats_.get(*ops::AsText(runtime_.context(), source), runtime_.context().verbs);
}

Value Output::format(ops::Operands arguments, std::int32_t linked) {
  ops::Context& context = runtime_.context();
  const text::Format& compiled = format_for(arguments[0], linked);
  ops::append_formatted(context, context.start(), compiled, arguments);
  return context.finish(ops::derived_kind(arguments[0]));
}

[[gnu::always_inline]] inline void Output::append_line(Buffer& out, ops::Operands items) {
  Runtime& runtime = runtime_;
  const std::size_t size_before = out.size();
  try {
    if (writes_rows_) [[unlikely]] {
      runtime.tables()->append_row(out, items);
      return ops::append_text(out, line_end_);
    }
    ops::Joiner line(out, runtime.context().output_format);
    if (items.size() == 0) {
      line.add_text(Value::view(runtime.record().text(), Kind::String, Value::borrowed_flag));
    } else {
      line.add(items[0]);
      for (std::size_t index = 1; index < items.size(); ++index) {
        line.add_separator(runtime.record().output_separator());
        line.add(items[index]);
      }
    }
    line.add_separator(line_end_);
    line.finish();
  } catch (...) {
    out.truncate(size_before);
    throw;
  }
}

void Output::write_line(io::Writer& writer, ops::Operands items) {
  append_line(writer.buffer(), items);
  writer.finish_statement();
}

void Output::append_statement(Buffer& out, const Instruction& instruction) {
  const ops::Operands items = runtime_.stack().operands(instruction);
  if (header_ != nullptr && instruction.op == Op::Print) header_->check_followed(instruction);
  if (instruction.op == Op::Print) return append_line(out, items);
  ops::append_formatted(runtime_.context(), out, format_for(items[0], instruction.d), items);
}

bool Output::failure_is_tolerated(const Instruction& instruction) {
  if ((instruction.mode & IoMode::channel_mask) == IoMode::console)
    return is_nonfatal(runtime_, "-");
  return is_nonfatal(runtime_,
                     ops::AsText(runtime_.context(), runtime_.stack().at(instruction.a)).view());
}

void Output::print(const Instruction& instruction) {
  const bool gives_status = (instruction.mode & IoMode::gives_status) != 0;
  std::int64_t status = 0;
  try {
    io::Writer& writer = writer_for(instruction);
    append_statement(writer.buffer(), instruction);
    writer.finish_statement();
  } catch (const io::Error& error) {
    if (!gives_status && !failure_is_tolerated(instruction)) throw;
    note_error(runtime_, std::strerror(error.code()), error.code());
    status = -1;
  }
  if (gives_status) runtime_.stack().at(instruction.a).set_integer(status);
}

}  // namespace hawk::vm
