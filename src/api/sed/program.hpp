// What lies behind a SedScript: the compiled script, with its text for the sake of messages.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "hawk/compiler/source.hpp"
#include "hawk/sed.hpp"
#include "io/codepage.hpp"
#include "sed/script.hpp"

namespace hawk::detail {

struct SedProgram {
  SedProgram(std::span<const Source> parts, SedOptions chosen);

  [[nodiscard]] Error located(const sed::ScriptError& error, ErrorCode code) const;

  SedOptions options;
  std::optional<io::Codepage> input_encoding;
  std::optional<io::Codepage> output_encoding;
  std::vector<compiler::SourceFile> files;
  std::optional<sed::Script> script;
};

}  // namespace hawk::detail
