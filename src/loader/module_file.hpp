// Finds the shared object of a loadable module, and opens it. What is then said to the module is
// part of the C API: see c_api/modules.hpp.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hawk::loader {

struct ModuleSearch {
  // Separated by colons. After these come the executable's folder, the install folders and those of
  // the dynamic linker.
  std::string folders;
  std::string prefix = "libhawk-";
  std::string suffix = ".so";
};

// The folders of a list that colons separate.
std::vector<std::string> split_folders(std::string_view list);

// The path of the module's file. `module` must be a mere name.
std::optional<std::string> find_module(const ModuleSearch& search, std::string_view module);

// False if the process is known to have loaded no file with the usual prefix.
bool may_have_modules();

class ModuleFile {
 public:
  // Runs the file's initialisers.
  explicit ModuleFile(const std::string& path);
  ModuleFile(const ModuleFile&) = delete;
  ModuleFile& operator=(const ModuleFile&) = delete;
  ~ModuleFile();

  // Why it could not be opened, if so.
  [[nodiscard]] const std::optional<std::string>& failure() const { return failure_; }
  // Null if the open file has no such symbol.
  [[nodiscard]] void* symbol(const std::string& name) const;

 private:
  void* handle_;
  std::optional<std::string> failure_;
};

}  // namespace hawk::loader
