# Finds out what the system has beyond POSIX. Each answer is a macro HAWK_HAVE_NAME, 0 or 1, which
# only this folder sees.

include(CheckCXXSourceCompiles)

option(HAWK_POSIX_ONLY "Use nothing that POSIX lacks, even where the system has it" OFF)

add_library(hawk_features INTERFACE)

# hawk_feature(NAME "header..." STATEMENTS): whether those statements compile and link.
function(hawk_feature name headers statements)
  set(found 0)
  if(NOT HAWK_POSIX_ONLY)
    string(REGEX REPLACE "([^ ]+) ?" "#include <\\1>\n" includes "${headers}")
    check_cxx_source_compiles("${includes}int main() { ${statements}; }" HAWK_HAVE_${name})
    if(HAWK_HAVE_${name})
      set(found 1)
    endif()
  endif()
  target_compile_definitions(hawk_features INTERFACE HAWK_HAVE_${name}=${found})
endfunction()

hawk_feature(AFFINITY "sched.h" "cpu_set_t s; sched_getaffinity(0, 1, &s); CPU_COUNT_S(1, &s)")
hawk_feature(PIPE_SIZE "fcntl.h" "fcntl(0, F_SETPIPE_SZ, 1)")
hawk_feature(PROC "linux/magic.h" "return PROC_SUPER_MAGIC")
