// What a host can choose about compiling and running. Part of <hawk/hawk.hpp>.
//
// Set the members by name. Later releases add theirs at the end, and the library is told the size
// that the host was compiled with, so a program that is already built keeps working.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace hawk {

class Error;

enum class Dialect : std::uint8_t { Hawk, Posix, Qse, Fawk, Gawk };

// The ways out of the sandbox, to be joined with |.
enum class Deny : std::uint32_t {
  Nothing = 0,
  Commands = 1,  // system(), pipes, and whatever acts on this process or another
  FileReads = 2,
  FileWrites = 4,
  Network = 8,
  Environment = 16,
  Modules = 32,      // loading native code, and calling what was loaded
  All = UINT32_MAX,  // includes whatever later releases add
};

constexpr Deny operator|(Deny left, Deny right) {
  return static_cast<Deny>(static_cast<std::uint32_t>(left) | static_cast<std::uint32_t>(right));
}
constexpr Deny operator&(Deny left, Deny right) {
  return static_cast<Deny>(static_cast<std::uint32_t>(left) & static_cast<std::uint32_t>(right));
}
constexpr Deny operator~(Deny denied) {
  return static_cast<Deny>(~static_cast<std::uint32_t>(denied));
}

// When bytecode becomes machine code: never, once it has run for a while, or at once.
enum class Jit : std::uint8_t { Off, Auto, Always };

// How input is cut into records and fields: by RS and FS, as RFC 4180 with commas or tabs, or as
// JSON: a value on each line, or values and the elements of arrays wherever the lines end.
enum class InputFormat : std::uint8_t { Plain, Csv, Tsv, JsonLines, Json };
// How print writes its items. Spreadsheet is CSV in which a formula stays text.
enum class OutputFormat : std::uint8_t { Plain, Csv, Spreadsheet, JsonLines };

// None of these may use its Runtime, except to halt it.
// Stores some bytes and returns how many, or 0 at the end of the input.
using Reader = std::function<std::size_t(std::span<char> into)>;
// Takes the output of one or more whole statements.
using Writer = std::function<void(std::string_view text)>;

// Is told of a record for which the rules failed: $0 as it then was, and NR.
using RecordErrorHandler =
    std::function<void(const Error& error, std::string_view record, std::int64_t number)>;

// Works like realloc, frees when `new_size` is 0, and returns null when it cannot allocate.
struct Allocator {
  void* (*resize)(void* context, void* block, std::size_t old_size, std::size_t new_size) = nullptr;
  void* context = nullptr;
};

struct CompileOptions {
  Dialect dialect = Dialect::Hawk;
  bool utf8 = true;           // text is UTF-8 characters rather than bytes
  bool fawk_print = true;     // if not, fawk_print and fawk_print_cell do nothing
  Deny deny = Deny::Nothing;  // FileReads forbids including files, and Modules loading them
  std::vector<std::string> include_folders = {};
  // Gives the text of an included file, or nothing if there is none. Replaces the file system.
  std::function<std::optional<std::string>(std::string_view name)> include = {};
  std::string module_path = {};      // folders to load modules from, separated by colons
  std::string source_encoding = {};  // of sources that have a name; empty for UTF-8
};

// For Compiler::confine(). A limit of 0 is none.
struct Confinement {
  Deny deny = Deny::All;
  // These may be used although Deny::Modules is given. The other denials still hold for them.
  std::vector<std::string> modules = {};

  // As in RuntimeOptions.
  std::size_t memory_limit = 0;
  double time_limit = 0;
  std::size_t output_limit = 0;
  std::size_t call_depth_limit = 0;

  // For each compilation.
  std::size_t compile_memory_limit = 0;
  double compile_time_limit = 0;
};

struct RuntimeOptions {
  // The standard streams. Each is the process's own unless it is given.
  Reader input = {};
  Writer output = {};
  Writer errors = {};

  std::string name = "hawk";                // ARGV[0]
  std::vector<std::string> arguments = {};  // the rest of ARGV: input files and name=value
  // NAME=value entries for ENVIRON, in place of the process's.
  std::optional<std::vector<std::string>> environment = {};
  std::vector<std::string> output_files = {};  // take plain output in turn: see nextofile

  // The sandbox. A limit of 0 is none.
  Deny deny = Deny::Nothing;
  std::size_t memory_limit = 0;  // in bytes
  std::size_t call_depth_limit = 0;
  double time_limit = 0;  // in seconds of wall time, for each call from the host

  Jit jit = Jit::Auto;
  Allocator allocator = {};
  void* user_data = nullptr;  // for native functions: see Runtime::user_data()

  // Tables: see docs/tables.md.
  InputFormat input_format = InputFormat::Plain;
  OutputFormat output_format = OutputFormat::Plain;
  char separator = 0;             // of CSV input, in place of the comma or tab
  bool header = false;            // the first row of each file names the columns
  bool decimal_comma = false;     // input writes one and a half as 1,5
  std::size_t skipped_lines = 0;  // at the top of each file

  // Of the main input and standard output, as iconv names them. Empty leaves the bytes alone.
  std::string input_encoding = {};
  std::string output_encoding = {};

  bool unbuffered_output = false;  // standard output is written after each statement
  bool operands_assign = true;     // if not, an argument like name=value is a file too

  // The alignment keeps these out of the padding at the end of the first release's structure.
  alignas(8) bool non_decimal_data = false;  // text such as 0x1f and 010 is hexadecimal and octal
  bool use_lc_numeric = false;  // numbers have the decimal point of the process's locale variables

  // For PROCINFO["argv"]: main()'s argv, which must outlive the Runtime. Without it the system is
  // asked, and only Linux answers.
  std::span<const char* const> command_line = {};

  // How many threads may run the rules; 0 is as many as the process may use. See docs/threads.md.
  std::size_t threads = 1;
  std::size_t chunk_bytes = 0;  // for tests: threads start on any input, in chunks of this size

  // In bytes of standard output and standard error together, for each call from the host.
  std::size_t output_limit = 0;
  // If given, an error in the rules costs only its record: the run goes on with the next, unless
  // this throws. Halts, refusals, failed input or output, and the limits on memory, time and output
  // still end it. The rules then run on one thread.
  RecordErrorHandler on_record_error = {};

  // See docs/tables.md. The first two count for a SedRuntime too.
  bool decompress = false;  // plain input may be compressed, as tables and JSON always may
  bool progress = false;    // tells on standard error how much of the input has been read

  bool skip_bad = false;       // what is not valid JSON is passed over, with one warning
  bool output_header = false;  // the first row that print writes to each output gets a header
  std::string comment = {};    // lines of the main input that start with this are not records
};

}  // namespace hawk
