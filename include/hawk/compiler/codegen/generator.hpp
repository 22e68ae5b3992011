// Turns the syntax tree into bytecode: here, whole functions and rules.
//
// Like the parser, it is built in layers, each a class that uses those before it: emitter.hpp,
// operands.hpp, places.hpp, calls.hpp, expressions.hpp, statements.hpp and this one.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <utility>

#include "hawk/compiler/codegen/statements.hpp"

namespace hawk::compiler {

class Generator final : StatementGenerator {
 public:
  constexpr explicit Generator(Tree& tree) : StatementGenerator(tree) {}

  constexpr Bytecode generate(bool utf8) {
    Summary& summary = out_.summary;
    summary = {.dialect = tree_.dialect,
               .traits = tree_.traits,
               .utf8 = utf8,
               .stack_limit = tree_.stack_limit,
               .function_count = static_cast<std::uint32_t>(tree_.functions.size()),
               .extensions = tree_.extensions};
    // Growing a vector is dear at compile time, and there are fewer instructions than nodes,
    // mostly.
    out_.code.reserve(tree_.nodes.size() + 8);
    out_.positions.reserve(tree_.nodes.size() + 8);
    out_.lists.reserve(tree_.lists.size());
    out_.globals.reserve(tree_.globals.size());
    out_.routines.reserve(tree_.functions.size() + 4);
    for (const Variable& global : tree_.globals) out_.globals.push_back(global.name);
    bool begins_files = false;
    bool ends_files = false;
    for (const Rule& rule : tree_.rules) {
      summary.reads_input = summary.reads_input || rule.kind != RuleKind::Begin;
      begins_files |= rule.kind == RuleKind::BeginFile;
      ends_files |= rule.kind == RuleKind::EndFile;
      if (rule.range_end != no_node) out_.globals.push_back(tree_.texts.intern(""));
    }
    window_end_ = static_cast<Register>(out_.globals.size());

    in_function_ = true;
    for (const Function& each : tree_.functions) function(each);
    in_function_ = false;
    if (begins_files) file_rules(RuleKind::BeginFile, begin_file_routine);
    if (ends_files) file_rules(RuleKind::EndFile, end_file_routine);
    for (const Section each :
         {Section::Initialisers, Section::Begin, Section::Main, Section::End}) {
      section(each);
    }
    resolve_labels();
    find_entry();
    summary.register_count = static_cast<std::uint32_t>(window_end_);
    out_.texts = std::move(tree_.texts);
    out_.files = std::move(tree_.files);
    return std::move(out_);
  }

 private:
  constexpr void begin_routine(Routine routine) {
    routine_ = static_cast<std::int32_t>(out_.routines.size());
    routine.entry = static_cast<std::uint32_t>(out_.code.size());
    window_ = routine.window = window_end_ + 1;
    window_end_ = top_ = first_temporary_ = window_ + static_cast<Register>(routine.local_count);
    out_.routines.push_back(routine);
  }

  constexpr void end_routine() {
    Routine& routine = out_.routines.back();
    emit(routine.position, {Op::Return, 0, nil()});
    routine.window_size = static_cast<std::uint32_t>(window_end_ - window_);
  }

  constexpr void function(const Function& function) {
    Routine routine{.name = function.name,
                    .position = function.position,
                    .parameter_count = function.parameter_count,
                    .local_count = static_cast<std::uint32_t>(function.locals.size())};
    if (function.variadic) {
      // fawk's VARARG is a local that the program can name.
      routine.extra_arguments = static_cast<std::int32_t>(
          tree_.dialect == Dialect::Fawk ? function.parameter_count : routine.local_count++);
    }
    for (std::uint32_t index = 0; index < function.parameter_count; ++index) {
      if (!function.locals[index].by_reference) continue;
      if (index >= most_outputs) {
        fail(function.position, "only the first 64 parameters can be marked with &");
      } else {
        routine.by_reference |= std::uint64_t{1} << index;
      }
    }
    locals_ = &function.locals;
    begin_routine(routine);
    statement(function.body);
    end_routine();
  }

  constexpr void rule(const Rule& rule, Register& range_state) {
    locals_ = &rule.locals;
    rule_end_ = new_label();
    if (rule.range_end != no_node) {
      const Register inside = range_state++;
      const Label started = new_label();
      const Label action = new_label();
      emit(rule.position, {Op::JumpIf, 0, started, inside});
      branch(rule.pattern, false, rule_end_);
      move(rule.position, inside, integer(1));
      bind(started);
      branch(rule.range_end, false, action);
      move(rule.position, inside, integer(0));
      bind(action);
    } else if (rule.pattern != no_node) {
      branch(rule.pattern, false, rule_end_);
    }
    if (rule.action == no_node) {
      const Temporaries scope(*this);
      print({.kind = NodeKind::Print, .position = rule.position}, discard);
    } else {
      statement(rule.action);
    }
    bind(rule_end_);
  }

  // Begins the routine that holds all the rules of one kind.
  constexpr void begin_rules(RuleKind kind, std::string_view name) {
    Routine routine{.name = tree_.texts.intern(name), .position = {}};
    for (const Rule& rule : tree_.rules) {
      if (rule.kind != kind) continue;
      routine.local_count = std::max<std::uint32_t>(routine.local_count, rule.locals.size());
      routine.position = rule.position;
    }
    begin_routine(routine);
  }

  constexpr void file_rules(RuleKind kind, std::string_view name) {
    ++out_.summary.function_count;
    begin_rules(kind, name);
    Register no_ranges = 0;
    for (const Rule& each : tree_.rules) {
      if (each.kind == kind) rule(each, no_ranges);
    }
    end_routine();
  }

  constexpr void section(Section section) {
    constexpr std::string_view names[] = {"initialisers", "BEGIN", "rules", "END"};
    const RuleKind kind = section == Section::Main  ? RuleKind::Main
                          : section == Section::End ? RuleKind::End
                                                    : RuleKind::Begin;
    if (section == Section::Initialisers) {
      begin_routine({.name = tree_.texts.intern(names[0]), .position = {}});
      for (const NodeId initialiser : tree_.initialisers) statement(initialiser);
      return end_routine();
    }
    begin_rules(kind, names[static_cast<int>(section)]);
    const Position position = out_.routines.back().position;
    next_record_ = section == Section::Main ? new_label() : missing;
    if (section == Section::Main) emit(position, {Op::Jump, 0, next_record_});
    const Label first_rule = label_here();
    auto range_state = static_cast<Register>(tree_.globals.size());
    for (const Rule& each : tree_.rules) {
      if (each.kind == kind) rule(each, range_state);
    }
    if (section == Section::Main) {
      bind(next_record_);
      emit(position, {Op::NextRecord, 0, first_rule});
    }
    end_routine();
  }

  constexpr void find_entry() {
    if (tree_.entry == Interner::absent) return;
    for (std::size_t index = 0; index < tree_.functions.size(); ++index) {
      if (tree_.functions[index].name == tree_.entry) {
        out_.summary.entry = static_cast<std::int32_t>(index);
        return;
      }
    }
    fail(tree_.entry_position,
         view(join("the entry function '", tree_.texts[tree_.entry], "' is not defined")));
  }
};

}  // namespace hawk::compiler
