// The library's one use of the header-only front end.
#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "hawk/compiler/codegen/generate.hpp"
#include "hawk/compiler/syntax/deparse.hpp"
#include "hawk/compiler/syntax/escapes.hpp"
#include "hawk/compiler/syntax/parse.hpp"
#include "ops/fault.hpp"
#include "vm/program.hpp"

namespace hawk::vm {
namespace {

std::string to_string(const compiler::Text& text) { return std::string(compiler::view(text)); }

// The names a::b that were taken for constants, though no module a exists. A member without a
// small letter is left to be reported: that is how modules spell their constants.
std::vector<std::string> namespace_variables(const compiler::Tree& tree, const Library& library) {
  std::vector<std::string> names;
  if (tree.error.failed() || !tree.traits.implicit) return names;
  for (const compiler::Node& node : tree.nodes) {
    if (node.kind != compiler::NodeKind::NativeConstant ||
        node.op == compiler::Operator::Deferred) {
      continue;
    }
    const std::string_view name = tree.texts[static_cast<compiler::TextId>(node.value)];
    const QualifiedName parts(name);
    const auto is_small = [](char byte) { return byte >= 'a' && byte <= 'z'; };
    if (std::ranges::none_of(parts.member, is_small)) continue;
    try {
      if (library.tables(parts.module).empty()) names.emplace_back(name);
    } catch (const ops::Fault&) {
      return {};  // a module that cannot be loaded, which linking reports with its position
    }
  }
  return names;
}

// Only the library knows the modules, so the program is read again if it has such variables.
compiler::Tree parse_with_namespaces(std::vector<compiler::SourceFile> sources,
                                     compiler::Options options, const Library& library) {
  const std::size_t source_count = sources.size();
  compiler::Tree tree = compiler::parse(std::move(sources), options);
  const std::vector<std::string> names = namespace_variables(tree, library);
  if (names.empty()) return tree;
  std::vector<std::string_view> variables(names.begin(), names.end());
  variables.insert(variables.end(), options.host_variables.begin(), options.host_variables.end());
  options.host_variables = variables;
  tree.files.resize(source_count);
  return compiler::parse(std::move(tree.files), options);
}

}  // namespace

compiler::Tree parse(std::vector<compiler::SourceFile> sources, const compiler::Options& options,
                     const Library& library) {
  compiler::Tree tree = parse_with_namespaces(std::move(sources), options, library);
  if (tree.error.failed()) throw error_from(tree.error, tree.files);
  return tree;
}

std::shared_ptr<const Program> compile(std::vector<compiler::SourceFile> sources,
                                       const compiler::Options& options,
                                       std::shared_ptr<const Library> library,
                                       std::shared_ptr<std::pmr::memory_resource> memory) {
  compiler::Tree tree = parse_with_namespaces(std::move(sources), options, *library);
  return std::make_shared<const Program>(compiler::generate(std::move(tree), options.utf8),
                                         std::move(library), std::move(memory));
}

std::string deparse(std::vector<compiler::SourceFile> sources, const compiler::Options& options) {
  const compiler::Tree tree = compiler::parse(std::move(sources), options);
  if (tree.error.failed()) throw error_from(tree.error, tree.files);
  return to_string(compiler::deparse(tree));
}

std::string unescape(std::string_view text, compiler::Dialect dialect) {
  using enum compiler::UnicodeEscapes;
  return to_string(compiler::unescape(text, dialect == compiler::Dialect::Gawk ? Off : On));
}

}  // namespace hawk::vm
