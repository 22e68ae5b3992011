#include "os/base/linking.hpp"

#include <dlfcn.h>
#include <unistd.h>
#if HAWK_HAVE_DL_ITERATE_PHDR || HAWK_HAVE_DLADDR1
#include <link.h>
#endif
#if defined HAWK_SELF_CONTAINED && defined __GLIBC__
#include <nss.h>
#endif

#include <array>
#include <climits>
#include <memory>

namespace hawk::os {
namespace {

struct CloseFile {
  void operator()(void* file) const { ::dlclose(file); }
};
using LoadedFile = std::unique_ptr<void, CloseFile>;

// Null if this code is in the executable.
LoadedFile reopen_own_file(int flags) {
#ifdef RTLD_NOLOAD
  flags |= RTLD_NOLOAD;
#endif
  const std::string path = path_of_code(reinterpret_cast<void*>(&reopen_own_file));
  return LoadedFile(path.empty() ? nullptr : ::dlopen(path.c_str(), RTLD_LAZY | flags));
}

}  // namespace

bool is_self_contained() {
#ifdef HAWK_SELF_CONTAINED
  return true;
#else
  return false;
#endif
}

void prepare_name_lookups() {
#if defined HAWK_SELF_CONTAINED && defined __GLIBC__
  // These services are built into glibc.
  [[maybe_unused]] static const int once = ::__nss_configure_lookup("hosts", "files dns") +
                                           ::__nss_configure_lookup("services", "files");
#endif
}

std::string executable_path() {
#if HAWK_HAVE_PROC
  std::array<char, PATH_MAX> path{};
  const ssize_t size = ::readlink("/proc/self/exe", path.data(), path.size());
  if (size > 0) return {path.data(), static_cast<std::size_t>(size)};
#endif
  return {};
}

std::string path_of_code([[maybe_unused]] void* address) {
#if HAWK_HAVE_DLADDR
  if (Dl_info place{}; ::dladdr(address, &place) != 0) return place.dli_fname;
#endif
  return {};
}

std::vector<std::string> library_search_path() {
  std::vector<std::string> folders;
#if HAWK_HAVE_DLINFO
  LoadedFile file = reopen_own_file(0);
  if (!file) file.reset(::dlopen(nullptr, RTLD_LAZY));
  Dl_serinfo sizes{};
  if (!file || ::dlinfo(file.get(), RTLD_DI_SERINFOSIZE, &sizes) != 0) return folders;
  std::vector<Dl_serinfo> room(sizes.dls_size / sizeof sizes + 1, sizes);
  if (::dlinfo(file.get(), RTLD_DI_SERINFO, room.data()) != 0) return folders;
  const Dl_serpath* const paths = room[0].dls_serpath;
  for (unsigned index = 0; index < sizes.dls_cnt; ++index) {
    folders.emplace_back(paths[index].dls_name);
  }
#endif
  return folders;
}

void share_symbols(const char* sample) {
  const LoadedFile program(::dlopen(nullptr, RTLD_LAZY));
  if (program && ::dlsym(program.get(), sample) == nullptr) reopen_own_file(RTLD_GLOBAL);
}

bool may_have_loaded([[maybe_unused]] std::string_view part) {
#if HAWK_HAVE_DL_ITERATE_PHDR
  const auto has_part = [](dl_phdr_info* file, std::size_t /*size*/, void* wanted) -> int {
    return std::string_view(file->dlpi_name).find(*static_cast<std::string_view*>(wanted)) !=
           std::string_view::npos;
  };
  return ::dl_iterate_phdr(has_part, &part) != 0;
#else
  return true;
#endif
}

bool is_variable([[maybe_unused]] void* address) {
#if HAWK_HAVE_DLADDR1
  Dl_info place{};
  void* entry = nullptr;
  // What lies in no file is a thread's variable.
  if (::dladdr1(address, &place, &entry, RTLD_DL_SYMENT) == 0) return true;
  return entry != nullptr && ELF64_ST_TYPE(static_cast<ElfW(Sym)*>(entry)->st_info) == STT_OBJECT;
#else
  return false;
#endif
}

}  // namespace hawk::os
