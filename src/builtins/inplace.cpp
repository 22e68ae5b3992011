// The inplace:: functions behind -i inplace. Between begin() and end(), standard output goes into
// a file's replacement; if the run fails first, the file stays as it was.
//
// A program that was not written for this can cut a file short or empty it. Where gawk would, so
// do we, but with a warning.
#include <algorithm>
#include <string>
#include <vector>

#include "builtins/tables.hpp"
#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "streams/edit.hpp"
#include "text/quoted.hpp"
#include "text/unicode.hpp"
#include "vm/json_record.hpp"
#include "vm/output_header.hpp"
#include "vm/runtime.hpp"
#include "vm/tables.hpp"

namespace hawk::builtins {
namespace {

struct Editing final : vm::ModuleState {
  explicit Editing(vm::Runtime& runtime)
      : edit(runtime.host(), &runtime.context().heap,
             [&runtime](const std::string& text) { runtime.warn(text); }),
        columns(&runtime.context().heap) {}

  streams::Edit edit;
  std::pmr::vector<std::pmr::string> columns;  // The names in the file's header.
  bool has_new_header = false;                 // By --oheader.
  std::uint64_t skipped_before = 0;            // Bad lines of JSON, in earlier files.
};

streams::EditOptions edit_options(vm::Runtime& runtime, std::string_view name) {
  const vm::RuntimeOptions& options = runtime.options();
  const std::optional<io::Codepage> own = runtime.streams().attributes(name).codepage;
  const bool is_csv = options.tables.csv_separator != 0;
  const bool is_json = options.tables.json != vm::JsonForm::None;
  return {.read_as = own ? own : options.input_encoding,
          .write_as = runtime.streams().output_encoding(),
          .drops_mark = is_csv || options.tables.header || is_json,
          .decodes_wide = (is_csv && options.tables.header) || is_json,
          .decompresses = options.decompresses};
}

bool holds_word(std::string_view line, std::string_view word) {
  const auto is_joined = [&](std::size_t at) {
    return at < line.size() &&
           text::is_in_ascii_class(static_cast<unsigned char>(line[at]), text::CharClass::Alnum);
  };
  for (std::size_t at = 0; !word.empty() && at + word.size() <= line.size(); ++at) {
    if (is_joined(at - 1) || is_joined(at + word.size())) continue;
    const std::string_view piece = line.substr(at, word.size());
    if (text::compare_ignoring_case(piece, word, text::Encoding::Bytes) == 0) return true;
  }
  return false;
}

// The program may well drop or rename a few columns.
bool keeps_header(const Editing& editing) {
  const auto kept = std::ranges::count_if(editing.columns, [&](std::string_view name) {
    return holds_word(editing.edit.first_line(), name);
  });
  return static_cast<std::size_t>(kept) >=
         std::min<std::size_t>((editing.columns.size() + 1) / 2, 2);
}

// Without rules, the loop over the records starts with a jump to the very next instruction.
bool has_rules(const vm::Program& program) {
  return program.section(vm::Section::Main).entry[1].op != vm::Op::NextRecord;
}

Value begin(NativeCall& call) {
  vm::Runtime& runtime = call.runtime;
  Editing& editing = runtime.state<Editing>();
  if (runtime.streams().is_diverted()) runtime.streams().divert_standard_output(nullptr);
  editing.edit.discard();
  const ops::AsText name(call.context, call[0]);
  if (io::standard_stream_named(name.view(), io::FileMode::Read)) {
    runtime.warn("standard input cannot be edited in place");
    return Value::integer(-1);
  }
  const vm::TableOptions& tables = runtime.options().tables;
  if (tables.json == vm::JsonForm::Values) {
    throw ops::Fault(ErrorCode::Runtime, "--json cannot edit in place, since print writes no array",
                     "for JSON Lines, use --jsonl");
  }
  editing.skipped_before = tables.skip_bad ? runtime.tables()->json()->skipped() : 0;
  editing.columns.clear();
  const records::ColumnNames* const columns =
      runtime.options().tables.header ? runtime.tables()->columns() : nullptr;
  for (std::size_t number = 1; columns != nullptr && number <= columns->size(); ++number) {
    editing.columns.emplace_back(columns->name(number));
  }
  editing.edit.start(name.view(), edit_options(runtime, name.view()));
  runtime.streams().divert_standard_output(&editing.edit);
  return Value::integer(0);
}

// Says what the file is about to lose. Returns false if that is all of it, and cannot be meant.
bool review(vm::Runtime& runtime, const Editing& editing) {
  streams::StreamTable& streams = runtime.streams();
  const std::string file = text::quoted(editing.edit.target());
  if (editing.edit.is_compressed()) return true;
  const bool unread = streams.leaves_edited_input_unread();
  if (editing.edit.empties_file() && !streams.has_diverted_command()) {
    const bool spared = unread || !has_rules(runtime.program());
    runtime.warn("nothing was printed for " + file +
                 (spared ? ", so it is left as it was" : ", so it becomes empty"));
    return !spared;
  }
  if (unread) runtime.warn(file + " loses the records that exit or nextfile left unread");
  if (runtime.options().tables.skipped_lines != 0) {
    runtime.warn(file + " loses the lines that --skip passed over");
  }
  if (!runtime.options().tables.comment.empty()) {
    runtime.warn(file + " loses any lines that --comment passed over");
  }
  if (runtime.options().tables.skip_bad &&
      runtime.tables()->json()->skipped() != editing.skipped_before) {
    runtime.warn(file + " loses the lines that --skip-bad passed over");
  }
  if (!editing.has_new_header && !keeps_header(editing)) {
    runtime.warn(file + " loses its header; to keep it, use --oheader");
  }
  return true;
}

Value end(NativeCall& call) {
  vm::Runtime& runtime = call.runtime;
  Editing& editing = runtime.state<Editing>();
  if (!runtime.streams().is_diverted()) return Value::integer(0);
  vm::OutputHeader* const header = runtime.output().header();
  runtime.record().detach();
  // A header alone would make the file seem worth replacing.
  if (header != nullptr && !runtime.streams().leaves_edited_input_unread()) header->write_if_due();
  editing.has_new_header = !runtime.streams().standard_output().wants_header();
  runtime.streams().divert_standard_output(nullptr);
  const ops::AsText suffix(call.context, call[1]);
  if (review(runtime, editing)) {
    editing.edit.commit(
        suffix->size() == 0 ? "" : std::string(editing.edit.target()).append(suffix.view()));
  }
  editing.edit.discard();
  return Value::integer(0);
}

constexpr Native inplace_natives[] = {
    {"begin", 2, 2, begin, 0, 0, vm::Capability::file_writes},
    {"end", 2, 2, end, 0, 0, vm::Capability::file_writes},
};

}  // namespace

constinit const Module inplace_module{"inplace", inplace_natives};

}  // namespace hawk::builtins
