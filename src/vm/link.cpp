// Makes a Program of bytecode: converts the constants, finds the natives, compiles the regexes
// and formats, drops what the natives' signatures make needless, and rewrites the operands.
#include <algorithm>
#include <cstring>
#include <string>
#include <utility>

#include "hawk/compiler/special_variables.hpp"
#include "hawk/compiler/syntax/suggest.hpp"
#include "ops/fault.hpp"
#include "ops/regexes.hpp"
#include "os/base/linking.hpp"
#include "text/number.hpp"
#include "vm/extensions.hpp"
#include "vm/program.hpp"
#include "vm/record_filter.hpp"
#include "vm/symbol_tables.hpp"

namespace hawk::vm {
namespace {

using compiler::Constant;
using compiler::ConstantKind;
using compiler::Dialect;
using compiler::missing;
using compiler::Operand;
using compiler::Position;

// Offsets and jump distances must fit in 32 bits.
constexpr std::size_t most_registers = std::size_t{1} << 26;
constexpr std::size_t most_instructions = std::size_t{1} << 26;

ops::Settings settings_for(const compiler::Summary& summary) {
  const bool posix = summary.dialect == Dialect::Posix;
  const bool gawk = summary.dialect == Dialect::Gawk;
  return {.encoding = summary.utf8 ? text::Encoding::Utf8 : text::Encoding::Bytes,
          .verbs = posix || gawk ? text::Verbs::Posix : text::Verbs::Hawk,
          .posix = posix,
          .fawk = summary.dialect == Dialect::Fawk,
          .gawk = gawk,
          .numeric_input = summary.traits.numstrdetect,
          .numeric_strings = summary.traits.ncmponstr,
          .blanks_before_numbers = summary.traits.stripstrspc,
          .strip_record_blanks = summary.traits.striprecspc,
          .regex_intervals = summary.traits.rexbound,
          .quoted_separators = !posix && !gawk};
}

bool is_register(Operand operand) {
  return operand == Operand::In || operand == Operand::Out || operand == Operand::InOut ||
         operand == Operand::Args;
}

bool may_keep_text(ConstantKind kind) {
  return kind == ConstantKind::String || kind == ConstantKind::Bytes ||
         kind == ConstantKind::Char || kind == ConstantKind::ByteChar ||
         kind == ConstantKind::Regex;
}

class Linker {
 public:
  Linker(Program& program, compiler::Bytecode& bytecode) : out_(program), in_(bytecode) {}

  void link() {
    if (in_.summary.register_count + in_.constants.size() > most_registers ||
        out_.code.size() > most_instructions) {
      fail({}, "the program is too large");
    }
    link_functions();
    link_constants();
    for (const compiler::NativeSite& site : in_.natives) out_.natives.push_back(find_native(site));
    dropped_.resize(out_.code.size());
    for (std::size_t index = 0; index < out_.code.size(); ++index) specialise(index);
    close_gaps();
    rewrite_operands();
    link_symbol_tables(out_);
    out_.gate_regexes = find_gate_regexes(out_);
  }

 private:
  [[noreturn]] void fail(Position position, std::string message, std::string hint = {},
                         ErrorCode code = ErrorCode::Syntax) const {
    throw Error(std::move(message), locate(out_.files, position), std::move(hint), code);
  }

  [[nodiscard]] std::pmr::memory_resource* memory() const {
    return out_.literals->memory ? out_.literals->memory.get() : std::pmr::new_delete_resource();
  }

  void link_functions() {
    out_.names.assign(out_.texts.size(), {missing, missing});
    for (const compiler::Routine& routine : in_.routines) {
      if (out_.functions.size() < in_.summary.function_count) {
        out_.names[routine.name].second = static_cast<std::int32_t>(out_.functions.size());
      }
      out_.functions.push_back({{out_.texts[routine.name]},
                                nullptr,
                                offset_of(routine.window),
                                routine.parameter_count,
                                routine.local_count,
                                routine.window_size,
                                routine.extra_arguments,
                                routine.extra_arguments == missing && routine.by_reference == 0 &&
                                    in_.summary.stack_limit == 0,
                                routine.by_reference});
    }
    for (std::size_t index = 0; index < out_.globals.size(); ++index) {
      out_.names[out_.globals[index]].first = static_cast<std::int32_t>(index);
    }
    if (out_.settings.fawk) link_fawk_globals();
    if (out_.settings.gawk) link_gawk_globals();
  }

  // Elsewhere these start unset, as they do in the other awks.
  void link_gawk_globals() {
    const std::pair<std::string_view, Value> initial[] = {
        {"BINMODE", Value::integer(0)},      {"ERRNO", Value::inlined("")},
        {"FIELDWIDTHS", Value::inlined("")}, {"IGNORECASE", Value::integer(0)},
        {"LINT", Value::integer(0)},         {"PREC", Value::integer(53)},
        {"ROUNDMODE", Value::inlined("N")},  {"TEXTDOMAIN", Value::inlined("messages")}};
    for (const auto& [name, value] : initial) {
      const std::int32_t global = out_.find_global(name);
      if (global != missing) out_.initial_globals.emplace_back(global, value);
    }
  }

  // In fawk, functions and built-ins are the first values of the globals of their names.
  void link_fawk_globals() {
    out_.functions.reserve(out_.functions.size() + out_.globals.size());
    for (std::size_t index = 0; index < out_.globals.size(); ++index) {
      const std::string_view name = out_.texts[out_.globals[index]];
      Value initial;
      if (const Function* function = out_.find_function(name)) {
        initial = Value::function(*function);
      } else if (const Native* native = out_.library->find_function(name)) {
        Function& wrapper = out_.functions.emplace_back();
        wrapper.name = name;
        wrapper.native = native;
        initial = Value::function(wrapper);
      } else if (const NativeConstant* constant = out_.library->find_constant(name)) {
        initial = constant->as_value();
      }
      if (!initial.is_nil()) out_.initial_globals.emplace_back(index, initial);
    }
  }

  [[nodiscard]] std::string_view text_of(const Constant& constant) const {
    return out_.texts[static_cast<compiler::TextId>(constant.value)];
  }

  void link_constants() {
    std::size_t bytes = value::Heap::granule;
    for (const Constant& constant : in_.constants) {
      if (may_keep_text(constant.kind)) {
        bytes += text_of(constant).size() + sizeof(ops::LiteralNumber);
      }
    }
    out_.constant_bytes.resize(bytes);
    free_bytes_ = out_.constant_bytes.data();
    for (const Constant& constant : in_.constants) out_.constants.push_back(value_of(constant));
  }

  Value value_of(const Constant& constant) {
    switch (constant.kind) {
      case ConstantKind::Nil: return {};
      case ConstantKind::Bool: return Value::boolean(constant.value != 0);
      case ConstantKind::Integer: return Value::integer(constant.value);
      case ConstantKind::Function: return Value::function(out_.functions[constant.value]);
      case ConstantKind::Float:
        return Value::real(text::parse_prefix(text_of(constant)).to_double());
      case ConstantKind::String: return text_value(text_of(constant), Kind::String);
      case ConstantKind::Bytes: return text_value(text_of(constant), Kind::Bytes);
      case ConstantKind::Char: return text_value(text_of(constant), Kind::Char);
      case ConstantKind::ByteChar: return text_value(text_of(constant), Kind::ByteChar);
      default: return regex_value(constant);
    }
  }

  Value text_value(std::string_view text, Kind kind) {
    if (text.size() <= Value::inline_capacity && kind != Kind::Regex) {
      return Value::inlined(text, kind);
    }
    const std::string_view stored(free_bytes_, text.size());
    free_bytes_ = std::ranges::copy(text, free_bytes_).out;
    return Value::view(stored, kind, text::is_ascii(text) ? Value::ascii_flag : 0);
  }

  Value regex_value(const Constant& constant) {
    const auto number = static_cast<ops::LiteralNumber>(out_.literals->regexes.size());
    try {
      out_.literals->regexes.emplace_back(
          text_of(constant),
          regex::Options{.utf8 = in_.summary.utf8,
                         .intervals = out_.settings.regex_intervals,
                         .unicode_escapes = !out_.settings.posix && !out_.settings.gawk},
          memory());
      regex_budget_.charge(out_.literals->regexes.back(), text_of(constant));
    } catch (const regex::SyntaxError& error) {
      Position position = constant.position;
      position.offset += 1 + error.offset();
      fail(position, std::string("invalid regex: ") + error.what());
    } catch (const ops::Fault& limit) {
      fail(constant.position, limit.what(), {}, limit.code);
    }
    std::memcpy(free_bytes_, &number, sizeof number);
    free_bytes_ += sizeof number;
    return text_value(text_of(constant), Kind::Regex);
  }

  LinkedNative find_native(const compiler::NativeSite& site) {
    LinkedNative linked{.name = out_.texts[site.name], .failure = {}, .hint = {}};
    const bool is_call = site.argument_count != missing;
    const bool hidden =
        !in_.summary.traits.rio && (linked.name == "close" || linked.name == "fflush");
    try {
      if (!hidden) linked.native = out_.library->find_function(linked.name);
    } catch (const ops::Fault& unloadable) {
      linked.failure = unloadable.what();
      linked.hint = unloadable.hint;
      const ErrorCode code =
          unloadable.code == ErrorCode::Denied ? ErrorCode::Denied : ErrorCode::NotFound;
      if (!site.deferred) fail(site.position, linked.failure, linked.hint, code);
      return linked;
    }
    if (is_call && linked.native != nullptr) {
      linked.failure = check_argument_count(*linked.native, linked.name, site.argument_count);
      if (!linked.failure.empty())
        fail(site.position, linked.failure, {}, ErrorCode::ArgumentCount);
    } else if (is_call || out_.library->find_constant(linked.name) == nullptr) {
      explain_missing(linked, is_call);
      if (!site.deferred) fail(site.position, linked.failure, linked.hint, ErrorCode::NotFound);
    }
    return linked;
  }

  void explain_missing(LinkedNative& unknown, bool is_call) const {
    const QualifiedName parts(unknown.name);
    const std::vector<const Module*> tables = out_.library->tables(parts.module);
    const bool no_module = tables.empty() && !parts.module.empty();
    compiler::NearestName nearest(no_module ? parts.module : parts.member);
    const std::string name = "'" + std::string(unknown.name) + "'";
    if (no_module) {
      unknown.failure = "there is no module '" + std::string(parts.module) + "' for " + name;
      if (os::is_self_contained()) unknown.failure += ": a static hawk cannot load modules";
      for (const std::string_view module : out_.library->module_names()) nearest.consider(module);
    } else if (unknown.native != nullptr) {
      unknown.failure = "the function " + name + " is not a value";
      unknown.hint = "call it, or pass its name to hawk::call";
      return;
    } else {
      unknown.failure = (is_call ? "the function " : "the constant ") + name + " is not defined";
    }
    // Comparing every pair of names would make linking quadratic.
    if (parts.module.empty() && out_.natives.size() < 1000) {
      for (std::size_t index = 0; index < in_.summary.function_count; ++index) {
        nearest.consider(out_.functions[index].name);
      }
    }
    for (const Module* table : tables) {
      for (const Native& native : table->functions) nearest.consider(native.name);
      for (const NativeConstant& constant : table->constants) nearest.consider(constant.name);
    }
    unknown.hint = compiler::view(nearest.hint());
  }

  // Whether the native at `site` has the bit of `argument` in its `mask`.
  [[nodiscard]] bool has(std::int32_t site, std::uint64_t Native::* mask,
                         std::int32_t argument) const {
    const Native* native = out_.natives[site].native;
    return native != nullptr && argument < 64 && (native->*mask & argument_bit(argument)) != 0;
  }

  void specialise(std::size_t index) {
    Instruction& code = out_.code[index];
    switch (code.op) {
      case Op::CallNative:
        if (!out_.natives[code.c].failure.empty()) code = {Op::Unlinked, 0, 0, code.c};
        break;
      case Op::NativeConstant:
        if (const LinkedNative& site = out_.natives[code.b]; site.failure.empty()) {
          const NativeConstant* constant = out_.library->find_constant(site.name);
          out_.constants.push_back(constant->as_value());
          code = {Op::Move, 0, code.a, -static_cast<std::int32_t>(out_.constants.size())};
        } else {
          code = {Op::Unlinked, 0, 0, code.b};
        }
        break;
      case Op::RegexArgument:
        code = {has(code.c, &Native::regexes, code.d) ? Op::Move : Op::TestRecord, 0, code.a,
                code.b};
        break;
      case Op::JumpUnlessOutput:
        if (code.c != missing && !has(code.c, &Native::outputs, code.b)) {
          std::fill_n(&dropped_[index], code.a - index, 1);
        }
        break;
      case Op::Format:
      case Op::Printf: code.d = link_format(out_.lists[code.b]); break;
      default: break;
    }
  }

  std::int32_t link_format(compiler::Register source) {
    if (source >= 0 || !out_.constants[-1 - source].is_text()) return missing;
    try {
      out_.literals->formats.emplace_back(out_.constants[-1 - source].text(), memory(),
                                          out_.settings.verbs);
    } catch (const text::FormatError&) {
      return missing;  // it is an error only if it is reached
    }
    return static_cast<std::int32_t>(out_.literals->formats.size() - 1);
  }

  void close_gaps() {
    std::vector<std::int32_t> moved_to;
    std::size_t kept = 0;
    for (std::size_t index = 0; index < out_.code.size(); ++index) {
      moved_to.push_back(static_cast<std::int32_t>(kept));
      if (dropped_[index] != 0) continue;
      out_.code[kept] = out_.code[index];
      out_.positions[kept++] = out_.positions[index];
    }
    out_.code.resize(kept);
    out_.positions.resize(kept);
    for (Instruction& code : out_.code) {
      if (info(code.op).operands[0] == Operand::Jump) code.a = moved_to[code.a];
    }
    for (std::size_t index = 0; index < in_.routines.size(); ++index) {
      out_.functions[index].entry = &out_.code[moved_to[in_.routines[index].entry]];
    }
  }

  // Whether the instruction is sure to give this operand a value of the program's own. Editing
  // what is there already, as sub(/;/, "", RT) does, is not that.
  static bool changes(const Instruction& code, std::size_t which) {
    if (code.op == Op::Substitute && which == 3) return false;
    if ((code.op == Op::Substring || code.op == Op::ChangeCase) && code.a == code.b) return false;
    const Operand kind = info(code.op).operands[which];
    if (kind == Operand::Out) return code.op != Op::Share;
    return kind == Operand::InOut && code.op != Op::Element && code.op != Op::Lend &&
           code.op != Op::LendElement && code.op != Op::Print && code.op != Op::Printf;
  }

  void rewrite_register(std::int32_t& operand, bool changed = false) {
    if (static_cast<std::uint32_t>(operand) < compiler::special_count) {
      out_.mentioned_specials |= std::uint64_t{1} << operand;
      if (changed) out_.changed_specials |= std::uint64_t{1} << operand;
    }
    operand = offset_of(operand);
  }

  void rewrite_operands() {
    for (std::int32_t& item : out_.lists) rewrite_register(item);
    for (Instruction& code : out_.code) {
      const auto& operands = info(code.op).operands;
      const Instruction original = code;
      for (std::size_t which = 0; which < operands.size(); ++which) {
        if (is_register(operands[which]))
          rewrite_register(code.operand(which), changes(original, which));
      }
      if (operands[0] == Operand::Jump) {
        code.a = static_cast<std::int32_t>((code.a - (&code - out_.code.data())) *
                                           std::ptrdiff_t{sizeof code});
      }
      if (operands[3] == Operand::Routine) code.d = out_.functions[code.d].window;
    }
  }

  Program& out_;
  compiler::Bytecode& in_;
  char* free_bytes_ = nullptr;
  regex::Budget regex_budget_;
  std::vector<std::uint8_t> dropped_;
};

}  // namespace

Program::Program(compiler::Bytecode bytecode, std::shared_ptr<const Library> natives_library,
                 std::shared_ptr<std::pmr::memory_resource> memory)
    : summary(bytecode.summary),
      settings(settings_for(summary)),
      library(with_extensions(std::move(natives_library), summary.extensions)),
      extensions(extension_tables(*library, summary.extensions)),
      texts(std::move(bytecode.texts)),
      files(std::move(bytecode.files)),
      code(std::move(bytecode.code)),
      positions(std::move(bytecode.positions)),
      lists(std::move(bytecode.lists)),
      globals(std::move(bytecode.globals)) {
  if (bytecode.error.failed()) throw error_from(bytecode.error, files);
  literals->memory = std::move(memory);
  Linker(*this, bytecode).link();
}

const Function* Program::find_function(std::string_view name) const {
  const compiler::TextId id = name.empty() ? compiler::Interner::absent : texts.find(name);
  if (id == compiler::Interner::absent || names[id].second == missing) return nullptr;
  return &functions[names[id].second];
}

std::int32_t Program::find_global(std::string_view name) const {
  const compiler::TextId id = name.empty() ? compiler::Interner::absent : texts.find(name);
  return id == compiler::Interner::absent ? missing : names[id].first;
}

}  // namespace hawk::vm
