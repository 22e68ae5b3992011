#include "loader/module_file.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>

namespace hawk::loader {
namespace {

std::string folder_of(std::string_view path) {
  return std::string(path.substr(0, path.rfind('/') + 1));
}

std::string executable_folder() {
  std::array<char, PATH_MAX> path{};
  const ssize_t size = ::readlink("/proc/self/exe", path.data(), path.size());
  return folder_of(std::string_view(path.data(), std::max<ssize_t>(size, 0)));
}

// The prefix may be chosen when installing, so this goes by where the engine is now: in libhawk.so,
// or in an executable.
std::string library_folder(const std::string& executables) {
  Dl_info engine{};
  if (::dladdr(reinterpret_cast<void*>(&library_folder), &engine) != 0) {
    const std::string_view path = engine.dli_fname;
    if (path.starts_with('/') && path.find("/libhawk.so") != std::string_view::npos) {
      return folder_of(path);
    }
  }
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
  std::vector<std::string> folders = split_folders(search.folders);
  folders.push_back(executable_folder());
  folders.push_back(library_folder(folders.back()));
  folders.emplace_back(HAWK_MODULE_FOLDER);
  for (std::string& path : folders) {
    if (path.empty()) continue;
    if (!path.ends_with('/')) path += '/';
    path.append(search.prefix).append(module).append(search.suffix);
    if (::access(path.c_str(), F_OK) == 0) return path;
  }
  return std::nullopt;
}

ModuleFile::ModuleFile(const std::string& path)
    : handle_(::dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL)) {
  if (handle_ == nullptr) failure_ = ::dlerror();
}

ModuleFile::~ModuleFile() {
  if (handle_ != nullptr) ::dlclose(handle_);
}

void* ModuleFile::symbol(const std::string& name) const { return ::dlsym(handle_, name.c_str()); }

}  // namespace hawk::loader
