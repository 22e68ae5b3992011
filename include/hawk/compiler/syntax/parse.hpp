// Program text to Tree, in any dialect, at run time or at compile time.
//
// Hawk's extensions use words that POSIX leaves to the program, and a valid POSIX program must
// keep its meaning. So the extensions are tried first, and the program is read again if it turns
// out to use such a word as a name of its own (see scopes.hpp).
//
// Two habits keep the front end evaluable with libstdc++ 12: no Text temporary in a branch of ?:,
// which g++ 12 frees too early, and no vector of scalars sized without a fill value, which clang
// refuses.
#pragma once

#include <cstddef>
#include <string_view>
#include <utility>
#include <vector>

#include "hawk/compiler/ast.hpp"
#include "hawk/compiler/options.hpp"
#include "hawk/compiler/source.hpp"
#include "hawk/compiler/syntax/fawk_parser.hpp"
#include "hawk/compiler/syntax/program_parser.hpp"

namespace hawk::compiler {

// Reads the sources in `tree` until no guess about a name proves wrong. Each round that is not
// the last adds to `hindsight`, so the rounds end.
constexpr Reading read_until_settled(Tree& tree, const Options& options, Hindsight hindsight) {
  const std::size_t source_count = tree.files.size();
  for (;;) {
    const Reading reading = ProgramParser(tree, options, hindsight).read(hindsight);
    if (!reading.guessed_wrong) return reading;
    std::vector<SourceFile> sources = std::move(tree.files);
    sources.resize(source_count);
    tree = Tree();
    tree.files = std::move(sources);
  }
}

// A tree with nothing but the first `count` sources of `tree`.
constexpr Tree unread_copy(const Tree& tree, std::size_t count) {
  Tree copy;
  copy.files = tree.files;
  copy.files.resize(count);
  return copy;
}

constexpr bool comes_before(Position x, Position y) {
  return x.file != y.file ? x.file < y.file : x.offset < y.offset;
}

// Reads the sources in `tree`, and tells whether it took a regex for what could be a comment.
constexpr bool read_either_way(Tree& tree, const Options& options, Hindsight hindsight) {
  const std::size_t source_count = tree.files.size();
  const Reading reading = read_until_settled(tree, options, hindsight);
  if (!tree.error.failed() || !reading.took_word_as_extension) return reading.took_likely_regex;

  // The error may have hidden the definition that makes `switch(x)` or `func(1)` a plain call.
  Tree plain = unread_copy(tree, source_count);
  hindsight.words_are_names = true;
  const Reading retry = read_until_settled(plain, options, std::move(hindsight));
  if (!plain.error.failed() && !retry.calls_unknown_function) tree = std::move(plain);
  return reading.took_likely_regex;
}

// The sources, in order, form one program. Tree::error tells whether it is valid.
constexpr Tree parse(std::vector<SourceFile> sources, const Options& options) {
  const std::size_t source_count = sources.size();
  Tree tree;
  tree.files = std::move(sources);
  if (options.dialect == Dialect::Fawk) {
    FawkParser(tree, options).read();
    return tree;
  }
  if (!read_either_way(tree, options, {}) || !tree.error.failed()) return tree;

  // The regexes may have been comments. If both readings fail, the one that got further is right.
  Tree commented = unread_copy(tree, source_count);
  Hindsight hindsight;
  hindsight.prefers_comments = true;
  read_either_way(commented, options, std::move(hindsight));
  if (commented.error.failed() && comes_before(commented.error.position, tree.error.position)) {
    return tree;
  }
  return commented;
}

// For a "..."_hawk literal, whose text outlives the Tree and is not copied into it.
constexpr Tree parse_literal(std::string_view text) {
  Options options;
  options.borrowed_text = text;
  return parse(std::vector<SourceFile>(1), options);
}

}  // namespace hawk::compiler
