// Program text, places in it, and what the front end says about them.
#pragma once

#include <cstdint>
#include <string_view>

#include "hawk/compiler/text.hpp"

namespace hawk::compiler {

struct SourceFile {
  Text name;  // as the user wrote it; empty for a program on the command line
  Text text;
  Text path;      // where it was found, for resolving the includes in it
  Text identity;  // equal for one file under any path; empty if it is not a file
};

struct Position {
  std::uint32_t file = 0;    // index into the list of source files
  std::uint32_t offset = 0;  // in bytes
};

struct Diagnostic {
  Position position;
  Text message;  // empty when there is no error
  Text hint;     // may be empty

  [[nodiscard]] constexpr bool failed() const { return !message.empty(); }
};

// Finds the files that a program includes. The front end does no I/O itself.
class SourceLoader {
 public:
  // Fills `found` and returns an empty text, or returns why `name` could not be read.
  virtual Text load(std::string_view name, const SourceFile& includer, SourceFile& found) = 0;
  // Told every so often how many nodes the tree has. It may throw to stop the reading.
  virtual void note_progress(std::uint32_t /*nodes*/) {}

 protected:
  ~SourceLoader() = default;
};

}  // namespace hawk::compiler
