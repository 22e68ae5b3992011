// A compiled program before linking: natives are still names, floats and regexes still text.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "hawk/compiler/extensions.hpp"
#include "hawk/compiler/interner.hpp"
#include "hawk/compiler/opcodes.hpp"
#include "hawk/compiler/options.hpp"
#include "hawk/compiler/source.hpp"

namespace hawk::compiler {

// Constant number n is register -1 - n.
using Register = std::int32_t;

inline constexpr std::int32_t missing = -1;

struct Instruction {
  Op op = Op::Return;
  std::uint16_t mode = 0;
  std::int32_t a = 0;
  std::int32_t b = 0;
  std::int32_t c = 0;
  std::int32_t d = 0;

  constexpr std::int32_t& operand(std::size_t index) {
    return index < 2 ? (index == 0 ? a : b) : (index == 2 ? c : d);
  }
};

enum class ConstantKind : std::uint8_t {
  Nil,
  Bool,
  Integer,
  Function,  // the index of a routine
  // The value of these is a TextId.
  Float,
  String,
  Bytes,
  Char,
  ByteChar,
  Regex,
};

struct Constant {
  ConstantKind kind = ConstantKind::Nil;
  std::int64_t value = 0;
  Position position;
};

// A function, or a section of the program such as all of its BEGIN rules.
struct Routine {
  TextId name = 0;
  Position position;
  std::uint32_t entry = 0;  // its first instruction
  // Parameters, other locals, temporaries. The register before it says how many are live.
  Register window = 0;
  std::uint32_t parameter_count = 0;
  std::uint32_t local_count = 0;  // includes the parameters
  std::uint32_t window_size = 0;
  std::int32_t extra_arguments = missing;  // the local that collects those beyond the parameters
  std::uint64_t by_reference = 0;          // a bit for each & parameter
};

// One use of a built-in, host or module name.
struct NativeSite {
  TextId name = 0;
  Position position;
  std::int32_t argument_count = 0;  // missing for a constant
  bool deferred = false;            // a missing name is an error only when it is reached
};

// The sections are the routines that follow the functions, in this order.
enum class Section : std::uint8_t { Initialisers, Begin, Main, End };

// The BEGINFILE and ENDFILE rules, if there are any, become functions of these names.
inline constexpr std::string_view begin_file_routine = "<BEGINFILE>";
inline constexpr std::string_view end_file_routine = "<ENDFILE>";

// The globals that keep the numbers of columns have names that start with this.
inline constexpr char column_mark = '@';

// What is known about the program as a whole.
struct Summary {
  Dialect dialect = Dialect::Hawk;
  Traits traits;
  bool utf8 = true;
  bool reads_input = false;       // it has a main or END rule
  std::int32_t entry = missing;   // the function that @pragma entry names
  std::uint32_t stack_limit = 0;  // 0: none
  std::uint32_t function_count = 0;
  std::uint32_t register_count = 0;  // without the constants
  ExtensionSet extensions = {};
};

struct Bytecode {
  std::vector<Instruction> code;
  std::vector<Position> positions;  // of each instruction
  std::vector<Register> lists;
  std::vector<Constant> constants;
  std::vector<Routine> routines;
  std::vector<NativeSite> natives;
  std::vector<TextId> globals;  // their names; the empty text for one that cannot be named
  Interner texts;
  std::vector<SourceFile> files;
  Summary summary;
  Diagnostic error;  // if it failed, only `files` is meaningful
};

}  // namespace hawk::compiler
