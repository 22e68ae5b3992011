// An item is computed into a temporary just before its print, so it is enough to look backwards.
#include "vm/origins.hpp"

#include <algorithm>

#include "vm/machine_rules.hpp"

namespace hawk::vm {
namespace {

class OriginFinder {
 public:
  OriginFinder(const Program& program, const Instruction& print) : program_(program) {
    for (const Function& function : program.functions) {
      if (function.entry == nullptr || function.entry > &print) continue;
      if (routine_ == nullptr || function.entry > routine_->entry) routine_ = &function;
    }
  }

  // Of the register's value just before `at`.
  [[nodiscard]] Origin find(std::int32_t where, const Instruction* at) const {
    using enum Origin::Kind;
    while (where >= 0 && global_name(program_, where).empty()) {
      if ((at = writer_of(where, at)) == nullptr) return {};
      switch (at->op) {
        case Op::Record: return {Record};
        case Op::FieldAt:
        case Op::FieldNumberAt: return {FieldAt, at->b};
        case Op::Field:
        case Op::FieldNumber: return field(at->b, at);
        case Op::Move:
        case Op::ChangeCase:
        case Op::Substring:
        case Op::ToNumber:
        case Op::Truncate:
        case Op::Inner:
        case Op::Element: where = at->b; break;
        default: return {};
      }
    }
    return {where < 0 ? Constant : Variable, where};
  }

 private:
  [[nodiscard]] bool is_temporary(std::int32_t where) const {
    return where >= routine_->window + offset_of(routine_->local_count);
  }

  [[nodiscard]] Origin field(std::int32_t number, const Instruction* at) const {
    using enum Origin::Kind;
    if (!is_temporary(number)) return {Field, number};
    if ((at = writer_of(number, at)) == nullptr) return {};
    if (at->op == Op::FieldCount) return {LastField};
    if (at->op == Op::Move && !is_temporary(at->b)) return {Field, at->b};
    return at->op == Op::Column && !is_temporary(at->b) ? Origin{Column, at->b} : Origin();
  }

  // Null for a local variable, and where the value depends on a branch.
  [[nodiscard]] const Instruction* writer_of(std::int32_t where, const Instruction* at) const {
    while (is_temporary(where) && at != routine_->entry) {
      --at;
      if (info(at->op).operands[0] != compiler::Operand::Out || at->a != where) continue;
      const auto passes_by = [&](const Instruction& code) {
        return info(code.op).operands[0] == compiler::Operand::Jump && jump_target(&code) == at + 1;
      };
      return std::any_of(routine_->entry, at, passes_by) ? nullptr : at;
    }
    return nullptr;
  }

  const Program& program_;
  const Function* routine_ = nullptr;
};

}  // namespace

std::vector<Origin> origins_of_items(const Program& program, const Instruction& print) {
  const OriginFinder finder(program, print);
  std::vector<Origin> origins;
  origins.reserve(static_cast<std::size_t>(print.c));
  for (std::int32_t index = 0; index < print.c; ++index)
    origins.push_back(finder.find(program.lists[print.b + index], &print));
  return origins;
}

std::string_view global_name(const Program& program, std::int32_t where) {
  const auto index = static_cast<std::size_t>(where / offset_of(1));
  return index < program.globals.size() ? program.texts[program.globals[index]] : "";
}

}  // namespace hawk::vm
