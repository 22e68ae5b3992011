#include "parallel/explain.hpp"

#include <algorithm>

#include "text/quoted.hpp"
#include "vm/runtime.hpp"

namespace hawk::parallel {
namespace {

using Cause = Surprise::Cause;

std::string percent(double part, double whole) {
  return std::to_string(static_cast<int>(whole > 0 ? std::min(100.0, 100 * part / whole) : 0)) +
         "%";
}

std::string name_of(const vm::Program& program, Register variable) {
  const std::string_view name = program.texts[program.globals[number_of(variable)]];
  return name.empty() ? "the range pattern" : "the variable " + text::quoted(name);
}

std::string describe(const vm::Program& program, const Instruction& code) {
  switch (code.op) {
    case Op::CallNative: return "the call of " + text::quoted(program.natives[code.c].name);
    case Op::CallValue:
    case Op::CallAnything: return "the call through a value";
    case Op::Getline: return "getline";
    case Op::NextOutput: return "nextofile";
    case Op::SetStatus: return "exit";
    case Op::Leave:
      return static_cast<vm::Outcome>(code.mode) == vm::Outcome::NextFile ? "nextfile" : "exit";
    case Op::Print:
    case Op::Printf: return "this print";
    case Op::SpecialChanged: return "assigning " + name_of(program, vm::offset_of(code.a));
    default: break;
  }
  const compiler::Operand first = info(code.op).operands[0];
  const bool assigns = (first == compiler::Operand::Out || first == compiler::Operand::InOut) &&
                       number_of(code.a) < program.globals.size();
  return assigns ? "assigning " + name_of(program, code.a) : "this statement";
}

std::string reason_for(const vm::Program& program, const Surprise& surprise) {
  const std::string subject = surprise.variable ? name_of(program, *surprise.variable)
                              : surprise.at     ? describe(program, program.code[*surprise.at])
                                                : "";
  switch (surprise.cause) {
    case Cause::Instruction: return subject + " needs the main thread";
    case Cause::Carried: return subject + " is carried from record to record";
    case Cause::Inexact: return subject + " has terms whose order matters";
    case Cause::Insertion: return subject + " gains elements by being read";
    case Cause::Unmovable: return subject + " holds what cannot pass between threads";
    case Cause::LongRecord: return "the records are too long";
    case Cause::Failure: return "an error or a warning needs the main thread";
    case Cause::TooLong: return "a few records take too much time or memory";
    case Cause::SlowInput: return "the input comes no faster than one thread takes it";
    case Cause::NoGain: return "most of the work must be done in order, so threads gained nothing";
    case Cause::NoThreads: return "the system would not start a thread";
  }
  return {};
}

}  // namespace

void Account::add(const ShiftReport& report) {
  total.bytes += report.bytes;
  total.threads = std::max(total.threads, report.threads);
  total.working += report.working;
  total.committing += report.committing;
}

std::string explanation(vm::Runtime& runtime, const Account& account) {
  const ShiftReport& total = account.total;
  const Offset all = runtime.input().bytes_used();
  std::string text =
      "hawk: " + percent(static_cast<double>(total.bytes), static_cast<double>(all)) +
      " of the input ran in parallel";
  if (total.bytes != 0) {
    text += ", on " + std::to_string(total.threads) + " threads; " +
            percent(static_cast<double>(total.committing.count()),
                    static_cast<double>((total.working + total.committing).count())) +
            " of that work had to be done in order";
  }
  text += "\n";
  if (total.bytes >= all - all / 10) return text;

  const auto worst =
      std::ranges::max_element(account.serial, {}, [](const auto& entry) { return entry.second; });
  if (worst == account.serial.end()) {
    return text + "hawk: " +
           (account.obstacle.empty() ? (total.bytes != 0 ? "the rest" : "the work") +
                                           std::string(" is too small to share")
                                     : account.obstacle) +
           "\n";
  }
  const vm::Program& program = runtime.program();
  const Surprise& surprise = worst->first;
  const std::string place =
      surprise.at ? vm::place_of(program.location_of(program.code[*surprise.at])) : "hawk";
  return text + place + ": " + reason_for(program, surprise) + "\n";
}

}  // namespace hawk::parallel
