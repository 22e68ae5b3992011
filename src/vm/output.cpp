// print and printf, and where their output goes.
#include <cstring>
#include <string>

#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "ops/format.hpp"
#include "vm/stream_settings.hpp"
#include "vm/tables.hpp"

namespace hawk::vm {
namespace {

using compiler::IoMode;

class NullStream final : public io::Stream {
 public:
  void write(std::string_view /*bytes*/) override {}
};

}  // namespace

io::Writer& Runtime::find_console() {
  if (output_index_ < options_.output_files.size()) {
    // Looked up each time, because the program may close it by name.
    return streams().writer(options_.output_files[output_index_], io::OutputKind::Append);
  }
  if (output_index_ == 0) return *(console_ = &streams().standard_output());
  if (!discarded_) {
    nowhere_ = std::make_unique<NullStream>();
    discarded_.emplace(*nowhere_, 0, &heap_);
  }
  return *(console_ = &*discarded_);
}

void Runtime::warn(std::string_view message) { streams().warn(message); }

void Runtime::select_output(std::size_t index) {
  const std::vector<std::string>& files = options_.output_files;
  if (index > 0 && output_index_ < files.size()) streams().close(files[output_index_], "w");
  output_index_ = index;
  console_ = nullptr;
  if (index >= files.size()) return;
  streams().writer(files[index], io::OutputKind::File);
  special(Special::OFILENAME) = Value::copy_of(heap_, files[index]);
}

io::Writer& Runtime::writer_for(const Instruction& instruction) {
  const unsigned channel = instruction.mode & IoMode::channel_mask;
  if (channel == IoMode::console) return console();
  constexpr io::OutputKind kinds[] = {io::OutputKind::File, io::OutputKind::Append,
                                      io::OutputKind::Pipe, io::OutputKind::TwoWay};
  return streams().writer(ops::AsText(context_, stack_.at(instruction.a)).view(),
                          kinds[channel - IoMode::file]);
}

const text::Format& Runtime::format_for(const Value& source, std::int32_t linked) {
  if (linked != compiler::missing) return program_->formats[linked];
  return formats_.get(*ops::AsText(context_, source), context_.verbs);
}

Value Runtime::format(ops::Operands arguments, std::int32_t linked) {
  const text::Format& compiled = format_for(arguments[0], linked);
  ops::append_formatted(context_, context_.start(), compiled, arguments);
  return context_.finish(ops::derived_kind(arguments[0]));
}

void Runtime::write_line(io::Writer& writer, ops::Operands items) {
  Buffer& out = writer.buffer();
  const std::size_t size_before = out.size();
  try {
    if (csv_output_ != nullptr) [[unlikely]] {
      tables_->append_row(out, items);
    } else if (items.size() == 0) {
      out.append_padded(record_.text());
    } else {
      ops::append_value(out, items[0], context_.output_format);
      for (std::size_t index = 1; index < items.size(); ++index) {
        ops::append_text(out, record_.output_separator());
        ops::append_value(out, items[index], context_.output_format);
      }
    }
    ops::append_text(out, line_end_);
  } catch (...) {
    out.truncate(size_before);
    throw;
  }
  writer.finish_statement();
}

bool Runtime::failure_is_tolerated(const Instruction& instruction) {
  if ((instruction.mode & IoMode::channel_mask) == IoMode::console) return is_nonfatal(*this, "-");
  return is_nonfatal(*this, ops::AsText(context_, stack_.at(instruction.a)).view());
}

void Runtime::print(const Instruction& instruction) {
  const bool gives_status = (instruction.mode & IoMode::gives_status) != 0;
  std::int64_t status = 0;
  try {
    io::Writer& writer = writer_for(instruction);
    const ops::Operands items = operands(instruction);
    if (instruction.op == Op::Print) {
      write_line(writer, items);
    } else {
      ops::append_formatted(context_, writer.buffer(), format_for(items[0], instruction.d), items);
      writer.finish_statement();
    }
  } catch (const io::Error& error) {
    if (!gives_status && !failure_is_tolerated(instruction)) throw;
    note_error(std::strerror(error.code()), error.code());
    status = -1;
  }
  if (gives_status) stack_.at(instruction.a).set_integer(status);
}

}  // namespace hawk::vm
