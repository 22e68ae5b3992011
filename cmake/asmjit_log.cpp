// Stands for stderr in libhawk.so's copy of asmjit: see Libraries.cmake.
#include <cstdio>

extern "C" {
std::FILE* asmjit_log = stderr;
}
