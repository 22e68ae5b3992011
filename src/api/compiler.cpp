// The public Compiler: the only part of the API that needs the front end and the module loader.
#include <algorithm>
#include <string>
#include <utility>

#include "api/compiler_state.hpp"
#include "api/sandbox.hpp"
#include "builtins/library.hpp"
#include "c_api/modules.hpp"
#include "hawk/compiler/syntax/builtin_names.hpp"
#include "lint/lint.hpp"
#include "loader/sources.hpp"
#include "text/quoted.hpp"
#include "vm/extensions.hpp"
#include "vm/globals.hpp"
#include "vm/runtime.hpp"

namespace hawk {
namespace {

using api::Access;
using detail::CompilerState;

static_assert(static_cast<int>(Dialect::Posix) == static_cast<int>(compiler::Dialect::Posix) &&
              static_cast<int>(Dialect::Qse) == static_cast<int>(compiler::Dialect::Qse) &&
              static_cast<int>(Dialect::Fawk) == static_cast<int>(compiler::Dialect::Fawk) &&
              static_cast<int>(Dialect::Gawk) == static_cast<int>(compiler::Dialect::Gawk));

// With or without a prefix such as module::.
bool is_name(std::string_view word) { return vm::assigned_name(std::string(word) + "=") == word; }

void check_function_name(std::string_view name) {
  if (!is_name(name)) {
    throw Error(text::quoted(name) + " is not a name for a function", ErrorCode::Syntax);
  }
  const auto* builtin =
      std::ranges::find(compiler::builtin_names, name, &compiler::BuiltinName::name);
  if (builtin != std::end(compiler::builtin_names) && builtin->reserved) {
    throw Error("the built-in " + text::quoted(name) + " cannot be replaced", ErrorCode::Syntax);
  }
}

std::shared_ptr<const vm::Library> library_for(const CompileOptions& options,
                                               std::vector<std::string> allowed_modules = {}) {
  auto standard = builtins::standard_library(static_cast<compiler::Dialect>(options.dialect));
  if (options.dialect == Dialect::Posix || options.dialect == Dialect::Fawk) return standard;
  return api::with_loadable_modules(
      std::move(standard), {.folders = options.module_path}, nullptr,
      {api::denies(options.deny, Deny::Modules), std::move(allowed_modules)});
}

std::shared_ptr<loader::Meter> new_meter(const CompilerState& state) {
  const std::optional<Confinement>& limits = state.confinement;
  if (!limits || (limits->compile_memory_limit == 0 && limits->compile_time_limit <= 0)) return {};
  return std::make_shared<loader::Meter>(limits->compile_memory_limit, limits->compile_time_limit);
}

// Calls use(files, options, meter) with what the front end needs.
template <typename Use>
auto with_front_end(const CompilerState& state, std::span<const Source> sources, Use use) {
  return api::translating_errors([&] {
    const std::shared_ptr<loader::Meter> meter = new_meter(state);
    loader::SourceLoader loader(state.options, meter.get());
    std::vector<compiler::SourceFile> files;
    for (const Source& source : sources)
      files.push_back(loader.decoded(loader::SourceLoader::read(source, meter.get())));
    if (files.empty()) files.emplace_back();
    const std::vector<std::string_view> globals(state.globals.begin(), state.globals.end());
    std::vector<std::string_view> functions;
    for (const auto& [name, definition] : state.definitions) functions.push_back(name);
    try {
      return use(std::move(files),
                 compiler::Options{.dialect = static_cast<compiler::Dialect>(state.options.dialect),
                                   .traits = state.traits,
                                   .utf8 = state.options.utf8,
                                   .host_variables = globals,
                                   .host_functions = functions,
                                   .loader = &loader},
                 meter);
    } catch (vm::Error& error) {
      if (loader.failure()) error.code = *loader.failure();
      throw;
    }
  });
}

}  // namespace

void Source::load() {
  api::translating_errors([&] { text = compiler::view(loader::SourceLoader::read(*this).text); });
}

Compiler::Compiler(const CompileOptions& options, std::size_t options_size) try
    : state_(std::make_unique<CompilerState>()) {
  const auto dialect = static_cast<compiler::Dialect>(options.dialect);
  // A host that was built before source_encoding existed has no such member.
  state_->options = options_size >= sizeof options
                        ? options
                        : CompileOptions{options.dialect,         options.utf8,
                                         options.fawk_print,      options.deny,
                                         options.include_folders, options.include,
                                         options.module_path};
  state_->traits = compiler::default_traits(dialect);
  state_->built_in = library_for(state_->options);
  if (options.dialect == Dialect::Fawk && !options.fawk_print) {
    for (const char* name : {"fawk_print", "fawk_print_cell"}) define(name, [](Call& /*call*/) {});
  }
} catch (...) {
  api::rethrow_for_host();
}

Compiler::Compiler(Compiler&& other) noexcept = default;
Compiler& Compiler::operator=(Compiler&& other) noexcept = default;
Compiler::~Compiler() = default;

Compiler& Compiler::define(std::string_view name, Signature signature,
                           NativeFunction function) try {
  check_function_name(name);
  if (!function) throw Error("the function for " + text::quoted(name) + " is empty");
  state_->definitions[std::string(name)] =
      std::make_shared<const api::Definition>(api::Definition{signature, std::move(function)});
  return *this;
} catch (...) {
  api::rethrow_for_host();
}

Compiler& Compiler::declare_pure(std::string_view function) try {
  const auto found = state_->definitions.find(function);
  if (found == state_->definitions.end()) {
    throw Error("the function " + text::quoted(function) + " is not defined", ErrorCode::NotFound);
  }
  // The callable is shared, not copied, like that of a program that is already compiled.
  const auto call_original = [original = found->second](Call& call) {
    return original->function(call);
  };
  found->second = std::make_shared<const api::Definition>(
      api::Definition{found->second->signature, call_original, true});
  return *this;
} catch (...) {
  api::rethrow_for_host();
}

Compiler& Compiler::declare(std::string_view global) try {
  if (!is_name(global)) {
    throw Error(text::quoted(global) + " is not a name for a variable", ErrorCode::Syntax);
  }
  state_->globals.emplace_back(vm::without_default_namespace(global));
  return *this;
} catch (...) {
  api::rethrow_for_host();
}

Compiler& Compiler::set_trait(std::string_view name, bool on) try {
  const auto* trait = std::ranges::find(compiler::all_traits, name, &compiler::TraitInfo::name);
  if (trait == std::end(compiler::all_traits)) {
    throw Error("there is no trait " + text::quoted(name), ErrorCode::NotFound);
  }
  state_->traits.*trait->member = on;
  return *this;
} catch (...) {
  api::rethrow_for_host();
}

// The size will matter once Confinement has grown.
Compiler& Compiler::confine(const Confinement& confinement, std::size_t /*size*/) try {
  if (state_->confinement) throw Error("the Compiler is confined already");
  for (const std::string& module : confinement.modules) {
    if (!is_name(module) || module.find(':') != std::string::npos) {
      throw Error(text::quoted(module) + " is not a name for a module", ErrorCode::Syntax);
    }
  }
  state_->options.deny = state_->options.deny | confinement.deny;
  state_->built_in = library_for(state_->options, confinement.modules);
  state_->confinement = confinement;
  return *this;
} catch (...) {
  api::rethrow_for_host();
}

Program Compiler::compile(std::span<const Source> sources) const {
  return with_front_end(*state_, sources, [&](auto files, const auto& options, const auto& meter) {
    return Access::program(
        vm::compile(std::move(files), options,
                    api::with_definitions(state_->built_in, state_->definitions), meter),
        this);
  });
}

Program Compiler::compile(std::string_view source, std::string_view name) const try {
  const Source only{std::string(name), std::string(source)};
  return compile(std::span(&only, 1));
} catch (...) {
  api::rethrow_for_host();
}

Program Compiler::compile_file(std::string_view path) const try {
  const Source only{std::string(path), std::nullopt};
  return compile(std::span(&only, 1));
} catch (...) {
  api::rethrow_for_host();
}

std::string Compiler::deparse(std::span<const Source> sources) const {
  return with_front_end(*state_, sources, [](auto files, const auto& options, const auto&) {
    return vm::deparse(std::move(files), options);
  });
}

std::vector<Error> Compiler::lint(std::span<const Source> sources) const {
  return with_front_end(*state_, sources, [&](auto files, const auto& options, const auto&) {
    const std::size_t count = files.size();
    const auto library = api::with_definitions(state_->built_in, state_->definitions);
    const compiler::Tree tree = vm::parse(std::move(files), options, *library);
    const auto extended = vm::with_extensions(library, tree.extensions);
    std::vector<Error> findings;
    for (const auto& finding : lint::examine({tree, *extended, count, options.host_variables})) {
      vm::Error warning = vm::error_from(finding, tree.files);
      warning.is_warning = true;
      findings.push_back(Access::error(std::move(warning)));
    }
    return findings;
  });
}

Program::Program(std::string_view source, std::string_view name)
    : Program(Compiler().compile(source, name)) {}

}  // namespace hawk
