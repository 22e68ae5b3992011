#include "loader/module_file.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <algorithm>

#include "os/base/linking.hpp"

namespace hawk::loader {
namespace {

std::string folder_of(std::string_view path) {
  return std::string(path.substr(0, path.rfind('/') + 1));
}

// The prefix may be chosen when installing, so this goes by where the engine is now: in libhawk.so,
// or in an executable.
std::string library_folder(const std::string& executables) {
  const std::string path = os::path_of_code(reinterpret_cast<void*>(&library_folder));
  if (path.starts_with('/') && path.find("/libhawk.so") != std::string::npos)
    return folder_of(path);
  return executables.ends_with("/bin/") ? executables + HAWK_LIBRARIES_FROM_COMMAND : "";
}

}  // namespace

std::vector<std::string> split_folders(std::string_view list) {
  std::vector<std::string> folders;
  while (!list.empty()) {
    const std::size_t size = std::min(list.find(':'), list.size());
    if (size != 0) folders.emplace_back(list.substr(0, size));
    list.remove_prefix(std::min(size + 1, list.size()));
  }
  return folders;
}

std::optional<std::string> find_module(const ModuleSearch& search, std::string_view module) {
  if (os::is_self_contained()) return std::nullopt;
  std::vector<std::string> folders = split_folders(search.folders);
  folders.push_back(folder_of(os::executable_path()));
  folders.push_back(library_folder(folders.back()));
  folders.emplace_back(HAWK_MODULE_FOLDER);
  // Linking libhawk.a leaves its folder in the run path. A relative entry could be anyone's.
  for (std::string& folder : os::library_search_path()) {
    if (folder.starts_with('/')) folders.push_back(std::move(folder));
  }
  for (std::string& path : folders) {
    if (path.empty()) continue;
    if (!path.ends_with('/')) path += '/';
    path.append(search.prefix).append(module).append(search.suffix);
    if (::access(path.c_str(), F_OK) == 0) return path;
  }
  return std::nullopt;
}

bool may_have_modules() { return os::may_have_loaded("/" + ModuleSearch().prefix); }

ModuleFile::ModuleFile(const std::string& path)
    : handle_(::dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL)) {
  if (handle_ == nullptr) failure_ = ::dlerror();
}

ModuleFile::~ModuleFile() {
  if (handle_ != nullptr) ::dlclose(handle_);
}

void* ModuleFile::symbol(const std::string& name) const { return ::dlsym(handle_, name.c_str()); }

}  // namespace hawk::loader
