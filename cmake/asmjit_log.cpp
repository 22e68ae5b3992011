// Stands for stderr in the libraries' copy of asmjit: see Libraries.cmake.
#include <cstdio>

extern "C" {
std::FILE* asmjit_log = stderr;
}
