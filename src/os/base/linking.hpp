// The files that the running program is made of.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hawk::os {

// Whether the C library is part of the program. It must then load no shared object, not even the C
// library's own converters and name services: those on this machine may be of any other version.
[[nodiscard]] bool is_self_contained();
// Call this before looking up a host or a service.
void prepare_name_lookups();

// Both are empty where the system does not tell.
[[nodiscard]] std::string executable_path();
[[nodiscard]] std::string path_of_code(void* address);

// Where the dynamic linker looks for what this code's file needs: its run path, for one. Empty
// where the system does not tell.
[[nodiscard]] std::vector<std::string> library_search_path();

// If shared objects would not find this symbol, because a plain dlopen() loaded this code's file,
// lets them see all that the file exports.
void share_symbols(const char* sample);

// Whether a shared object with this in its path is loaded. True where the system does not tell.
[[nodiscard]] bool may_have_loaded(std::string_view part);

// Of what dlsym() gave. False where the system does not tell.
[[nodiscard]] bool is_variable(void* address);

}  // namespace hawk::os
