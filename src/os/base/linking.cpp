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

namespace hawk::os {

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
