// Variables that are only read or only set, and functions that are not defined.
//
// A library's globals are how it talks to programs that may not be here, and a function that
// nothing calls belongs to such a program. So what happens there excuses a global, but is never
// itself blamed.
#include <algorithm>
#include <set>
#include <utility>

#include "hawk/compiler/bytecode.hpp"
#include "hawk/compiler/special_variables.hpp"
#include "hawk/compiler/syntax/suggest.hpp"
#include "lint/checks.hpp"
#include "lint/uses.hpp"

namespace hawk::lint {

using compiler::join;
using compiler::NearestName;
using compiler::Position;
using compiler::Variable;

namespace {

// Special to gawk, whatever they are here. `_` marks a string for translation.
constexpr std::string_view gawk_variables[] = {"BINMODE", "FUNCTAB",    "INPLACE_SUFFIX",
                                               "LINT",    "PREC",       "ROUNDMODE",
                                               "SYMTAB",  "TEXTDOMAIN", "_"};

// Each suggestion looks at every name.
constexpr std::size_t most_suggestions = 200;

class NameChecker {
 public:
  NameChecker(const Subject& subject, Findings& findings)
      : subject_(subject), tree_(subject.tree), uses_(subject), findings_(findings) {
    outside_names_.insert(subject.host_variables.begin(), subject.host_variables.end());
    outside_names_.insert(std::begin(gawk_variables), std::end(gawk_variables));
    for (const compiler::ExtensionInfo& extension : compiler::all_extensions) {
      if (!tree_.extensions.has(extension)) continue;
      outside_names_.insert(std::begin(extension.variables), std::end(extension.variables));
    }
    // With -f library -f program, the library comes first.
    is_library_.resize(subject.source_count, false);
    is_library_.resize(tree_.files.size(), true);
    for (const compiler::Function& function : tree_.functions) {
      const std::uint32_t file = function.position.file;
      if (file + 1 < subject.source_count) is_library_[file] = true;
    }
  }

  void run() {
    if (!names_symbol_table()) check_globals();
    for (RoutineId routine = 0; routine + 1 < uses_.routines.size(); ++routine) {
      check_locals(routine);
    }
    check_calls();
  }

 private:
  [[nodiscard]] std::string_view name_of(const Variable& variable) const {
    return tree_.texts[variable.name];
  }
  [[nodiscard]] Position position_of(Site site) const { return tree_.nodes[site.node].position; }

  [[nodiscard]] std::span<const Variable> locals_of(RoutineId routine) const {
    if (routine < tree_.functions.size()) return tree_.functions[routine].locals;
    const std::size_t rule = routine - tree_.functions.size();
    return rule < tree_.rules.size() ? tree_.rules[rule].locals : std::span<const Variable>();
  }

  // Through SYMTAB, any global may be read and set.
  [[nodiscard]] bool names_symbol_table() const {
    const auto is_it = [&](const compiler::Node& node) {
      return node.kind == compiler::NodeKind::Global &&
             name_of(tree_.globals[node.value]) == "SYMTAB";
    };
    return std::ranges::any_of(tree_.nodes, is_it);
  }

  [[nodiscard]] bool is_programs_own(Site site) const {
    return uses_.routines[site.routine].reachable && !is_library_[position_of(site).file];
  }

  // In fawk, functions and constants are the values of globals.
  [[nodiscard]] bool is_preset(const Variable& global) const {
    const std::string_view name = name_of(global);
    if (name.empty() || name[0] == compiler::column_mark || outside_names_.contains(name))
      return true;
    return tree_.dialect == compiler::Dialect::Fawk &&
           (subject_.library.find_function(name) != nullptr ||
            subject_.library.find_constant(name) != nullptr ||
            std::ranges::count(tree_.functions, global.name, &compiler::Function::name) != 0);
  }

  void check_globals() {
    for (std::size_t index = compiler::special_count; index < tree_.globals.size(); ++index) {
      const VariableUses& uses = uses_.globals[index];
      const auto is_own = [&](Site site) { return is_programs_own(site); };
      if (!is_preset(tree_.globals[index]) && std::ranges::all_of(uses.reads, is_own) &&
          std::ranges::all_of(uses.sets, is_own)) {
        check_variable(tree_.globals[index], uses);
      }
    }
  }

  void check_locals(RoutineId routine) {
    const RoutineUses& uses = uses_.routines[routine];
    const std::span<const Variable> locals = locals_of(routine);
    std::size_t first = 0;
    if (routine < tree_.functions.size()) {
      const compiler::Function& function = tree_.functions[routine];
      first = uses.called_blindly ? function.parameter_count : count_true_parameters(function);
    }
    for (std::size_t index = first; index < locals.size(); ++index) {
      if (!uses.locals[index].given && !locals[index].by_reference) {
        check_variable(locals[index], uses.locals[index]);
      }
    }
  }

  // A parameter that no call gives may be optional. By custom, the locals follow a wide gap.
  [[nodiscard]] std::size_t count_true_parameters(const compiler::Function& function) const {
    std::string_view rest =
        compiler::view(tree_.files[function.position.file].text).substr(function.position.offset);
    for (std::size_t count = 0; count < function.parameter_count; ++count) {
      rest.remove_prefix(std::min(rest.find_first_of("(,"), rest.size() - 1) + 1);
      if (rest.starts_with("  ") || rest.starts_with('\t') || rest.starts_with(" \t")) return count;
      if (rest.empty()) break;
    }
    return function.parameter_count;
  }

  void check_variable(const Variable& variable, const VariableUses& uses) {
    if (uses.excused || uses.reads.empty() == uses.sets.empty()) return;
    if (uses.assigned && uses.filled) return;
    const bool unset = uses.sets.empty();
    const Site first = std::ranges::min(unset ? uses.reads : uses.sets, {}, &Site::node);
    const std::string_view name = name_of(variable);
    compiler::Text hint = suggest_variable(name, first.routine, unset);
    if (hint.empty() && (unset ? uses.tested : is_export(name, uses))) return;
    findings_.push_back(
        {position_of(first),
         join("'", name, unset ? "' is read but never set" : "' is set but never read"),
         std::move(hint)});
  }

  // By custom, a library's functions leave their further results in globals named like Optarg.
  [[nodiscard]] bool is_export(std::string_view name, const VariableUses& uses) const {
    const auto in_function = [&](Site site) { return site.routine < tree_.functions.size(); };
    return name.size() > 1 && name[0] >= 'A' && name[0] <= 'Z' && name[1] >= 'a' &&
           std::ranges::all_of(uses.sets, in_function) && only_begins_;
  }

  // For a name that is never set, one that is; for one that is never read, a special variable.
  [[nodiscard]] compiler::Text suggest_variable(std::string_view name, RoutineId routine,
                                                bool unset) const {
    if (findings_.size() >= most_suggestions) return {};
    // A namespace that two names share must not make them alike.
    const vm::QualifiedName parts(name);
    NearestName nearest(parts.member);
    const std::span<const Variable> locals =
        unset ? locals_of(routine) : std::span<const Variable>();
    for (const Variable& local : locals) nearest.consider(name_of(local));
    for (std::size_t index = 0; index < tree_.globals.size(); ++index) {
      const std::string_view other = name_of(tree_.globals[index]);
      const bool is_set = !uses_.globals[index].sets.empty() || outside_names_.contains(other);
      if (index < compiler::special_count ||
          (unset && is_set && vm::QualifiedName(other).module == parts.module)) {
        nearest.consider(vm::QualifiedName(other).member);
      }
    }
    return nearest.hint();
  }

  void check_calls() {
    std::vector<Site> calls = uses_.undefined_calls;
    std::ranges::sort(calls, {}, &Site::node);
    std::set<std::string_view> reported;
    for (const Site call : calls) {
      const std::string_view name =
          tree_.texts[static_cast<compiler::TextId>(tree_.nodes[call.node].value)];
      if (!uses_.routines[call.routine].reachable || !reported.insert(name).second) continue;
      findings_.push_back({position_of(call), join("the function '", name, "' is not defined"),
                           suggest_function(name)});
    }
  }

  [[nodiscard]] compiler::Text suggest_function(std::string_view name) const {
    for (const compiler::ExtensionInfo& extension : compiler::all_extensions) {
      if (std::ranges::count(extension.functions, name) != 0) {
        return join("@load \"", extension.name, "\" defines it");
      }
    }
    if (findings_.size() >= most_suggestions) return {};
    NearestName nearest(name);
    for (const compiler::Function& function : tree_.functions) {
      nearest.consider(tree_.texts[function.name]);
    }
    for (const vm::Module* table : subject_.library.tables("")) {
      for (const vm::Native& native : table->functions) nearest.consider(native.name);
    }
    return nearest.hint();
  }

  const Subject& subject_;
  const compiler::Tree& tree_;
  const Uses uses_;
  Findings& findings_;
  std::set<std::string_view> outside_names_;
  bool only_begins_ = std::ranges::count(tree_.rules, compiler::RuleKind::Begin,
                                         &compiler::Rule::kind) == std::ssize(tree_.rules);
  std::vector<bool> is_library_;  // by file
};

}  // namespace

void check_names(const Subject& subject, Findings& findings) {
  NameChecker(subject, findings).run();
}

}  // namespace hawk::lint
