// The library's one use of the header-only front end.
#include <utility>

#include "hawk/compiler/codegen/generate.hpp"
#include "hawk/compiler/syntax/deparse.hpp"
#include "hawk/compiler/syntax/escapes.hpp"
#include "hawk/compiler/syntax/parse.hpp"
#include "vm/program.hpp"

namespace hawk::vm {
namespace {

std::string to_string(const compiler::Text& text) { return std::string(compiler::view(text)); }

}  // namespace

std::shared_ptr<const Program> compile(std::vector<compiler::SourceFile> sources,
                                       const compiler::Options& options,
                                       std::shared_ptr<const Library> library) {
  return std::make_shared<const Program>(
      compiler::generate(compiler::parse(std::move(sources), options), options.utf8),
      std::move(library));
}

std::string deparse(std::vector<compiler::SourceFile> sources, const compiler::Options& options) {
  const compiler::Tree tree = compiler::parse(std::move(sources), options);
  if (tree.error.failed()) throw error_from(tree.error, tree.files);
  return to_string(compiler::deparse(tree));
}

std::string unescape(std::string_view text) { return to_string(compiler::unescape(text)); }

}  // namespace hawk::vm
