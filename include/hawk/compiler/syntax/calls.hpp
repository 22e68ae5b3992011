// Settles the calls by name once the whole program has been read.
//
// A function may be defined after its callers, so the parser writes every call by name as
// CallNative. Here the ones that name a function of the program become CallFunction, and
// arguments are checked against what the callee takes and changes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "hawk/compiler/syntax/builtin_names.hpp"
#include "hawk/compiler/syntax/scopes.hpp"
#include "hawk/compiler/syntax/tree_builder.hpp"

namespace hawk::compiler {

class CallResolver {
 public:
  constexpr CallResolver(TreeBuilder& builder, Scopes& scopes)
      : builder_(builder), tree_(builder.tree()), scopes_(scopes) {}

  // Returns whether the callee is known: a function, a built-in, or of the host or a module.
  constexpr bool resolve(NodeId id) {
    const Node call = builder_[id];
    const auto name = static_cast<TextId>(call.value);
    const Symbol& symbol = scopes_[name];
    if (symbol.function != no_index) {
      builder_[id].kind = NodeKind::CallFunction;
      builder_[id].value = symbol.function;
      check_function_call(call, tree_.functions[symbol.function]);
      return true;
    }
    if (symbol.host_function) return true;
    if (symbol.builtin != no_index) {
      check_count(call, builtin_names[symbol.builtin]);
      check_output(call, builtin_names[symbol.builtin].name);
      return true;
    }
    const std::string_view text = scopes_.text(name);
    // The third argument of str::match is a position, unlike that of match.
    if (text.starts_with("str::") && text != "str::match") check_output(call, text.substr(5));
    return text.find(':') != std::string_view::npos;
  }

 private:
  constexpr void check_function_call(const Node& call, const Function& function) {
    if (call.list.count > function.parameter_count && !function.variadic &&
        tree_.dialect != Dialect::Gawk) {
      const NodeId first_extra = tree_.items(call)[function.parameter_count];
      report_count(builder_[first_extra].position, call,
                   function.parameter_count > 0 ? "at most " : "", function.parameter_count);
    }
    for (std::uint32_t i = 0; i < call.list.count && i < function.parameter_count; ++i) {
      if (function.locals[i].by_reference) scopes_.check_not_constant(tree_.items(call)[i]);
    }
  }

  constexpr void check_count(const Node& call, const BuiltinName& builtin) {
    const std::uint32_t least = builtin.min_arguments;
    std::uint32_t most = builtin.max_arguments;
    if (tree_.dialect == Dialect::Posix) most -= builtin.extra_arguments;
    if (call.list.count < least) {
      report_count(call.position, call, least == most ? "" : "at least ", least);
    } else if (call.list.count > most && most != any_argument_count) {
      report_count(call.position, call, least == most ? "" : "at most ", most);
    }
  }

  constexpr void report_count(Position position, const Node& call, std::string_view bound,
                              std::uint32_t count) {
    builder_.report(
        position,
        join("function '", scopes_.text(static_cast<TextId>(call.value)), "' takes ", bound, count,
             count == 1 ? " argument" : " arguments", ", but is given ", call.list.count));
  }

  // Checks the argument, if any, that the built-in `name` stores into.
  constexpr void check_output(const Node& call, std::string_view name) {
    if (call.list.count == 0) return;
    const std::span<const NodeId> arguments = tree_.items(call);
    if (name.starts_with("asort")) {
      scopes_.check_not_constant(arguments[arguments.size() == 1 ? 0 : 1]);
    } else if (arguments.size() >= 2 && (name.starts_with("split") || name == "patsplit")) {
      check_receives_array(arguments[1], name);
      if (arguments.size() == 4) check_receives_array(arguments[3], name);
    } else if (arguments.size() == 3) {
      if (name == "match" && tree_.dialect != Dialect::Qse) {
        check_receives_array(arguments[2], name);
      } else if (name == "sub" || name == "gsub" || name == "getioattr") {
        scopes_.check_not_constant(arguments[2]);
      }
    }
  }

  constexpr void check_receives_array(NodeId argument, std::string_view callee) {
    const NodeKind kind = builder_[argument].kind;
    if (!is_variable(kind) && kind != NodeKind::Element) {
      builder_.fail(builder_[argument].position,
                    "'{}' needs a variable or an element here, to store an array in", callee);
    }
    scopes_.check_not_constant(argument);
  }

  TreeBuilder& builder_;
  const Tree& tree_;
  Scopes& scopes_;
};

}  // namespace hawk::compiler
