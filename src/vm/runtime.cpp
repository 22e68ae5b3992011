// The life of a run: its sections in order, and how it ends.
#include "vm/runtime.hpp"

#include <exception>
#include <new>
#include <utility>

#include "ops/convert.hpp"
#include "ops/fault.hpp"

namespace hawk::vm {
namespace {

// The message for the exception being handled. One that is not the engine's own is thrown on.
std::string current_failure() {
  try {
    throw;
  } catch (const ops::Fault& fault) {
    return fault.what();
  } catch (const io::Error& error) {
    return error.what();
  } catch (const text::FormatError& error) {
    return error.what();
  } catch (const Interrupted& halt) {
    return halt.what();
  } catch (const value::MemoryLimitReached& limit) {
    return limit.what();
  } catch (const std::bad_alloc&) {
    return "out of memory";
  }
}

}  // namespace

Runtime::Runtime(std::shared_ptr<const Program> program, io::Host& host, RuntimeOptions options) try
    : program_(std::move(program)),
      options_(std::move(options)),
      host_(host),
      heap_(options_.memory_limit, options_.allocator),
      context_(heap_, interrupt_, program_->settings),
      stack_(*program_, heap_),
      lists_(program_->lists.data()),
      functions_(program_->functions.data()),
      record_(context_),
      regexes_(context_, program_->regexes),
      field_regexes_(context_),
      record_regexes_(context_),
      splitter_(context_, regexes_),
      formats_(heap_),
      streams_(host, &heap_, [this] { return command_options(); }) {
  if (context_.fawk) heap_.use_typed_keys();
  initialise_specials();
} catch (...) {
  throw Error(current_failure());
}

// Turns the exception being handled into an Error that says where the program was.
void Runtime::throw_located(const Instruction* instruction) {
  Error error(current_failure());
  if (instruction != nullptr && instruction->op != Op::NextRecord) {
    error.location = program_->location_of(*instruction);
    if (instruction->op == Op::Unlinked) error.hint = program_->natives[instruction->b].hint;
    const Value& name = special(Special::FILENAME);
    const Value& number = special(Special::FNR);
    if (opened_input_ && name.is_text() && number.is_integer()) {
      error.input_name = name.text() == "-" ? "standard input" : name.text();
      error.record_number = number.as_integer();
    }
  }
  stack_.describe(error);
  throw std::move(error);
}

void Runtime::assign(std::string_view assignment) {
  try {
    const std::optional<std::string_view> name = assigned_name(assignment);
    if (!name) throw ops::Fault(ops::quoted(assignment) + " is not of the form name=value");
    assign_operand(*name, assignment.substr(name->size() + 1));
  } catch (...) {
    throw_located(nullptr);
  }
}

Outcome Runtime::run_section(Section section) {
  return call_function(program_->section(section), {});
}

void Runtime::run_rules() {
  in_rules_ = true;
  Outcome outcome = Outcome::Next;
  while (outcome == Outcome::Next || outcome == Outcome::NextFile) {
    if (outcome == Outcome::NextFile) close_input();
    outcome = run_section(Section::Main);
  }
  in_rules_ = false;
  if (outcome != Outcome::Abort) run_section(Section::End);
}

// Whatever happens, earlier output is flushed and commands are waited for.
template <typename Work>
int Runtime::run_to_completion(Work work) {
  try {
    try {
      if (!options_.output_files.empty()) select_output(0);
      if (run_section(Section::Initialisers) == Outcome::Returned) work();
      streams_.close_all();
    } catch (...) {
      throw_located(nullptr);
    }
  } catch (Error& error) {
    try {
      streams_.close_all();
    } catch (const std::exception& also) {
      error.hint += (error.hint.empty() ? "also: " : "; also: ") + std::string(also.what());
    }
    throw;
  }
  return status_;
}

int Runtime::run() {
  return run_to_completion([&] {
    const Outcome outcome = run_section(Section::Begin);
    if (outcome == Outcome::Exit) {
      run_section(Section::End);
    } else if (outcome == Outcome::Returned && program_->summary.reads_input) {
      run_rules();
    }
  });
}

int Runtime::run_function(std::string_view name, std::span<const std::string> arguments) {
  return run_to_completion([&] {
    const Function& function = *resolve(Value::copy_of(heap_, name), false).function;
    std::pmr::vector<Value> values(&heap_);
    if (context_.fawk) {
      // fawk's entry function may take the operands as one array.
      if (function.parameter_count > 0) values.push_back(special(Special::ARGV));
    } else {
      for (const std::string& text : arguments) {
        values.push_back(Value::copy_of(heap_, text, Kind::Input));
      }
    }
    if (call_function(function, values) != Outcome::Returned) return;
    if (result_.is_number() || (!context_.fawk && !result_.is_container() && !result_.is_nil())) {
      status_ = static_cast<int>(ops::to_integer(context_, result_) & 0xff);
    }
  });
}

std::string Runtime::list_globals() {
  std::string list;
  for (std::size_t index = compiler::special_count; index < program_->globals.size(); ++index) {
    const std::string_view name = program_->texts[program_->globals[index]];
    if (name.empty()) continue;
    const Value value = stack_.registers()[index].owned(heap_);
    list += std::string(name) + " = ";
    if (value.is_container() || value.is_nil()) {
      list += ops::describe(value);
    } else {
      list += value.is_text() ? ops::quoted(value.text()) : ops::AsText(context_, value).view();
    }
    list += '\n';
  }
  return list;
}

}  // namespace hawk::vm
