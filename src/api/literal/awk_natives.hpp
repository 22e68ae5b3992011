// The rules of the "..."_awk language that AWK does not have, as the natives of the module `awk`.
#pragma once

#include <memory>

#include "vm/native.hpp"

namespace hawk::api {

std::shared_ptr<const vm::Library> awk_literal_library();

}  // namespace hawk::api
