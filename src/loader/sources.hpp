// Reads program files, and finds the files that they include.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "hawk/compiler/source.hpp"
#include "hawk/hawk.hpp"
#include "io/codepage.hpp"
#include "loader/meter.hpp"

namespace hawk::loader {

// Nothing for an empty name. Throws ops::Fault for one that is not known.
std::optional<io::Codepage> codepage_named(const std::string& name);

class SourceLoader final : public compiler::SourceLoader {
 public:
  explicit SourceLoader(const CompileOptions& options, Meter* meter = nullptr)
      : options_(options), meter_(meter) {}

  // The host chose this source, so the sandbox has no say. Throws io::Error.
  static compiler::SourceFile read(const Source& source, Meter* meter = nullptr);

  // Converts a source that has a name to UTF-8.
  [[nodiscard]] compiler::SourceFile decoded(compiler::SourceFile file) const;

  // A relative name is tried beside the including file, then in each folder, and then all that
  // again with ".awk" after it. "inplace" is built in.
  compiler::Text load(std::string_view name, const compiler::SourceFile& includer,
                      compiler::SourceFile& found) override;
  void note_progress(std::uint32_t nodes) override;

  // Why load() failed, if it did.
  [[nodiscard]] std::optional<ErrorCode> failure() const { return failure_; }

 private:
  compiler::Text fail(ErrorCode code, std::string_view reason);

  const CompileOptions& options_;
  Meter* meter_;
  std::optional<ErrorCode> failure_;
};

}  // namespace hawk::loader
