// @load "readfile": a whole file as one string, or under PROCINFO["readfile"] as one record.
#include <system_error>

#include "extensions/tables.hpp"
#include "vm/process_info.hpp"

namespace hawk::extensions {
namespace {

// The Host opens the file, so the sandbox has the say that it has over getline.
Value read_whole_file(vm::NativeCall& call) {
  constexpr std::size_t piece = std::size_t{64} << 10;
  const ops::AsText name(call.context, call[0]);
  Buffer text(&call.context.heap);
  text.room(0);
  try {
    const auto file = call.runtime.host().open_file(name.view(), io::FileMode::Read);
    for (std::size_t count = piece; count != 0;) {
      call.context.interrupt.poll();
      char* const end = text.room(piece);
      count = file->read({end, piece});
      text.commit(end + count);
    }
  } catch (const io::Error& error) {
    vm::note_error(call.runtime, std::generic_category().message(error.code()), error.code());
    text.clear();
  }
  return Value::copy_of_padded(call.context.heap, text.view(), Kind::String);
}

void offer_whole_files(vm::Runtime& runtime, streams::InputParsers& parsers) {
  parsers.reads_whole_files = [&runtime] {
    const Value& info = runtime.special(vm::Special::PROCINFO);
    return info.is_map() && Map::of(info).find(Value::inlined("readfile")) != nullptr;
  };
}

constexpr Native readfile_natives[] = {{"readfile", 1, 1, read_whole_file}};

}  // namespace

constinit const Module readfile_table{
    .name = "@readfile", .functions = readfile_natives, .add_parsers = offer_whole_files};

}  // namespace hawk::extensions
