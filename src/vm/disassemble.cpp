// Lists a linked program: one instruction a line, with names and constants spelled out.
#include <algorithm>
#include <string>

#include "ops/fault.hpp"
#include "text/digits.hpp"
#include "text/quoted.hpp"
#include "vm/program.hpp"

namespace hawk::vm {
namespace {

using compiler::IoMode;
using compiler::Operand;

std::string show_constant(const Value& constant) {
  if (constant.kind() == Kind::Regex) return "/" + std::string(constant.text()) + "/";
  if (constant.is_text()) return text::quoted(constant.text());
  if (constant.kind() == Kind::Function) return std::string(constant.callable().name) + "()";
  if (constant.is_nil()) return "@nil";
  if (!constant.is_float()) return std::to_string(constant.as_integer());
  std::array<char, text::whole_room> digits{};
  const double real = constant.as_float();
  return {digits.data(), text::prints_as_whole(real)
                             ? text::write_whole(digits.data(), real)
                             : text::write_general(digits.data(), real, 17)};
}

class Listing {
 public:
  Listing(const Program& program, const Function& function)
      : program_(program), function_(function) {}

  [[nodiscard]] std::string line(Instruction code, std::ptrdiff_t index) const {
    std::string text = std::to_string(index);
    text.insert(0, std::max<std::size_t>(text.size(), 6) - text.size(), ' ');
    text += "  " + std::string(info(code.op).name);
    if (code.mode != 0) text += "." + std::to_string(code.mode);
    text.resize(std::max<std::size_t>(text.size() + 1, 30), ' ');
    for (std::size_t which = 0; which < 4; ++which) {
      const std::string shown = is_unused(code, which) ? "" : operand(code, which, index);
      if (!shown.empty()) text += (text.ends_with(' ') ? "" : ", ") + shown;
    }
    return text.substr(0, text.find_last_not_of(' ') + 1) + "\n";
  }

 private:
  static bool is_unused(const Instruction& code, std::size_t which) {
    if (which > 0 && info(code.op).operands[which - 1] == Operand::List) return true;
    if (code.op != Op::Print && code.op != Op::Printf && code.op != Op::Getline) return false;
    if (which == 0) return (code.mode & (IoMode::channel_mask | IoMode::gives_status)) == 0;
    return which == 2 && (code.mode & IoMode::into_variable) == 0;
  }

  [[nodiscard]] std::string operand(Instruction& code, std::size_t which,
                                    std::ptrdiff_t index) const {
    const std::int32_t number = code.operand(which);
    switch (info(code.op).operands[which]) {
      case Operand::None: return {};
      case Operand::Number: return std::to_string(number);
      case Operand::Jump:
        return "-> " + std::to_string(index + number / std::ptrdiff_t{sizeof code});
      case Operand::Routine: return which == 3 ? "" : std::string(program_.functions[number].name);
      case Operand::Native: return number < 0 ? "" : std::string(program_.natives[number].name);
      case Operand::List: {
        std::string list;
        for (std::int32_t item = 0; item < code.operand(which + 1); ++item) {
          list += (item == 0 ? "" : ", ") + show_register(program_.lists[number + item]);
        }
        return "(" + list + ")";
      }
      default: return show_register(number);
    }
  }

  [[nodiscard]] std::string show_register(std::int32_t offset) const {
    const std::int32_t number = offset / offset_of(1);
    if (number < 0) return show_constant(program_.constants[-1 - number]);
    if (offset >= function_.window) {
      return "r" + std::to_string((offset - function_.window) / offset_of(1));
    }
    const std::string_view name = program_.texts[program_.globals[number]];
    return name.empty() ? "g" + std::to_string(number) : std::string(name);
  }

  const Program& program_;
  const Function& function_;
};

}  // namespace

std::string disassemble(const Program& program) {
  std::string text;
  const Function* last = &program.section(Section::End);
  for (const Function* function = program.functions.data(); function <= last; ++function) {
    text += std::string(function->name.empty() ? "func" : function->name) + ": " +
            std::to_string(function->parameter_count) + " parameters, " +
            std::to_string(function->window_size) + " registers\n";
    const Instruction* start = program.code.data();
    const Instruction* end = function == last ? start + program.code.size() : function[1].entry;
    for (const Instruction* code = function->entry; code != end; ++code) {
      text += Listing(program, *function).line(*code, code - start);
    }
  }
  return text;
}

}  // namespace hawk::vm
