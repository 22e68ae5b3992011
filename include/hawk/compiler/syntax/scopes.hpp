// What each name means at the current point of the program, found in constant time.
//
// Some text means one thing if a name is a variable or a function anywhere in the program and
// another if not: B"x", v(1), nextofile. Asking about a name that has not been seen yet answers
// "no" and remembers the guess. If the rest of the program proves a guess wrong, the program is
// read again with that Hindsight. Nearly every program is read once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "hawk/compiler/bytecode.hpp"
#include "hawk/compiler/lean_stack.hpp"
#include "hawk/compiler/special_variables.hpp"
#include "hawk/compiler/syntax/builtin_names.hpp"
#include "hawk/compiler/syntax/name_index.hpp"
#include "hawk/compiler/syntax/suggest.hpp"
#include "hawk/compiler/syntax/token.hpp"
#include "hawk/compiler/syntax/tree_builder.hpp"

namespace hawk::compiler {

// What earlier readings of the program have shown.
struct Hindsight {
  std::vector<Text> variables;
  std::vector<Text> functions;
  bool words_are_names = false;   // read no word as an extension that POSIX could read as a name
  bool prefers_comments = false;  // read "/*" as a regex only where it plainly is one
};

struct Symbol {
  TokenKind token = TokenKind::EndOfProgram;  // Name or a keyword, once it has been classified
  std::uint32_t builtin = no_index;           // into builtin_names
  std::uint32_t global = no_index;
  std::uint32_t function = no_index;  // from its definition on
  std::uint32_t binding = no_index;   // the innermost local
  bool used = false;                  // as a global
  bool constant = false;              // as a global
  bool called = false;                // by name, in the text so far
  bool host_variable = false;
  bool host_function = false;
  bool known_variable = false;  // anywhere in the program, as far as has been seen
  bool known_function = false;
  bool guessed_no_variable = false;
  bool guessed_no_function = false;
};

// How a variable is being declared.
struct Declaration {
  TextId name = 0;
  Position position{};
  bool constant = false;
  bool by_reference = false;
};

class Scopes {
 public:
  constexpr Scopes(TreeBuilder& builder, const Options& options, const Hindsight& hindsight)
      : builder_(builder),
        tree_(builder.tree()),
        options_(options),
        words_are_names_(hindsight.words_are_names) {
    tree_.globals.reserve(64);
    for (const SpecialInfo& special : special_variables) {
      const bool visible = is_visible(special);
      const TextId name = intern(visible ? special.name : "");
      if (visible) symbols_[name].global = static_cast<std::uint32_t>(tree_.globals.size());
      tree_.globals.push_back({.name = name});
    }
    for (const std::string_view text : options.host_variables) add_host_variable(text);
    for (const std::string_view text : options.host_functions) find(text).host_function = true;
    for (const Text& text : hindsight.variables) find(view(text)).known_variable = true;
    for (const Text& text : hindsight.functions) find(view(text)).known_function = true;
  }

  // Every text of the tree is added here, so that each TextId has a Symbol.
  constexpr TextId intern(std::string_view text) {
    const TextId id = tree_.texts.intern(text);
    if (id == symbols_.size()) symbols_.push({});
    return id;
  }

  // Interns a word and makes sure that its Symbol tells whether it is a keyword or a built-in.
  constexpr TextId intern_word(std::string_view word) {
    const TextId id = intern(word);
    Symbol& symbol = symbols_[id];
    if (symbol.token == TokenKind::EndOfProgram) classify(word, symbol);
    return id;
  }

  constexpr const Symbol& operator[](TextId name) const { return symbols_[name]; }
  [[nodiscard]] constexpr std::string_view text(TextId name) const { return tree_.texts[name]; }

  [[nodiscard]] constexpr bool is_local(TextId name) const {
    const std::uint32_t binding = symbols_[name].binding;
    return binding != no_index && binding >= first_visible_;
  }

  [[nodiscard]] constexpr bool is_reserved(TextId name) const {
    const std::uint32_t builtin = symbols_[name].builtin;
    return builtin != no_index && builtin_names[builtin].reserved;
  }

  // These two may guess.
  constexpr bool means_variable(TextId name) {
    if (is_local(name) || symbols_[name].known_variable) return true;
    symbols_[name].guessed_no_variable = true;
    return false;
  }
  constexpr bool means_function(TextId name) {
    if (symbols_[name].known_function) return true;
    symbols_[name].guessed_no_function = true;
    return false;
  }

  // From now on, and with hindsight before, `name` counts as a variable. So does the "name::" of a
  // namespace.
  constexpr void note_variable(TextId name) {
    symbols_[name].known_variable = true;
    guessed_wrong_ |= symbols_[name].guessed_no_variable;
  }

  // Its names are from now on like those that the host adds.
  constexpr void add_extension(const ExtensionInfo& extension) {
    tree_.extensions.add(extension);
    for (const std::string_view name : extension.functions) find(name).host_function = true;
    for (const std::string_view name : extension.variables) add_host_variable(name);
  }
  constexpr void note_call(TextId name) { symbols_[name].called = true; }

  // The global that keeps the number of the column `name`.
  constexpr std::uint32_t column_global(TextId name) {
    return global_index(intern(view(join(std::string_view(&column_mark, 1), text(name)))));
  }

  // Whether the program leaves `word` to the extension that spells itself so.
  constexpr bool is_free_for_extension(TextId word) {
    if (words_are_names_ || options_.dialect == Dialect::Posix) return false;
    if (options_.dialect == Dialect::Gawk && text(word) != "switch" && text(word) != "func") {
      return false;
    }
    if (means_variable(word) || means_function(word) || symbols_[word].host_function) return false;
    took_word_as_extension_ = true;
    return true;
  }
  [[nodiscard]] constexpr bool took_word_as_extension() const { return took_word_as_extension_; }

  // Adds the wrong guesses to `hindsight` and tells whether there were any.
  constexpr bool learn(Hindsight& hindsight) const {
    if (!guessed_wrong_) return false;
    for (TextId name = 0; name < symbols_.size(); ++name) {
      const Symbol& symbol = symbols_[name];
      if (symbol.guessed_no_variable && symbol.known_variable) {
        hindsight.variables.push_back(join(text(name)));
      }
      if (symbol.guessed_no_function && symbol.known_function) {
        hindsight.functions.push_back(join(text(name)));
      }
    }
    return true;
  }

  // The node for a use of the variable `name`. With `implicit`, the use can create a global.
  [[gnu::noinline]] constexpr NodeId variable(TextId name, Position position, bool implicit) {
    Symbol& symbol = symbols_[name];
    if (is_local(name)) {
      Binding& binding = bindings_[symbol.binding];
      binding.used = true;
      const NodeId node = builder_.leaf(NodeKind::Local, position, binding.slot);
      if (binding.constant) note_constant(node, name);
      return node;
    }
    if (!implicit && symbol.global == no_index) report_undeclared(name, position);
    symbol.used = true;
    const std::uint32_t index = global_index(name);
    const NodeId node = builder_.leaf(NodeKind::Global, position, index);
    if (symbol.constant) note_constant(node, name);
    return node;
  }

  // Reports a `place` that is, or lies within, a constant.
  constexpr void check_not_constant(NodeId place) {
    if (constant_names_.empty()) return;
    while (builder_[place].kind == NodeKind::Element) place = builder_[place].a;
    if (place >= constant_names_.size() || constant_names_[place] == Interner::absent) return;
    builder_.fail(builder_[place].position, "cannot change the constant '{}'",
                  text(constant_names_[place]));
  }

  // A frame holds the locals of one function or rule, and hides those of the frames around it.
  [[gnu::noinline]] constexpr void open_frame(TextId function_name = Interner::absent) {
    frames_.push_back({function_name, std::exchange(first_visible_, binding_count()), {}});
  }
  constexpr std::vector<Variable> close_frame() {
    close_block(std::exchange(first_visible_, frames_.back().outer_first_visible));
    std::vector<Variable> locals = std::move(frames_.back().locals);
    frames_.pop_back();
    return locals;
  }

  // A block is known by the number of locals that were in scope before it.
  [[nodiscard]] constexpr std::uint32_t binding_count() const { return bindings_.size(); }
  [[gnu::noinline]] constexpr void close_block(std::uint32_t block) {
    for (std::uint32_t i = block; i < binding_count(); ++i) {
      const Binding& binding = bindings_[i];
      if (binding.must_be_used && !binding.used) report_unused(binding.name, binding.position);
      symbols_[binding.name].binding = binding.hidden;
    }
    bindings_.truncate(block);
  }

  constexpr void declare_parameter(const Declaration& parameter) {
    if (is_posix_special(parameter.name)) {
      refuse(parameter, "'{}' is a built-in variable and cannot be a parameter");
    }
    bind(parameter, first_visible_, "duplicate parameter '{}'");
  }

  [[gnu::noinline]] constexpr NodeId declare_local(const Declaration& local, std::uint32_t block) {
    check_not_special(local);
    const std::uint32_t slot = bind(local, block, "'{}' is already declared in this block");
    return builder_.leaf(NodeKind::Local, local.position, slot);
  }

  constexpr std::uint32_t declare_global(const Declaration& global) {
    check_not_special(global);
    check_not_reserved(global);
    if (yields_to_declaration(symbols_[global.name].global)) hide_special(global.name);
    Symbol& symbol = symbols_[global.name];
    const std::uint32_t index = global_index(global.name);
    Variable& variable = tree_.globals[index];
    if (symbol.function != no_index) refuse(global, "'{}' is already a function");
    if (variable.declared) refuse(global, "'{}' is already declared");
    if (symbol.used) refuse(global, "'{}' is declared after its first use");
    variable.declared = true;
    variable.constant = symbol.constant = global.constant;
    return index;
  }

  // For `pedantic`: the variable just declared is an error if nothing comes to use it.
  constexpr void require_use(const Declaration& declared) {
    if (is_local(declared.name)) {
      bindings_[binding_count() - 1].must_be_used = true;
    } else {
      globals_to_use_.push_back(declared);
    }
  }
  constexpr void check_globals_used() {
    for (const Declaration& global : globals_to_use_) {
      const Symbol& symbol = symbols_[global.name];
      if (!symbol.used && !symbol.host_variable) report_unused(global.name, global.position);
    }
  }

  // Adds a function, without parameters or body so far, and returns its index.
  [[gnu::noinline]] constexpr std::uint32_t define_function(TextId name, Position position) {
    const auto index = static_cast<std::uint32_t>(tree_.functions.size());
    tree_.functions.push_back({.name = name, .position = position});
    if (text(name).empty()) return index;

    const Declaration function{name, position};
    if (options_.dialect == Dialect::Fawk) {
      global_index(name);
    } else {
      claim_for_function(function);
    }
    Symbol& symbol = symbols_[name];
    if (symbol.function != no_index) refuse(function, "function '{}' is already defined");
    symbol.function = index;
    symbol.known_function = true;
    guessed_wrong_ |= symbol.guessed_no_function;
    return index;
  }

 private:
  struct Binding {
    TextId name = 0;
    Position position;
    std::uint32_t slot = 0;           // among the frame's locals
    std::uint32_t hidden = no_index;  // the binding that the name had before
    bool constant = false;
    bool must_be_used = false;
    bool used = false;
  };

  struct Frame {
    TextId function_name;
    std::uint32_t outer_first_visible;
    std::vector<Variable> locals;
  };

  static constexpr NameIndex<Keyword> posix_index{posix_keywords};
  static constexpr NameIndex<Keyword> qse_index{qse_keywords};
  static constexpr NameIndex<Keyword> fawk_index{fawk_keywords};
  static constexpr NameIndex<BuiltinName> builtin_index{builtin_names};

  constexpr Symbol& find(std::string_view text) {
    const TextId id = intern(text);
    return symbols_[id];
  }

  constexpr void add_host_variable(std::string_view text) {
    const TextId name = intern(text);
    global_index(name);
    symbols_[name].host_variable = true;
  }

  [[nodiscard]] constexpr bool is_visible(const SpecialInfo& special) const {
    if (options_.dialect == Dialect::Fawk) return special.name == "SUBSEP";
    if (special.posix) return true;
    if (options_.dialect == Dialect::Gawk) return is_known_to_gawk(special);
    return options_.dialect != Dialect::Posix &&
           (options_.traits.nextofile || special.name != "OFILENAME");
  }

  [[nodiscard]] constexpr bool is_posix_special(TextId name) const {
    const std::uint32_t global = symbols_[name].global;
    return global < special_count && special_variables[global].posix &&
           options_.dialect != Dialect::Fawk;
  }

  constexpr void classify(std::string_view word, Symbol& symbol) const {
    symbol.token = TokenKind::Name;
    const Dialect dialect = options_.dialect;
    if (!options_.traits.rio && (word == "print" || word == "printf" || word == "getline" ||
                                 word == "close" || word == "fflush")) {
      return;
    }
    symbol.token = keyword_in(dialect == Dialect::Fawk ? fawk_index : posix_index, word);
    if (symbol.token != TokenKind::Name || dialect == Dialect::Fawk) return;
    if (dialect == Dialect::Qse) symbol.token = keyword_in(qse_index, word);
    const std::uint32_t builtin = builtin_index.find(word);
    if (builtin != no_index && (dialect != Dialect::Posix || builtin_names[builtin].reserved)) {
      symbol.builtin = builtin;
    }
  }

  static constexpr TokenKind keyword_in(const NameIndex<Keyword>& keywords, std::string_view word) {
    const std::uint32_t index = keywords.find(word);
    return index == no_index ? TokenKind::Name : keywords[index].kind;
  }

  constexpr std::uint32_t global_index(TextId name) {
    Symbol& symbol = symbols_[name];
    symbol.known_variable = true;
    guessed_wrong_ |= symbol.guessed_no_variable;
    if (symbol.global == no_index) {
      symbol.global = static_cast<std::uint32_t>(tree_.globals.size());
      tree_.globals.push_back({.name = name});
    }
    return symbol.global;
  }

  constexpr std::uint32_t bind(const Declaration& local, std::uint32_t block,
                               const char* if_duplicate) {
    check_not_reserved(local);
    Frame& frame = frames_.back();
    Symbol& symbol = symbols_[local.name];
    if (symbol.binding != no_index && symbol.binding >= block) refuse(local, if_duplicate);
    if (local.name == frame.function_name && options_.traits.strictnaming) {
      refuse(local, "'{}' is already the name of this function");
    }
    const auto slot = static_cast<std::uint32_t>(frame.locals.size());
    frame.locals.push_back({local.name, true, local.constant, local.by_reference});
    bindings_.push({local.name, local.position, slot, symbol.binding, local.constant});
    symbol.binding = binding_count() - 1;
    return slot;
  }

  constexpr void claim_for_function(const Declaration& function) {
    check_not_reserved(function);
    Symbol& symbol = symbols_[function.name];
    if (symbol.global == no_index) return;
    if (is_posix_special(function.name)) {
      refuse(function, "'{}' is a built-in variable and cannot be a function");
    } else if (symbol.global >= special_count || symbol.used) {
      builder_.fail(function.position, "'{}' is already a variable", text(function.name),
                    "before its definition, a function is called with no blank after '{}'");
    } else {
      hide_special(function.name);
    }
  }

  constexpr void hide_special(TextId name) {
    const std::uint32_t hidden = std::exchange(symbols_[name].global, no_index);
    tree_.globals[hidden].name = intern("");
  }

  constexpr void note_constant(NodeId node, TextId name) {
    while (constant_names_.size() < node) constant_names_.push_back(Interner::absent);
    constant_names_.push_back(name);
  }

  constexpr void refuse(const Declaration& declared, const char* message) {
    builder_.fail(declared.position, message, text(declared.name));
  }

  constexpr void check_not_reserved(const Declaration& declared) {
    if (is_reserved(declared.name)) refuse(declared, "cannot redefine the built-in function '{}'");
  }

  constexpr void check_not_special(const Declaration& declared) {
    const std::uint32_t global = symbols_[declared.name].global;
    if (global < special_count && !yields_to_declaration(global)) {
      refuse(declared, "'{}' is a built-in variable and cannot be declared");
    }
  }

  constexpr void report_unused(TextId name, Position position) {
    builder_.fail(position, "'{}' is declared but never used", text(name));
  }

  constexpr void report_undeclared(TextId name, Position position) {
    NearestName nearest(text(name));
    for (std::uint32_t i = first_visible_; i < binding_count(); ++i) {
      nearest.consider(text(bindings_[i].name));
    }
    for (const Variable& global : tree_.globals) nearest.consider(text(global.name));
    Text hint = nearest.hint();
    if (hint.empty()) append(hint, "declare it with @local or @global");
    builder_.report(position, join("undeclared variable '", text(name), "'"), std::move(hint));
  }

  TreeBuilder& builder_;
  Tree& tree_;
  const Options& options_;
  LeanStack<Symbol> symbols_;  // by TextId
  LeanStack<Binding> bindings_;
  std::uint32_t first_visible_ = 0;  // the first binding of the innermost frame
  std::vector<Frame> frames_;
  std::vector<Declaration> globals_to_use_;
  std::vector<TextId> constant_names_;  // by NodeId, up to the last use of a constant
  bool words_are_names_;
  bool took_word_as_extension_ = false;
  bool guessed_wrong_ = false;
};

}  // namespace hawk::compiler
