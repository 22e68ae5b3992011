// What @load does to a program's library.
//
// A Library has the natives of an extension under a module name that no program can spell, such as
// "@time". Loading lets them be found without a prefix too.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "hawk/compiler/extensions.hpp"
#include "vm/native.hpp"

namespace hawk::vm {

inline constexpr char extension_mark = '@';

std::vector<const Module*> extension_tables(const Library& library, compiler::ExtensionSet loaded);

std::shared_ptr<const Library> with_extensions(std::shared_ptr<const Library> library,
                                               compiler::ExtensionSet loaded);

}  // namespace hawk::vm
