// A copy of a Program in which some instructions are replaced.
#include <utility>

#include "vm/machine_rules.hpp"
#include "vm/program.hpp"

namespace hawk::vm {

Program::Program(const Program& original, std::span<const Patch> patches) : Program(original) {
  ++summary.register_count;
  code.clear();
  positions.clear();
  std::vector<std::size_t> moved_to;
  std::vector<std::pair<std::size_t, const Instruction*>> jumps;
  for (const Instruction& instruction : original.code) {
    const std::size_t index = moved_to.size();
    moved_to.push_back(code.size());
    if (!patches.empty() && patches.front().index == index) {
      code.insert(code.end(), patches.front().code.begin(), patches.front().code.end());
      patches = patches.subspan(1);
    } else {
      if (info(instruction.op).operands[0] == compiler::Operand::Jump) {
        jumps.emplace_back(code.size(), jump_target(&instruction));
      }
      code.push_back(instruction);
    }
    positions.resize(code.size(), original.positions[index]);
  }
  const auto moved = [&](const Instruction* old) {
    return &code[moved_to[old - original.code.data()]];
  };
  for (const auto& [index, target] : jumps) {
    code[index].a = static_cast<std::int32_t>((moved(target) - &code[index]) *
                                              std::ptrdiff_t{sizeof(Instruction)});
  }
  for (Function& function : functions) {
    if (function.entry != nullptr) function.entry = moved(function.entry);
  }
}

}  // namespace hawk::vm
