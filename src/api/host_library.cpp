#include "api/host_library.hpp"

#include <typeinfo>
#include <utility>
#include <vector>

#include "api/engine.hpp"

namespace hawk::api {
namespace {

// An Error goes back to being the engine's, so that it gains a place if it has none.
[[noreturn]] void rethrow_for_engine(const Error& error) {
  if (typeid(error) != typeid(Error)) throw;
  const vm::Error& original = Access::original(error);
  if (original.location) throw vm::Error(original);
  throw ops::Fault(original.code, original.message, original.hint);
}

value::Value call_definition(vm::NativeCall& native_call) {
  Engine& engine = Engine::of(native_call);
  struct Scope {
    std::pmr::forward_list<value::Value>& kept;
    std::pmr::forward_list<value::Value>::iterator outer = kept.begin();
    ~Scope() {
      while (kept.begin() != outer) kept.pop_front();
    }
  } const scope{engine.kept};
  try {
    Call call = Access::call(native_call);
    const auto& definition = *static_cast<const Definition*>(native_call.native.data);
    return engine.import(definition.function(call));
  } catch (const Error& error) {
    rethrow_for_engine(error);
  }
}

class HostLibrary final : public vm::Library {
 public:
  HostLibrary(std::shared_ptr<const vm::Library> rest, Definitions definitions)
      : rest_(std::move(rest)), definitions_(std::move(definitions)) {
    for (const auto& [name, definition] : definitions_) {
      const vm::QualifiedName parts(name);
      Table& table = tables_[parts.module];
      table.natives.push_back({.name = parts.member,
                               .fewest = definition->signature.fewest,
                               .most = definition->signature.most,
                               .function = call_definition,
                               .outputs = definition->signature.outputs,
                               .data = definition.get(),
                               .pure = definition->pure});
      table.module = {parts.module, table.natives};
    }
  }

  [[nodiscard]] std::vector<const vm::Module*> tables(std::string_view module) const override {
    std::vector<const vm::Module*> found = rest_->tables(module);
    if (const auto own = tables_.find(module); own != tables_.end()) {
      found.insert(found.begin(), &own->second.module);
    }
    return found;
  }

  [[nodiscard]] std::vector<std::string_view> module_names() const override {
    std::vector<std::string_view> names = rest_->module_names();
    for (const auto& [name, table] : tables_) {
      if (!name.empty()) names.push_back(name);
    }
    return names;
  }

  [[nodiscard]] const vm::Native* find_function(std::string_view name) const override {
    const vm::QualifiedName parts(name);
    if (const auto own = tables_.find(parts.module); own != tables_.end()) {
      for (const vm::Native& native : own->second.natives) {
        if (native.name == parts.member) return &native;
      }
    }
    return rest_->find_function(name);
  }

  [[nodiscard]] const vm::NativeConstant* find_constant(std::string_view name) const override {
    return rest_->find_constant(name);
  }

 private:
  struct Table {
    std::vector<vm::Native> natives;
    vm::Module module;
  };

  std::shared_ptr<const vm::Library> rest_;
  Definitions definitions_;
  std::map<std::string_view, Table> tables_;
};

}  // namespace

std::shared_ptr<const vm::Library> with_definitions(std::shared_ptr<const vm::Library> rest,
                                                    const Definitions& definitions) {
  if (definitions.empty()) return rest;
  return std::make_shared<HostLibrary>(std::move(rest), definitions);
}

}  // namespace hawk::api
