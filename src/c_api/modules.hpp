// Loadable modules: the first use of an unknown NAME:: finds libhawk-NAME.so and calls its
// hawk_mod_NAME. The module then talks to the engine through <hawk.h>, so the executable or shared
// library that holds the engine must export the hawk_* symbols.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "loader/module_file.hpp"
#include "vm/native.hpp"

struct hawk_t;  // NOLINT(readability-identifier-naming)

namespace hawk::api {

struct ModuleRules {
  bool denied = false;
  std::vector<std::string> allowed = {};  // whatever is denied, here or to a runtime
};

// `built_in`, followed by the modules that can be loaded. It touches no file until a name needs
// one.
//
// Names are resolved while linking, before there is a Runtime, and loading runs the module's code:
// a sandbox that denies modules must say so in `rules`.
//
// Looking up a name throws ops::Fault if its module's file is there but is denied or broken.
// `interpreter` is what the modules are given; without one, the library makes its own.
std::shared_ptr<const vm::Library> with_loadable_modules(
    std::shared_ptr<const vm::Library> built_in, loader::ModuleSearch search,
    hawk_t* interpreter = nullptr, ModuleRules rules = {});

}  // namespace hawk::api
