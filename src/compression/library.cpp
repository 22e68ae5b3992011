#include "compression/library.hpp"

#include <dlfcn.h>

#include <string>

#include "os/base/linking.hpp"

namespace hawk::compression {

Library::Library(const char* name, int version) {
  if (os::is_self_contained()) return;
  const std::string stem = std::string("lib") + name;
  const std::string number = std::to_string(version);
  // Some systems know libbz2 only as 1.0, and the last form is that of macOS.
  for (const std::string& ending :
       {".so." + number, ".so." + number + ".0", "." + number + ".dylib"}) {
    if (handle_ == nullptr) handle_ = ::dlopen((stem + ending).c_str(), RTLD_NOW | RTLD_LOCAL);
  }
}

void* Library::find(const char* function) {
  void* const address = handle_ != nullptr ? ::dlsym(handle_, function) : nullptr;
  complete_ = complete_ && address != nullptr;
  return address;
}

}  // namespace hawk::compression
