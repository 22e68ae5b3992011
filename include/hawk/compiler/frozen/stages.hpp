// Compiles a string literal to an Image while the C++ around it compiles.
//
// A compiler limits the work of each constant evaluation, so there are three: parsing, generating
// code, and trimming the tables to size. Only the last one's result reaches the executable. The
// first two guess how much room they need, and run again only if that was too little.
#pragma once

#include <cstddef>
#include <string_view>
#include <utility>

#include "hawk/compiler/codegen/generate.hpp"
#include "hawk/compiler/frozen/errors.hpp"
#include "hawk/compiler/frozen/tables.hpp"

namespace hawk::compiler::frozen {

// A string literal as a template argument.
template <std::size_t Size>
struct Literal {
  constexpr Literal(const char (&literal)[Size]) { copy_items(literal, Size, text); }
  [[nodiscard]] constexpr std::string_view view() const { return {text, Size - 1}; }

  char text[Size] = {};
};

template <typename Frozen>
struct Attempt {
  Frozen result;
  Message error;
};

using Parser = Tree (*)(std::string_view source);

template <TreeSizes Capacity>
constexpr Attempt<FrozenTree<Capacity>> try_parsing(Parser parser, std::string_view source) {
  const Tree tree = parser(source);
  if (tree.error.failed()) return {{}, Message(tree.error, source)};
  return {FrozenTree<Capacity>(tree), {}};
}

template <CodeSizes Capacity, typename Parsed>
constexpr Attempt<FrozenCode<Capacity>> try_generating(const Parsed& parsed,
                                                       std::string_view source) {
  if (parsed.error.count > 0) return {{}, parsed.error};
  const Bytecode bytecode = generate(parsed.result.thaw(), true);
  if (bytecode.error.failed()) return {{}, Message(bytecode.error, source)};
  return {FrozenCode<Capacity>(bytecode), {}};
}

constexpr TreeSizes guess_tree(std::size_t bytes) {
  return {.nodes = (bytes / 3) + 96,
          .lists = (bytes / 4) + 64,
          .variables = (bytes / 16) + 64,
          .functions = (bytes / 64) + 4,
          .rules = (bytes / 64) + 8,
          .texts = {(bytes / 8) + 96, bytes + 512}};
}

constexpr CodeSizes guess_code(const TreeSizes& tree) {
  return {.code = tree.nodes + 32,
          .lists = tree.lists,
          .constants = (tree.nodes / 4) + 16,
          .routines = tree.functions + 4,
          .natives = (tree.nodes / 8) + 8,
          .globals = tree.variables + tree.rules,
          .texts = {tree.texts.count + 8, tree.texts.bytes + 64}};
}

// Each `Source` below is one of these.
template <Literal Text, Parser Parse>
struct SourceOf {
  static constexpr std::string_view text = Text.view();
  static constexpr Parser parser = Parse;
};

template <typename Source, TreeSizes Capacity>
inline constexpr auto parsing = try_parsing<Capacity>(Source::parser, Source::text);

template <typename Source>
constexpr const auto& parsed() {
  constexpr TreeSizes guess = guess_tree(Source::text.size());
  if constexpr (parsing<Source, guess>.result.fits()) {
    return parsing<Source, guess>;
  } else {
    return parsing<Source, parsing<Source, guess>.result.needed()>;
  }
}

template <typename Source, CodeSizes Capacity>
inline constexpr auto generating = try_generating<Capacity>(parsed<Source>(), Source::text);

template <typename Source>
constexpr const auto& generated() {
  constexpr CodeSizes guess = guess_code(parsed<Source>().result.needed());
  if constexpr (generating<Source, guess>.result.fits()) {
    return generating<Source, guess>;
  } else {
    return generating<Source, generating<Source, guess>.result.needed()>;
  }
}

template <typename Source>
inline constexpr FrozenCode<generated<Source>().result.needed()> trimmed{
    generated<Source>().result.image({})};

template <typename Source>
inline constexpr Image image = trimmed<Source>.image(Source::text);

template <typename Source, std::size_t... Pieces>
constexpr void refuse(std::index_sequence<Pieces...> /*pieces*/) {
  constexpr Message error = generated<Source>().error;
  detail::error_in_literal<detail::Says<std::string_view(error.pieces[Pieces]).size()>(
      error.pieces[Pieces])...>();
}

template <typename Source>
constexpr const Image& compile() {
  if constexpr (constexpr std::size_t count = generated<Source>().error.count; count > 0) {
    refuse<Source>(std::make_index_sequence<count>());
  }
  return image<Source>;
}

}  // namespace hawk::compiler::frozen
