// The public Program, and the API's few free functions.
#include <utility>

#include "api/compiler_state.hpp"
#include "builtins/library.hpp"
#include "c_api/modules.hpp"
#include "vm/globals.hpp"
#include "vm/runtime.hpp"

namespace hawk {

std::string_view version() noexcept { return HAWK_VERSION; }

std::optional<std::string_view> assigned_name(std::string_view operand) {
  return vm::assigned_name(operand);
}

Program detail::Access::program(std::shared_ptr<const vm::Program> linked, const Compiler* maker) {
  auto data = std::make_shared<ProgramData>();
  data->program = std::move(linked);
  if (maker != nullptr) {
    data->module_path = state(*maker).options.module_path;
    data->confinement = state(*maker).confinement;
  }
  return Program(std::move(data));
}

Program detail::link(compiler::Bytecode&& bytecode, const Compiler* natives) {
  return api::translating_errors([&] {
    auto library = builtins::standard_library(bytecode.summary.dialect);
    if (natives == nullptr) library = api::with_loadable_modules(library, {});
    if (natives != nullptr) {
      const CompilerState& state = Access::state(*natives);
      const bool same_dialect =
          static_cast<compiler::Dialect>(state.options.dialect) == bytecode.summary.dialect;
      library = api::with_definitions(same_dialect ? state.built_in : library, state.definitions);
    }
    return Access::program(std::make_shared<const vm::Program>(std::move(bytecode), library),
                           natives);
  });
}

Program::Program(std::shared_ptr<const detail::ProgramData> data) noexcept
    : data_(std::move(data)) {}

std::string Program::run(std::string_view input) const { return Runtime(*this).run(input); }

bool Program::has_function(std::string_view name) const {
  return data_->program->find_function(name) != nullptr;
}

bool Program::has_global(std::string_view name) const {
  return data_->program->find_global(name) != compiler::missing;
}

std::vector<std::string_view> Program::globals() const {
  return api::translating_errors([&] {
    std::vector<std::string_view> names;
    for (const compiler::TextId global : data_->program->globals) {
      const std::string_view name = data_->program->texts[global];
      if (!name.empty() && name[0] != compiler::column_mark) names.push_back(name);
    }
    return names;
  });
}

std::vector<std::string> Program::source_files() const {
  return api::translating_errors([&] {
    std::vector<std::string> paths;
    for (const compiler::SourceFile& file : data_->program->files) {
      if (!file.path.empty()) paths.emplace_back(compiler::view(file.path));
    }
    return paths;
  });
}

std::string_view Program::entry() const {
  const vm::Program& program = *data_->program;
  if (program.summary.entry != compiler::missing)
    return program.functions[program.summary.entry].name;
  return program.settings.fawk ? "main" : "";
}

std::string Program::disassemble() const {
  return api::translating_errors([&] { return vm::disassemble(*data_->program); });
}

}  // namespace hawk
