// The top level of the hawk, gawk, posix and qse dialects: rules, functions, globals and pragmas.
//
// One ProgramParser makes one reading of the program. parse.hpp decides whether it stands.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <utility>

#include "hawk/compiler/syntax/calls.hpp"
#include "hawk/compiler/syntax/pragmas.hpp"
#include "hawk/compiler/syntax/statement_parser.hpp"
#include "hawk/compiler/syntax/suggest.hpp"

namespace hawk::compiler {

// What a reading found out, besides the tree.
struct Reading {
  bool guessed_wrong = false;  // the Hindsight has grown, and the tree is void
  bool took_word_as_extension = false;
  bool took_likely_regex = false;
  bool calls_unknown_function = false;
};

class ProgramParser final : StatementParser {
 public:
  // `tree` holds the sources and nothing else.
  constexpr ProgramParser(Tree& tree, const Options& options, const Hindsight& hindsight)
      : StatementParser(tree, options, hindsight) {}

  constexpr Reading read(Hindsight& hindsight) {
    advance();
    for (skip_terminators(); token_.kind != TokenKind::EndOfProgram; skip_terminators()) item();
    settle_early_functions();
    Reading reading{scopes_.learn(hindsight), scopes_.took_word_as_extension(), took_likely_regex_};
    if (builder_.failed()) return reading;
    CallResolver resolver(builder_, scopes_);
    for (const NodeId call : calls_by_name()) {
      if (!resolver.resolve(call)) reading.calls_unknown_function = true;
    }
    scopes_.check_globals_used();
    return reading;
  }

 private:
  constexpr void item() {
    using enum TokenKind;
    switch (token_.kind) {
      case Include:
      case IncludeOnce: return include();
      case Pragma: return pragma();
      case Load: return load();
      case Namespace: return name_space();
      case Function: return named_function();
      case Global:
      case Const: source_.note_more_than_functions(); return global_declarations();
      case RightBrace: fail(token_.position, "this '}' closes nothing"); return;
      case Local:
        fail(token_.position, "'{}' is allowed only at the start of a block", token_text());
        return;
      default:
        if (at_word("func") && is_name_start(start_of_next_token()) && at_extension_word("func")) {
          return named_function();
        }
        return rule();
    }
  }

  constexpr void named_function() {
    advance();
    if (token_.kind != TokenKind::Name && token_.kind != TokenKind::ModuleName) {
      fail_expecting("a function name");
      return;
    }
    const Position position = token_.position;
    const TextId name = token_name();
    advance();
    function(name, position);
  }

  constexpr void rule() {
    source_.note_more_than_functions();
    if (!options_.traits.pablock) {
      fail_expecting("a function", "with pablock off, there are no BEGIN, END or other rules");
      return;
    }
    Rule rule{.position = token_.position};
    if (token_.kind == TokenKind::Begin || token_.kind == TokenKind::End) {
      rule.kind = token_.kind == TokenKind::Begin ? RuleKind::Begin : RuleKind::End;
      advance();
      if (!posix_) skip_newlines();
    } else if (at_file_rule(RuleKind::BeginFile) || at_file_rule(RuleKind::EndFile)) {
      rule.kind = at_word("ENDFILE") ? RuleKind::EndFile : RuleKind::BeginFile;
      advance();
    } else if (token_.kind != TokenKind::LeftBrace) {
      patterns(rule);
    }
    if (token_.kind == TokenKind::LeftBrace || rule.kind != RuleKind::Main) {
      action(rule);
    } else if (!at_terminator()) {
      fail_expecting("'{' or a new line after the pattern");
    } else if (!options_.traits.rio) {
      fail(rule.position, "with rio off, a pattern needs an action");
    }
    tree_.rules.push_back(std::move(rule));
  }

  constexpr bool at_file_rule(RuleKind kind) {
    // Even a second reading takes it so: a mistake in the rule must not make it a false pattern.
    return token_.kind == TokenKind::Name && !posix_ && at_word(rule_keyword(kind)) &&
           start_of_next_token() == '{' && !scopes_.means_variable(token_name());
  }

  // Moves on to the string after a directive.
  constexpr std::string_view directive_string() {
    advance();
    if (token_.kind == TokenKind::Literal && token_.literal == NodeKind::String) {
      return scopes_.text(token_name());
    }
    fail_expecting("a name in quotes");
    return {};
  }

  constexpr void load() {
    std::string_view name = directive_string();
    if (name.ends_with(".so")) name.remove_suffix(3);
    Text known;
    for (const ExtensionInfo& extension : all_extensions) {
      if (extension.name == name) {
        scopes_.add_extension(extension);
        advance();
        return;
      }
      append(known, known.empty() ? "the extensions are " : ", ");
      append(known, extension.name);
    }
    builder_.report(token_.position, join("there is no extension '", name, "'"), std::move(known));
  }

  constexpr void name_space() {
    const std::string_view name = directive_string();
    if (name.empty() || !is_name_start(name[0]) || !std::ranges::all_of(name, is_name_part) ||
        scopes_[scopes_.intern_word(name)].token != TokenKind::Name) {
      fail(token_.position, "'{}' is not a name for a namespace", name);
    }
    const TextId prefix = scopes_.intern(view(join(name, "::")));
    scopes_.note_variable(prefix);
    source_.name_prefix() = name == "awk" ? std::string_view() : scopes_.text(prefix);
    in_namespaces_ = true;
    advance();
  }

  constexpr void patterns(Rule& rule) {
    // As an expression, print would be a pattern that prints twice; it is always a slip.
    if (is_keyword(token_.kind) && token_.kind != TokenKind::Getline &&
        token_.kind != TokenKind::ArgumentCount && token_.kind != TokenKind::ArgumentList) {
      fail_expecting("a pattern, an action or a function", "statements belong between { and }");
    }
    rule.pattern = expression();
    if (!accept(TokenKind::Comma)) return;
    skip_newlines();
    rule.range_end = expression();
  }

  // Each kind of pragma takes effect while its value is the current token, before more is read.
  constexpr void pragma() {
    advance();
    if (token_.kind != TokenKind::Name) {
      fail_expecting("the name of a pragma");
      return;
    }
    const Position position = token_.position;
    const std::string_view name = token_text();
    advance();
    if (name == "entry") {
      entry_pragma();
    } else if (name == "stack_limit") {
      stack_limit_pragma();
    } else {
      trait_pragma(name, position);
    }
    advance();
  }

  constexpr void entry_pragma() {
    if (token_.kind != TokenKind::Name) {
      fail_expecting("the name of the entry function");
    } else if (!source_.in_included_file()) {
      if (tree_.entry != Interner::absent) {
        fail(token_.position, "the entry function is already '{}'", scopes_.text(tree_.entry));
      }
      tree_.entry = token_name();
      tree_.entry_position = token_.position;
    }
  }

  constexpr void stack_limit_pragma() {
    if (token_.kind != TokenKind::Literal || token_.literal != NodeKind::Integer) {
      fail_expecting("a whole number of values");
      return;
    }
    const std::int64_t limit = std::clamp<std::int64_t>(token_.value, min_stack_limit, UINT32_MAX);
    tree_.stack_limit = std::max(tree_.stack_limit, static_cast<std::uint32_t>(limit));
  }

  constexpr void trait_pragma(std::string_view name, Position position) {
    for (const TraitPragma& pragma : trait_pragmas) {
      if (pragma.name != name) continue;
      const bool on = at_word("on");
      if (!on && !at_word("off")) fail_expecting("'on' or 'off'");
      if (pragma.scope == PragmaScope::File) {
        source_.traits().*pragma.trait = on;
      } else if (!source_.in_included_file()) {
        tree_.traits.*pragma.trait = on;
      }
      return;
    }
    NearestName nearest(name);
    nearest.consider("entry");
    nearest.consider("stack_limit");
    for (const TraitPragma& pragma : trait_pragmas) nearest.consider(pragma.name);
    builder_.report(position, join("unknown pragma '", name, "'"), nearest.hint());
  }
};

}  // namespace hawk::compiler
