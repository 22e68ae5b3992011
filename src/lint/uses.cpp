// One walk over each routine gives every node a role, which an element hands on to its container.
// Then what functions do to their parameters is passed back to the arguments.
#include "lint/uses.hpp"

#include <string_view>
#include <unordered_map>
#include <utility>

#include "ops/fault.hpp"

namespace hawk::lint {

using compiler::no_node;
using compiler::Node;
using compiler::NodeId;
using compiler::NodeKind;
using compiler::Operator;

namespace {

enum class Role : std::uint8_t {
  Read,
  Discarded,  // an expression whose value nothing uses
  Set,
  Updated,  // set, and the old value is part of a result that is used
  Output,   // set, with no blame if the value is never read
  Neutral,  // deleted or declared
};

class UseWalker {
 public:
  UseWalker(const Subject& subject, Uses& uses)
      : tree_(subject.tree), library_(subject.library), uses_(uses) {
    uses_.globals.resize(tree_.globals.size());
    for (const compiler::Function& function : tree_.functions) {
      functions_by_name_.emplace(function.name, uses_.routines.size());
      uses_.routines.emplace_back().locals.resize(function.locals.size());
    }
    for (const compiler::Rule& rule : tree_.rules) {
      uses_.routines.emplace_back().locals.resize(rule.locals.size());
    }
    uses_.routines.emplace_back();
  }

  void run() {
    for (const compiler::Function& function : tree_.functions) walk({{function.body}});
    for (const compiler::Rule& rule : tree_.rules)
      walk({{rule.pattern, rule.range_end, rule.action}});
    walk(tree_.initialisers);
    fill_arguments();
    find_reachable();
  }

 private:
  struct Task {
    NodeId id;
    Role role;
    bool is_part;  // the role is that of one of its elements
  };

  void add(NodeId id, Role role = Role::Read, bool is_part = false) {
    if (id != no_node) pending_.push_back({id, role, is_part});
  }

  void walk(std::span<const NodeId> roots) {
    for (const NodeId root : roots) add(root);
    while (!pending_.empty()) {
      const Task task = pending_.back();
      pending_.pop_back();
      visit(task, tree_.nodes[task.id]);
    }
    ++routine_;
  }

  // For `x`, `!x` and `x == ""`, where they are conditions.
  void note_tests(const Node& node) {
    const auto note = [&](NodeId id) {
      if (tree_.nodes[id].kind == NodeKind::Global)
        uses_.globals[tree_.nodes[id].value].tested = true;
    };
    const bool joins = node.kind == NodeKind::And || node.kind == NodeKind::Or;
    if (joins) note(node.b);
    if (joins || node.kind == NodeKind::If || node.kind == NodeKind::Conditional ||
        node.op == Operator::Not) {
      note(node.a);
    } else if (node.op == Operator::Equal || node.op == Operator::NotEqual) {
      const Node& other = tree_.nodes[node.b];
      if (other.kind == NodeKind::String &&
          tree_.texts[static_cast<compiler::TextId>(other.value)].empty()) {
        note(node.a);
      }
    }
  }

  void visit(const Task& task, const Node& node) {
    note_tests(node);
    switch (node.kind) {
      case NodeKind::Global:
      case NodeKind::Local: return note_use(task);
      case NodeKind::Element:
        // Mentioning an element makes it.
        add(node.a, task.role == Role::Discarded ? Role::Set : task.role, true);
        break;
      case NodeKind::Assign:
      case NodeKind::Step:
        add(node.a,
            node.op != Operator::None && task.role != Role::Discarded ? Role::Updated : Role::Set);
        return add(node.b);
      case NodeKind::Evaluate: return add(node.a, Role::Discarded);
      case NodeKind::Declare:
        add(node.a, node.b != no_node ? Role::Set : Role::Neutral);
        return add(node.b);
      case NodeKind::Delete:
        // To delete all of an array is the way to make an empty one.
        return add(node.a,
                   tree_.nodes[node.a].kind == NodeKind::Element ? Role::Neutral : Role::Output);
      case NodeKind::Reset: return add(node.a, Role::Neutral);
      case NodeKind::Reference:
      case NodeKind::EnsureMap:
      case NodeKind::Getline: add(node.a, Role::Output); return add(node.b);
      case NodeKind::ForIn:
        add(node.c, Role::Output);
        add(node.a);
        return add(node.b);
      case NodeKind::CallFunction: return call_function(node);
      case NodeKind::CallNative: return call_native(task.id, node);
      case NodeKind::CallValue:
        for (const NodeId argument : tree_.items(node)) add(argument, Role::Output);
        return add(node.a);
      case NodeKind::FunctionValue: return note_blind_call(static_cast<RoutineId>(node.value));
      case NodeKind::String:
        if (const auto named = functions_by_name_.find(static_cast<compiler::TextId>(node.value));
            named != functions_by_name_.end()) {
          note_blind_call(named->second);
        }
        return;
      default:
        for (const NodeId child : {node.a, node.b, node.c, node.d}) add(child);
    }
    for (const NodeId item : tree_.items(node)) add(item);
  }

  VariableUses& variable_at(Site site) {
    const Node& node = tree_.nodes[site.node];
    return (node.kind == NodeKind::Global ? uses_.globals
                                          : uses_.routines[site.routine].locals)[node.value];
  }

  void note_use(const Task& task) {
    const Site site{task.id, routine_};
    VariableUses& variable = variable_at(site);
    if (task.role == Role::Neutral) return;
    if (task.role != Role::Set && task.role != Role::Output) variable.reads.push_back(site);
    if (task.role == Role::Read || task.role == Role::Discarded) return;
    variable.sets.push_back(site);
    variable.excused |= task.role == Role::Output;
    variable.assigned |= task.role == Role::Set && !task.is_part;
    variable.filled |= task.role == Role::Output || task.is_part;
  }

  void note_blind_call(RoutineId function) {
    uses_.routines[routine_].callees.push_back(function);
    uses_.routines[function].called_blindly = true;
  }

  void call_function(const Node& call) {
    uses_.routines[routine_].callees.push_back(static_cast<RoutineId>(call.value));
    const compiler::Function& function = tree_.functions[call.value];
    std::size_t index = 0;
    for (NodeId argument : tree_.items(call)) {
      const bool is_extra = index >= function.parameter_count;
      add(argument, is_extra || function.locals[index].by_reference ? Role::Output : Role::Read);
      if (is_extra) continue;
      VariableUses& parameter = uses_.routines[call.value].locals[index++];
      parameter.given = true;
      while (tree_.nodes[argument].kind == NodeKind::Element) argument = tree_.nodes[argument].a;
      const NodeKind kind = tree_.nodes[argument].kind;
      if (kind == NodeKind::Global || kind == NodeKind::Local) {
        parameter.passed_on.push_back({argument, routine_});
      }
    }
  }

  void call_native(NodeId id, const Node& call) {
    const vm::Native* native = nullptr;
    try {
      native = library_.find_function(tree_.texts[static_cast<compiler::TextId>(call.value)]);
      if (native == nullptr) uses_.undefined_calls.push_back({id, routine_});
    } catch (const ops::Fault&) {
      native = nullptr;  // a module that cannot be loaded, which the linker or the call reports
    }
    std::uint64_t outputs = native != nullptr ? native->outputs : UINT64_MAX;
    for (const NodeId argument : tree_.items(call)) {
      add(argument, (outputs & 1) != 0 ? Role::Output : Role::Read);
      outputs >>= 1;
    }
  }

  void fill_arguments() {
    std::vector<VariableUses*> filled;
    for (RoutineUses& routine : uses_.routines) {
      for (VariableUses& local : routine.locals) {
        if (local.filled) filled.push_back(&local);
      }
    }
    while (!filled.empty()) {
      const VariableUses& parameter = *filled.back();
      filled.pop_back();
      for (const Site site : parameter.passed_on) {
        VariableUses& argument = variable_at(site);
        argument.sets.push_back(site);
        if (!std::exchange(argument.filled, true)) filled.push_back(&argument);
      }
    }
  }

  void find_reachable() {
    if (const auto entry = functions_by_name_.find(tree_.entry);
        entry != functions_by_name_.end()) {
      uses_.routines.back().callees.push_back(entry->second);
      uses_.routines[entry->second].called_blindly = true;
    }
    std::vector<RoutineId> found;
    for (RoutineId rule = tree_.functions.size(); rule < uses_.routines.size(); ++rule) {
      found.push_back(rule);
    }
    while (!found.empty()) {
      RoutineUses& routine = uses_.routines[found.back()];
      found.pop_back();
      if (std::exchange(routine.reachable, true)) continue;
      found.insert(found.end(), routine.callees.begin(), routine.callees.end());
    }
  }

  const compiler::Tree& tree_;
  const vm::Library& library_;
  Uses& uses_;
  std::unordered_map<compiler::TextId, RoutineId> functions_by_name_;
  std::vector<Task> pending_;
  RoutineId routine_ = 0;
};

}  // namespace

Uses::Uses(const Subject& subject) { UseWalker(subject, *this).run(); }

}  // namespace hawk::lint
