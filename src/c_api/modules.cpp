#include "c_api/modules.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <optional>
#include <variant>
#include <vector>

#include "c_api/interpreter.hpp"
#include "c_api/natives.hpp"
#include "hawk-std.h"
#include "ops/fault.hpp"
#include "os/base/linking.hpp"

namespace hawk::api {
namespace {

// A function from each file of the C API. A host that links libhawk.a then has all that a module
// may call, though it calls none of it itself.
template <auto... functions>
void keep_in_link() {
  [[maybe_unused]] void (*volatile const kept[])() = {reinterpret_cast<void (*)()>(functions)...};
}

// A module's file, and the members that have been asked for. They never move.
class LoadedModule {
 public:
  using Member = std::variant<vm::NativeConstant, hawk_fnc_t>;

  LoadedModule(std::string_view name, const std::string& path, hawk_t& interpreter, bool allowed)
      : name_(name), table_{name_, {}}, interpreter_(interpreter), file_(path), allowed_(allowed) {
    if (file_.failure()) fail(*file_.failure());
    const std::string entry = "hawk_mod_" + name_;
    const auto load = reinterpret_cast<hawk_mod_load_t>(file_.symbol(entry));
    if (load == nullptr) fail(path + " has no function " + entry);
    const unsigned serial = interpreter.error.serial();
    if (load(&module_, &interpreter) < 0) {
      fail(interpreter.error.serial() != serial ? interpreter.error.message() : entry + " failed");
    }
    if (module_.query == nullptr) {
      unload();
      fail(entry + " has set no query function");
    }
  }
  LoadedModule(const LoadedModule&) = delete;
  LoadedModule& operator=(const LoadedModule&) = delete;
  ~LoadedModule() { unload(); }

  // Empty, because a module does not list its members.
  [[nodiscard]] const vm::Module& table() const { return table_; }

  const Member* find(std::string_view name) {
    if (const auto known = members_.find(name); known != members_.end()) return &known->second;
    const std::string key(name);
    hawk_mod_sym_t symbol{};
    if (!is_identifier(name) || module_.query(&module_, &interpreter_, key.c_str(), &symbol) < 0) {
      return nullptr;
    }
    if (symbol.type == HAWK_MOD_FNC) {
      try {
        Member& member = members_
                             .try_emplace(key, std::in_place_type<hawk_fnc_t>, name, symbol.u.fnc_,
                                          &module_, &interpreter_)
                             .first->second;
        if (allowed_) std::get<hawk_fnc_t>(member).native.needs = 0;
        return &member;
      } catch (const NumberedError& error) {
        fail(error.what());
      }
    }
    auto& [kept_name, member] = *members_.try_emplace(key).first;
    member.emplace<vm::NativeConstant>(symbol.type == HAWK_MOD_FLT
                                           ? vm::NativeConstant{kept_name, 0, symbol.u.flt_.val}
                                           : vm::NativeConstant{kept_name, symbol.u.int_.val});
    return &member;
  }

 private:
  [[noreturn]] void fail(const std::string& reason) const {
    throw ops::Fault("cannot load the module '" + name_ + "': " + reason);
  }

  void unload() {
    if (module_.unload != nullptr) module_.unload(&module_, &interpreter_);
  }

  std::string name_;
  vm::Module table_;
  hawk_t& interpreter_;
  loader::ModuleFile file_;
  bool allowed_;
  hawk_mod_t module_{};
  std::map<std::string, Member, std::less<>> members_;
};

class LoadingLibrary final : public vm::Library {
 public:
  LoadingLibrary(std::shared_ptr<const vm::Library> built_in, loader::ModuleSearch search,
                 hawk_t* interpreter, ModuleRules rules)
      : built_in_(std::move(built_in)),
        search_(std::move(search)),
        rules_(std::move(rules)),
        interpreter_(interpreter) {}

  [[nodiscard]] std::vector<const vm::Module*> tables(std::string_view module) const override {
    std::vector<const vm::Module*> found = built_in_->tables(module);
    if (found.empty() && !is_denied(module)) {
      const std::lock_guard lock(mutex_);
      if (const LoadedModule* loaded = load(module)) found.push_back(&loaded->table());
    }
    return found;
  }

  [[nodiscard]] std::vector<std::string_view> module_names() const override {
    std::vector<std::string_view> names = built_in_->module_names();
    const std::lock_guard lock(mutex_);
    for (const auto& [name, module] : loaded_) names.emplace_back(name);
    names.insert(names.end(), rules_.allowed.begin(), rules_.allowed.end());
    return names;
  }

  [[nodiscard]] const vm::Native* find_function(std::string_view name) const override {
    if (const vm::Native* native = built_in_->find_function(name)) return native;
    refuse_if_denied(vm::QualifiedName(name).module);
    const auto* function = std::get_if<hawk_fnc_t>(find_loadable(name));
    return function != nullptr && function->exists_with(function->hawk->traits) ? &function->native
                                                                                : nullptr;
  }

  [[nodiscard]] const vm::NativeConstant* find_constant(std::string_view name) const override {
    if (const vm::NativeConstant* constant = built_in_->find_constant(name)) return constant;
    return std::get_if<vm::NativeConstant>(find_loadable(name));
  }

 private:
  [[nodiscard]] bool is_allowed(std::string_view module) const {
    return std::ranges::find(rules_.allowed, module) != rules_.allowed.end();
  }
  [[nodiscard]] bool is_denied(std::string_view module) const {
    return rules_.denied && !is_allowed(module);
  }

  // A name that is no module's may be a mistake, or a namespace of the script's own.
  void refuse_if_denied(std::string_view module) const {
    if (!is_denied(module) || !is_identifier(module) || !built_in_->tables(module).empty() ||
        !loader::find_module(search_, module)) {
      return;
    }
    const std::string name(module);
    throw ops::Fault(ErrorCode::Denied, "the sandbox does not allow the module '" + name + "'",
                     "allow it with --allow-module " + name + ", or in the host's Confinement");
  }

  const LoadedModule::Member* find_loadable(std::string_view name) const {
    const vm::QualifiedName parts(name);
    if (parts.module.empty() || is_denied(parts.module) || !built_in_->tables(parts.module).empty())
      return nullptr;
    const std::lock_guard lock(mutex_);
    LoadedModule* module = load(parts.module);
    return module != nullptr ? module->find(parts.member) : nullptr;
  }

  // Null if there is no such file. A name can come from a script's data, so it must be no path.
  LoadedModule* load(std::string_view name) const {
    if (const auto known = loaded_.find(name); known != loaded_.end()) return &known->second;
    const auto path = is_identifier(name) ? loader::find_module(search_, name) : std::nullopt;
    if (!path) return nullptr;
    keep_in_link<hawk_addgblwithbcstr, hawk_clear, hawk_get_cmgr_by_bcstr, hawk_get_sys_mmgr,
                 hawk_geterrnum, hawk_openstd, hawk_rtx_findfunwithbcstr, hawk_rtx_gethawk,
                 hawk_rtx_getnargs, hawk_rtx_makemapval, hawk_rtx_makevalwithitems,
                 hawk_rtx_refupval, hawk_getmmgr, hawk_get_bcli, hawk_rtx_setrec>();
    os::share_symbols("hawk_rtx_getnargs");
    if (interpreter_ == nullptr) {
      own_interpreter_ = std::make_unique<hawk_t>();
      own_interpreter_->module_search = search_;
      interpreter_ = own_interpreter_.get();
    }
    return &loaded_.try_emplace(std::string(name), name, *path, *interpreter_, is_allowed(name))
                .first->second;
  }

  std::shared_ptr<const vm::Library> built_in_;
  loader::ModuleSearch search_;
  ModuleRules rules_;
  mutable std::mutex mutex_;
  mutable hawk_t* interpreter_;
  mutable std::unique_ptr<hawk_t> own_interpreter_;
  mutable std::map<std::string, LoadedModule, std::less<>> loaded_;
};

}  // namespace

std::shared_ptr<const vm::Library> with_loadable_modules(
    std::shared_ptr<const vm::Library> built_in, loader::ModuleSearch search, hawk_t* interpreter,
    ModuleRules rules) {
  return std::make_shared<LoadingLibrary>(std::move(built_in), std::move(search), interpreter,
                                          std::move(rules));
}

}  // namespace hawk::api

#define HAWK_SYMBOL_FINDERS(kind, code)                                                           \
  int hawk_findmodsym##kind##_noseterr(hawk_t* /*hawk*/, const hawk_mod_##kind##_tab_t* table,    \
                                       hawk_oow_t count, const hawk_ooch_t* name,                 \
                                       hawk_mod_sym_t* sym) {                                     \
    for (const auto& row : std::span(table, count)) {                                             \
      if (std::string_view(row.name) != name) continue;                                           \
      *sym = {code, {.kind##_ = row.info}, row.name};                                             \
      return 0;                                                                                   \
    }                                                                                             \
    return -1;                                                                                    \
  }                                                                                               \
  int hawk_findmodsym##kind(hawk_t* hawk, const hawk_mod_##kind##_tab_t* table, hawk_oow_t count, \
                            const hawk_ooch_t* name, hawk_mod_sym_t* sym) {                       \
    if (hawk_findmodsym##kind##_noseterr(hawk, table, count, name, sym) == 0) return 0;           \
    hawk_seterrbfmt(hawk, nullptr, HAWK_ENOENT, "the module has no member '%s'", name);           \
    return -1;                                                                                    \
  }

HAWK_SYMBOL_FINDERS(fnc, HAWK_MOD_FNC)
HAWK_SYMBOL_FINDERS(int, HAWK_MOD_INT)
HAWK_SYMBOL_FINDERS(flt, HAWK_MOD_FLT)
#undef HAWK_SYMBOL_FINDERS
