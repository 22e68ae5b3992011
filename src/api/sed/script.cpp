// Reads the parts of a SedScript and compiles them.
#include <array>
#include <utility>

#include "api/access.hpp"
#include "api/sandbox.hpp"
#include "api/sed/program.hpp"
#include "io/byte_order.hpp"
#include "loader/sources.hpp"
#include "text/quoted.hpp"

namespace hawk {
namespace {

compiler::SourceFile read(const Source& part, std::optional<io::Codepage> encoding) {
  compiler::SourceFile file = loader::SourceLoader::read(part);
  if (part.text) return file;
  std::string_view script = compiler::view(file.text);
  // Only a mark tells: a script may have any byte as its delimiter, NUL too.
  if (!encoding && !io::marked_encoding(script).empty()) encoding = io::wide_encoding(script);
  Buffer decoded;
  if (encoding) {
    encoding->decode(script, decoded, text::quoted(part.name));
    script = decoded.view();
  }
  if (script.starts_with(io::byte_order_mark)) script.remove_prefix(io::byte_order_mark.size());
  file.text = compiler::join(script);
  return file;
}

sed::ScriptOptions engine_options(const SedOptions& options) {
  using enum sed::Conformance;
  return {.quiet = options.quiet,
          .extended = options.extended,
          .perl_groups = options.perl_groups,
          .strict = options.strict,
          .conformance = options.dialect == SedDialect::Posix            ? Posix
                         : options.dialect == SedDialect::PosixlyCorrect ? Correct
                                                                         : Gnu,
          .encoding = options.utf8 ? text::Encoding::Utf8 : text::Encoding::Bytes,
          .line_end = options.null_data ? '\0' : '\n',
          .allows_commands = !api::denies(options.deny, Deny::Commands),
          .allows_reads = !api::denies(options.deny, Deny::FileReads),
          .allows_writes = !api::denies(options.deny, Deny::FileWrites)};
}

ErrorCode code_of(sed::ScriptError::Kind kind) {
  using enum sed::ScriptError::Kind;
  return kind == UnknownLabel ? ErrorCode::NotFound
         : kind == Denied     ? ErrorCode::Denied
                              : ErrorCode::Syntax;
}

}  // namespace

detail::SedProgram::SedProgram(std::span<const Source> parts, SedOptions chosen)
    : options(std::move(chosen)),
      input_encoding(loader::codepage_named(options.input_encoding)),
      output_encoding(loader::codepage_named(options.output_encoding)) {
  const std::optional<io::Codepage> script_encoding =
      loader::codepage_named(options.script_encoding);
  for (const Source& part : parts) files.push_back(read(part, script_encoding));
  if (files.empty()) files.emplace_back();
  std::vector<std::string_view> texts;
  texts.reserve(files.size());
  for (const compiler::SourceFile& file : files) texts.push_back(compiler::view(file.text));
  const auto compile = options.dialect == SedDialect::Cut ? sed::compile_cut : sed::compile;
  try {
    script.emplace(compile(texts, engine_options(options), std::pmr::new_delete_resource()));
  } catch (const sed::ScriptError& error) {
    throw located(error, code_of(error.kind));
  }
}

Error detail::SedProgram::located(const sed::ScriptError& error, ErrorCode code) const {
  compiler::Position position;
  position.file = static_cast<std::uint32_t>(error.position.part);
  position.offset = static_cast<std::uint32_t>(error.position.offset);
  return Access::error(vm::Error(error.what(), vm::locate(files, position), {}, code));
}

SedScript::SedScript(std::string_view text, const SedOptions& options, std::size_t options_size)
    : SedScript(api::translating_errors(
                    [&] { return std::array{Source{"<script>", std::string(text)}}; }),
                options, options_size) {}

// The size will matter once SedOptions has grown.
SedScript::SedScript(std::span<const Source> parts, const SedOptions& options,
                     std::size_t /*options_size*/)
    : program_(api::translating_errors(
          [&] { return std::make_shared<const detail::SedProgram>(parts, options); })) {}

std::string SedScript::run(std::string_view input) const { return SedRuntime(*this).run(input); }

}  // namespace hawk
