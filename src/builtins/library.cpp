#include "builtins/library.hpp"

#include <span>
#include <vector>

#include "builtins/tables.hpp"
#include "extensions/extensions.hpp"
#include "sed/module.hpp"
#include "sys/sys.hpp"
#include "vm/extensions.hpp"

namespace hawk::builtins {
namespace {

constexpr const Module* posix_tables[] = {&string_functions, &posix_regexes, &posix_math,
                                          &stream_functions};

constexpr const Module* hawk_tables[] = {
    &string_functions,  &posix_regexes,      &posix_math,        &stream_functions,
    &more_regexes,      &more_math,          &bit_functions,     &sort_functions,
    &type_functions,    &hawk_module,        &hawk_collector,    &hawk_encodings,
    &math_module,       &math_posix_aliases, &math_more_aliases, &str_aliases,
    &str_regexes,       &str_text,           &str_codes,         &stream_attribute_functions,
    &sed::module_table, &inplace_module,     &message_functions,
};

constexpr const Module* fawk_tables[] = {&fawk_functions};

class StandardLibrary final : public vm::Library {
 public:
  using Tables = std::span<const Module* const>;

  explicit StandardLibrary(Tables tables, Tables more = {}, Tables loadable = {})
      : tables_(tables.begin(), tables.end()) {
    tables_.insert(tables_.end(), more.begin(), more.end());
    tables_.insert(tables_.end(), loadable.begin(), loadable.end());
  }

  [[nodiscard]] std::vector<const Module*> tables(std::string_view module) const override {
    std::vector<const Module*> found;
    for (const Module* table : tables_) {
      if (table->name == module) found.push_back(table);
    }
    return found;
  }

  [[nodiscard]] std::vector<std::string_view> module_names() const override {
    std::vector<std::string_view> names;
    for (const Module* table : tables_) {
      if (table->name.starts_with(vm::extension_mark)) continue;
      if (!table->name.empty() && (names.empty() || names.back() != table->name)) {
        names.push_back(table->name);
      }
    }
    return names;
  }

 private:
  std::vector<const Module*> tables_;
};

}  // namespace

std::shared_ptr<const vm::Library> standard_library(compiler::Dialect dialect) {
  switch (dialect) {
    case compiler::Dialect::Posix: return std::make_shared<StandardLibrary>(posix_tables);
    case compiler::Dialect::Fawk: return std::make_shared<StandardLibrary>(fawk_tables);
    default:
      return std::make_shared<StandardLibrary>(hawk_tables, sys::tables(), extensions::tables());
  }
}

}  // namespace hawk::builtins
