#include "vm/extensions.hpp"

#include <utility>

namespace hawk::vm {
namespace {

class ExtendedLibrary final : public Library {
 public:
  ExtendedLibrary(std::shared_ptr<const Library> rest, compiler::ExtensionSet loaded)
      : rest_(std::move(rest)), loaded_(extension_tables(*rest_, loaded)) {}

  [[nodiscard]] std::vector<const Module*> tables(std::string_view module) const override {
    std::vector<const Module*> found = rest_->tables(module);
    if (module.empty()) found.insert(found.end(), loaded_.begin(), loaded_.end());
    return found;
  }

  [[nodiscard]] std::vector<std::string_view> module_names() const override {
    return rest_->module_names();
  }

  [[nodiscard]] const Native* find_function(std::string_view name) const override {
    const Native* native = rest_->find_function(name);
    if (native != nullptr || !QualifiedName(name).module.empty()) return native;
    return Library::find_function(name);
  }

  [[nodiscard]] const NativeConstant* find_constant(std::string_view name) const override {
    return rest_->find_constant(name);
  }

 private:
  std::shared_ptr<const Library> rest_;
  std::vector<const Module*> loaded_;
};

}  // namespace

std::vector<const Module*> extension_tables(const Library& library, compiler::ExtensionSet loaded) {
  std::vector<const Module*> tables;
  for (const compiler::ExtensionInfo& extension : compiler::all_extensions) {
    if (!loaded.has(extension)) continue;
    for (const Module* table : library.tables(extension_mark + std::string(extension.name))) {
      tables.push_back(table);
    }
  }
  return tables;
}

std::shared_ptr<const Library> with_extensions(std::shared_ptr<const Library> library,
                                               compiler::ExtensionSet loaded) {
  if (loaded.bits == 0) return library;
  return std::make_shared<ExtendedLibrary>(std::move(library), loaded);
}

}  // namespace hawk::vm
