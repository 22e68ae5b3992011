#include "vm/getline.hpp"

#include <cerrno>

#include "ops/convert.hpp"
#include "vm/runtime.hpp"
#include "vm/stream_settings.hpp"

namespace hawk::vm {
namespace {

using compiler::IoMode;

int read_line(Runtime& runtime, const Instruction& instruction) {
  ops::Context& context = runtime.context();
  MainInput& input = runtime.input();
  const unsigned channel = instruction.mode & IoMode::channel_mask;
  const bool into_variable = (instruction.mode & IoMode::into_variable) != 0;
  std::string_view text;
  bool ascii = false;
  if (channel == IoMode::console) {
    try {
      if (!input.read(text)) return 0;
    } catch (const io::InputError& error) {
      if (error.code() != ETIMEDOUT) throw;
      return failed_getline(runtime,
                            ops::AsText(context, runtime.special(Special::FILENAME)).view(), error);
    }
    ascii = input.reader()->ascii();
    if (!into_variable) {
      runtime.record().borrow(text, ascii);
      return 1;
    }
  } else {
    const streams::InputKind kind = channel == IoMode::file   ? streams::InputKind::File
                                    : channel == IoMode::pipe ? streams::InputKind::Pipe
                                                              : streams::InputKind::TwoWay;
    const Value& name = runtime.stack().at(instruction.a);
    try {
      records::RecordReader& reader =
          runtime.streams().reader(ops::AsText(context, name).view(), kind);
      reader.set_separator(runtime.separators().for_records());
      if (!reader.next_buffered(text)) {
        runtime.record().detach();  // standard input may be the main input too
        if (!reader.next(text)) return 0;
      }
      input.note_terminator(reader);
      ascii = reader.ascii();
    } catch (const io::InputError& error) {
      // Few programs tell -1 from the end of the file.
      if (dynamic_cast<const io::Undecodable*>(&error) != nullptr) runtime.warn(error.what());
      return failed_getline(runtime, ops::AsText(context, name).view(), error);
    }
  }
  if (into_variable) {
    const Kind kind = (instruction.mode & IoMode::as_bytes) != 0 ? Kind::Bytes : Kind::Input;
    runtime.stack().at(instruction.c) =
        Value::copy_of_padded(context.heap, text, kind, ascii ? Value::ascii_flag : 0);
  } else {
    context.start().append(text);
    runtime.record().assign_scratch(Kind::Input, ascii);
  }
  return 1;
}

}  // namespace

// A getline that finds its input pending has had no effect, so it can simply be repeated later.
int getline(Runtime& runtime, const Instruction& instruction) {
  try {
    return read_line(runtime, instruction);
  } catch (const io::InputPending&) {
    if (!runtime.progress().can_wait()) throw;
    runtime.progress().wait_for_input(&instruction);
    throw Leaving{Outcome::Returned};
  }
}

}  // namespace hawk::vm
