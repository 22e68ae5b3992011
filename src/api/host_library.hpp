// The functions that a host defines, as natives in front of another Library.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "api/access.hpp"
#include "vm/native.hpp"

namespace hawk::api {

struct Definition {
  Signature signature;
  NativeFunction function;
  bool pure = false;
};

using Definitions = std::map<std::string, std::shared_ptr<const Definition>, std::less<>>;

std::shared_ptr<const vm::Library> with_definitions(std::shared_ptr<const vm::Library> rest,
                                                    const Definitions& definitions);

}  // namespace hawk::api
