#include "vm/process_info.hpp"

#include <unistd.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "value/map.hpp"
#include "vm/runtime.hpp"
#include "vm/symbol_tables.hpp"

namespace hawk::vm {

using value::Map;

namespace {

Value command_line(Runtime& runtime) {
  Value words = Map::make(runtime.heap());
  for (const std::string& word : runtime.host().command_line()) {
    Value text = Value::copy_of(runtime.heap(), word, Kind::Input);
    Map::of(words).at(Value::count(words.container().size())) = std::move(text);
  }
  return words;
}

}  // namespace

void load_process_info(Runtime& runtime) {
  Map& info = Map::of(runtime.special(Special::PROCINFO) = Map::make(runtime.heap()));
  const auto set = [&](std::string_view key, Value value) {
    info.at(Value::copy_of(runtime.heap(), key)) = std::move(value);
  };
  set("FS", Value::inlined("FS"));
  set("platform", Value::inlined("posix"));
  set("strftime", Value::copy_of(runtime.heap(), "%a %b %e %H:%M:%S %Z %Y"));
  // Scripts ask for this to learn which of gawk's features they can use.
  set("version", Value::inlined("5.2.0"));
  if (runtime.program().texts.find("identifiers") != compiler::Interner::absent) {
    set("identifiers", describe_identifiers(runtime.program(), runtime.heap()));
  }
  if (!runtime.permits(Capability::commands)) return;

  set("argv", command_line(runtime));
  set("pid", Value::integer(getpid()));
  set("ppid", Value::integer(getppid()));
  set("pgrpid", Value::integer(getpgrp()));
  set("uid", Value::integer(getuid()));
  set("euid", Value::integer(geteuid()));
  set("gid", Value::integer(getgid()));
  set("egid", Value::integer(getegid()));
  std::vector<gid_t> groups(std::max(getgroups(0, nullptr), 0));
  if (groups.empty()) return;
  groups.resize(std::max(getgroups(static_cast<int>(groups.size()), groups.data()), 0));
  for (std::size_t index = 0; index < groups.size(); ++index) {
    set("group" + std::to_string(index + 1), Value::integer(groups[index]));
  }
}

Value* process_info(Runtime& runtime, std::string_view key) {
  const Value& info = runtime.special(Special::PROCINFO);
  return info.is_map() ? Map::of(info).find(Value::copy_of(runtime.heap(), key)) : nullptr;
}

void note_error(Runtime& runtime, std::string_view reason, int code) {
  if (runtime.program().mentions(Special::ERRNO) &&
      !runtime.special(Special::ERRNO).is_container()) {
    runtime.special(Special::ERRNO) = Value::copy_of(runtime.heap(), reason);
  }
  if (const Value& info = runtime.special(Special::PROCINFO); info.is_map()) {
    Map::of(info).at(Value::inlined("errno")) = Value::integer(code);
  }
}

}  // namespace hawk::vm
