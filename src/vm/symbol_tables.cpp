#include "vm/symbol_tables.hpp"

#include <algorithm>
#include <optional>

#include "hawk/compiler/syntax/builtin_names.hpp"
#include "text/quoted.hpp"
#include "vm/globals.hpp"
#include "vm/machine.hpp"

namespace hawk::vm {
namespace {

using value::Map;

// X(opcode, the operand that holds the container)
// clang-format off
#define HAWK_CONTAINER_OPS(X)                                                      \
  X(Element, b) X(LendElement, b) X(Inner, b) X(SetElement, a) X(AddToElement, b)  \
  X(Contains, b) X(Delete, a) X(DeleteAll, a) X(Split, c) X(Keys, c)
// clang-format on
#define HAWK_COPYING_OPS(X) X(Move, b) X(Share, b) X(Lend, b)

// The register that is indexed, walked or copied.
std::optional<std::int32_t> holder_of(const Instruction& code) {
  switch (code.op) {
#define HAWK_CASE(name, operand) \
  case Op::name: return code.operand;
    HAWK_CONTAINER_OPS(HAWK_CASE)
    HAWK_COPYING_OPS(HAWK_CASE)
#undef HAWK_CASE
    default: return std::nullopt;
  }
}

// What the text of a program does with one global.
struct Treatment {
  Treatment(const Program& program, std::int32_t global) {
    for (Instruction code : program.code) {
      if (holder_of(code) == offset_of(global)) {
        stored |= code.op == Op::SetElement || code.op == Op::AddToElement;
        deleted |= code.op == Op::Delete || code.op == Op::DeleteAll;
        passed |= code.op == Op::Move || code.op == Op::Lend;
        replaced |= code.op == Op::Split;
        continue;
      }
      for (std::size_t which = 0; which < 4; ++which) {
        const compiler::Operand kind = info(code.op).operands[which];
        replaced |= code.operand(which) == offset_of(global) && code.op != Op::Share &&
                    (kind == compiler::Operand::Out || kind == compiler::Operand::InOut);
      }
    }
  }

  bool stored = false;
  bool deleted = false;
  bool passed = false;  // so any other register may hold it
  bool replaced = false;
};

std::string_view name_of_global(const Program& program, std::size_t global) {
  return program.texts[program.globals[global]];
}

// Leaves out the hidden globals, and those that only Hawk has unless the program names them.
bool is_listed(const Program& program, std::size_t global) {
  const std::string_view name = name_of_global(program, global);
  if (name.empty() || name[0] == compiler::column_mark || name == "SYMTAB" || name == "FUNCTAB") {
    return false;
  }
  return global >= compiler::special_count || program.mentions(static_cast<Special>(global)) ||
         (is_known_to_gawk(compiler::special_variables[global]) && name != "FIELDS");
}

// Calls visit(name, whether it is built in).
template <typename Visit>
void for_each_function(const Program& program, Visit visit) {
  for (const compiler::BuiltinName& builtin : compiler::builtin_names) {
    if (program.find_global(builtin.name) == compiler::missing) visit(builtin.name, true);
  }
  for (const Module* extension : program.extensions) {
    for (const Native& native : extension->functions) visit(native.name, true);
  }
  for (std::size_t index = 0; index < program.summary.function_count; ++index) {
    const std::string_view name = program.functions[index].name;
    if (!name.empty() && name[0] != '<') visit(name, false);
  }
}

void perform_plainly(Runtime& runtime, const Instruction& code) {
  const Machine machine(runtime, Machine::Driver::Jit);
  switch (code.op) {
#define HAWK_CASE(name, operand) \
  case Op::name: machine.perform<Op::name>(&code); break;
    HAWK_CONTAINER_OPS(HAWK_CASE)
    HAWK_COPYING_OPS(HAWK_CASE)
#undef HAWK_CASE
    default: break;
  }
}

#undef HAWK_CONTAINER_OPS
#undef HAWK_COPYING_OPS

}  // namespace

void link_symbol_tables(Program& program) {
  const bool gawk = program.settings.gawk;
  if (!gawk && program.summary.dialect != compiler::Dialect::Hawk) return;
  bool passed = false;
  for (const bool of_functions : {false, true}) {
    const std::int32_t global = program.find_global(of_functions ? "FUNCTAB" : "SYMTAB");
    if (global == compiler::missing) continue;
    const Treatment use(program, global);
    if (!gawk && (use.replaced || (use.stored && (use.deleted || of_functions)))) continue;
    program.symbol_tables.push_back({global, of_functions, gawk || (!use.stored && !use.passed)});
    passed |= use.passed;
    if (of_functions) continue;
    for (const Special reachable :
         {Special::ENVIRON, Special::ERRNO, Special::FPAT, Special::PROCINFO, Special::RT}) {
      program.mentioned_specials |= std::uint64_t{1} << index_of(reachable);
    }
  }
  if (program.symbol_tables.empty()) return;

  const auto is_table = [&](std::int32_t offset) {
    return std::ranges::any_of(program.symbol_tables, [&](const SymbolTableUse& table) {
      return offset_of(table.global) == offset;
    });
  };
  for (Instruction& code : program.code) {
    const std::optional<std::int32_t> holder = holder_of(code);
    if (!holder) continue;
    if (is_table(*holder) || (code.op == Op::Share ? passed || is_table(code.a)
                                                   : passed && !compiler::is_copy(code.op))) {
      code.mode |= static_cast<std::uint16_t>(code.op) << 1;
      code.op = Op::ViaSymbols;
    }
  }
}

Value describe_identifiers(const Program& program, value::Heap& heap) {
  Value all = Map::make(heap);
  const auto describe = [&](std::string_view name, std::string_view kind) {
    Map::of(all).at(Value::copy_of(heap, name)) = Value::inlined(kind);
  };
  for (std::size_t global = 0; global < program.globals.size(); ++global) {
    if (!is_listed(program, global)) continue;
    const std::string_view name = name_of_global(program, global);
    const bool is_array = name == "ARGV" || name == "ENVIRON" || name == "PROCINFO";
    describe(name, is_array ? "array" : global < compiler::special_count ? "scalar" : "untyped");
  }
  describe("SYMTAB", "array");
  describe("FUNCTAB", "array");
  for_each_function(program, [&](std::string_view name, bool built_in) {
    describe(name, built_in ? "builtin" : "user");
  });
  return all;
}

SymbolTables::SymbolTables(Runtime& runtime) : runtime_(runtime) {
  const Program& program = runtime.program();
  value::Heap& heap = runtime.context().heap;
  for (const SymbolTableUse& use : program.symbol_tables) {
    const Value& map = tables_.emplace_back(Table{use, Map::make(heap)}).map;
    if (use.of_functions) {
      for_each_function(program, [&](std::string_view name, bool /*built_in*/) {
        Map::of(map).at(Value::copy_of(heap, name)) = Value::copy_of(heap, name);
      });
    } else {
      for (std::size_t global = 0; global < program.globals.size(); ++global) {
        if (!is_listed(program, global)) continue;
        Map::of(map).at(Value::copy_of(heap, name_of_global(program, global)));
      }
    }
    set_global(runtime, use.global, map);
  }
}

void SymbolTables::perform(const Instruction& wrapper) {
  Instruction code = wrapper;
  code.op = static_cast<Op>(wrapper.mode >> 1);
  code.mode = wrapper.mode & 1;
  Table* table = table_in(runtime_.stack().at(*holder_of(code)));
  if (table == nullptr || !intercept(*table, code)) perform_plainly(runtime_, code);
}

SymbolTables::Table* SymbolTables::table_in(const Value& holder) {
  if (!holder.is_map()) return nullptr;
  const auto found = std::ranges::find_if(
      tables_, [&](const Table& table) { return table.map.same_words(holder); });
  return found == tables_.end() ? nullptr : &*found;
}

bool SymbolTables::intercept(Table& table, const Instruction& code) {
  switch (code.op) {
    case Op::Delete:
    case Op::DeleteAll: give_up(table, "cannot delete from"); return false;
    case Op::Split: give_up(table, "cannot split into"); return false;
    case Op::Contains:
      table.certain |= ops::contains(runtime_.context(), table.map, {runtime_.stack().at(code.c)});
      return false;
    case Op::Share:
      // A native has filled it, and this stores it back.
      if (code.a == offset_of(table.global)) {
        give_up(table, "cannot replace the elements of", false);
        return false;
      }
      [[fallthrough]];
    case Op::Move:
    case Op::Lend:
    case Op::Keys: refresh(table); return false;
    default: return access(table, code);
  }
}

bool SymbolTables::access(Table& table, const Instruction& code) {
  ops::Context& context = runtime_.context();
  const auto at = [&](std::int32_t offset) -> Value& { return runtime_.stack().at(offset); };
  const ops::AsText name(context, at(code.op == Op::SetElement ? code.b : code.c));
  if (table.of_functions && (code.op == Op::SetElement || code.op == Op::AddToElement)) {
    give_up(table, "cannot assign to an element of");
    return false;
  }
  const std::int32_t global = runtime_.program().find_global(name.view());
  if (Map::of(table.map).find(*name) == nullptr ||
      (global == compiler::missing && !table.of_functions)) {
    give_up(table, "there is no " + text::quoted(name.view()) + " in");
    return false;
  }
  table.certain = true;
  if (table.of_functions) return false;

  Value& variable = at(offset_of(global));
  if (code.op == Op::SetElement) {
    if (!runtime_.program().summary.traits.flexmap) rules::refuse_container(context, variable);
    set_global(runtime_, global, at(code.c).owned(context.heap));
  } else if (code.op == Op::AddToElement) {
    Value old = ops::from_number(ops::to_number(context, vm::global(runtime_, global)));
    set_global(runtime_, global, ops::from_number(ops::add(context, old, at(code.d))));
    at(code.a) = std::move(old);
  } else if (code.op == Op::Element || global == static_cast<std::int32_t>(Special::NF)) {
    at(code.a) = vm::global(runtime_, global);
  } else {
    if (code.op == Op::Inner) ops::ensure_container(context, variable);
    rules::lend(context.heap, at(code.a), variable);
  }
  return true;
}

// For what sees the whole map, such as asort.
void SymbolTables::refresh(const Table& table) {
  if (table.of_functions) return;
  Map::of(table.map).for_each([&](const Value& name, Value& element) {
    const std::int32_t global =
        name.is_text() ? runtime_.program().find_global(name.text()) : compiler::missing;
    if (global != compiler::missing) element = vm::global(runtime_, global);
  });
}

void SymbolTables::give_up(Table& table, const std::string& refusal, bool empty_it) {
  if (table.certain) {
    throw ops::Fault(refusal + " gawk's " +
                     std::string(name_of_global(runtime_.program(), table.global)));
  }
  if (empty_it) table.map.container().clear();
  table.map.reset();
}

}  // namespace hawk::vm
