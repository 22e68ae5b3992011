// A linked program. It never changes, so any number of runtimes on any threads may share it.
//
// Linking rewrites the operands for the interpreter: a register becomes its byte offset in the
// register file, a jump the distance in bytes, and a native site an index into `natives`. A
// call's caller becomes the offset of that routine's window.
#pragma once

#include <cstdint>
#include <memory>
#include <memory_resource>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "hawk/compiler/bytecode.hpp"
#include "hawk/compiler/special_variables.hpp"
#include "ops/context.hpp"
#include "regex/regex.hpp"
#include "text/format.hpp"
#include "vm/error.hpp"
#include "vm/native.hpp"

namespace hawk::compiler {
struct Tree;
}

namespace hawk::vm {

using compiler::Instruction;
using compiler::Op;
using compiler::Outcome;
using compiler::Section;

constexpr std::int32_t offset_of(std::int64_t register_number) {
  return static_cast<std::int32_t>(register_number * std::int64_t{sizeof(Value)});
}

// What a function value holds: a routine, or in fawk a native.
struct Function : value::Callable {
  const Instruction* entry = nullptr;
  std::int32_t window = 0;  // as an offset
  std::uint32_t parameter_count = 0;
  std::uint32_t local_count = 0;
  std::uint32_t window_size = 0;
  std::int32_t extra_arguments = compiler::missing;
  bool plain = true;  // calls need no attention to extra arguments, references or a stack limit
  std::uint64_t by_reference = 0;
  const Native* native = nullptr;
};

struct LinkedNative {
  std::string_view name;
  const Native* native = nullptr;
  std::string failure;  // for a name that is an error once it is reached
  std::string hint;
};

// SYMTAB or FUNCTAB, in a program that may mean gawk's.
struct SymbolTableUse {
  std::int32_t global;
  bool of_functions;
  bool certain;  // it cannot turn out to be an array of the program's own
};

struct Program {
  // What stands for the instruction with this index. A jump in it is not adjusted.
  struct Patch {
    std::size_t index;
    std::vector<Instruction> code;
  };

  // Throws Error. The regexes and formats take their memory from `memory`, if it is given.
  Program(compiler::Bytecode bytecode, std::shared_ptr<const Library> natives_library,
          std::shared_ptr<std::pmr::memory_resource> memory = nullptr);
  // A copy with other code and one more register, which `original` must outlive. The patches are in
  // the order of the code.
  Program(const Program& original, std::span<const Patch> patches);
  Program& operator=(const Program&) = delete;
  ~Program() = default;

  [[nodiscard]] const Function& section(Section section) const {
    return functions[summary.function_count + static_cast<std::size_t>(section)];
  }
  // Null, or missing, if the program has none of that name.
  [[nodiscard]] const Function* find_function(std::string_view name) const;
  [[nodiscard]] std::int32_t find_global(std::string_view name) const;

  [[nodiscard]] Location location_of(const Instruction& instruction) const {
    return locate(files, positions[&instruction - code.data()]);
  }

  compiler::Summary summary;
  ops::Settings settings;
  std::shared_ptr<const Library> library;
  std::vector<const Module*> extensions;
  compiler::Interner texts;
  std::vector<compiler::SourceFile> files;

  std::vector<Instruction> code;
  std::vector<compiler::Position> positions;
  std::vector<std::int32_t> lists;
  std::vector<Function> functions;  // the routines, then any natives that are values
  std::vector<LinkedNative> natives;
  std::vector<compiler::TextId> globals;

  std::vector<Value> constants;      // none is counted
  std::vector<char> constant_bytes;  // the long texts among them
  std::vector<std::pair<std::int32_t, Value>> initial_globals;
  // Shared with the patched copies.
  struct Literals {
    std::shared_ptr<std::pmr::memory_resource> memory;
    std::vector<regex::Pattern> regexes;
    std::vector<text::Format> formats;
  };
  std::shared_ptr<Literals> literals = std::make_shared<Literals>();
  std::optional<std::vector<const Value*>> gate_regexes;  // see record_filter.hpp
  std::vector<SymbolTableUse> symbol_tables;

  // Whether the code refers to this special variable, and whether it changes it.
  [[nodiscard]] bool mentions(compiler::Special which) const {
    return (mentioned_specials >> index_of(which) & 1) != 0;
  }
  [[nodiscard]] bool changes(compiler::Special which) const {
    return (changed_specials >> index_of(which) & 1) != 0;
  }
  std::uint64_t mentioned_specials = 0;
  std::uint64_t changed_specials = 0;

  // By TextId: the index of the global and of the function that have this name.
  std::vector<std::pair<std::int32_t, std::int32_t>> names;

 private:
  Program(const Program&) = default;
};

// The tree that compile() would generate from. Throws Error.
compiler::Tree parse(std::vector<compiler::SourceFile> sources, const compiler::Options& options,
                     const Library& library);

// Parses, generates and links. Throws Error.
std::shared_ptr<const Program> compile(std::vector<compiler::SourceFile> sources,
                                       const compiler::Options& options,
                                       std::shared_ptr<const Library> library,
                                       std::shared_ptr<std::pmr::memory_resource> memory = nullptr);

// Program text that means the same as the sources. Throws Error.
std::string deparse(std::vector<compiler::SourceFile> sources, const compiler::Options& options);

// Resolves the escapes of a string literal, as the command line's assignments need.
std::string unescape(std::string_view text, compiler::Dialect dialect);

// The bytecode, for people to read.
std::string disassemble(const Program& program);

}  // namespace hawk::vm
