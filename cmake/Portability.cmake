# The switches for other systems, and the one way to use a flag that only some linkers have. What the
# C library has is found out in src/os/base/Features.cmake.

include(CheckCXXSourceCompiles)
include(CheckLinkerFlag)

option(HAWK_POSIX_ONLY "Use nothing that POSIX lacks, even where the system has it" OFF)
option(HAWK_SELF_CONTAINED "Link even the C library into the command" OFF)

# hawk_link_if_possible(TARGET FLAG...) gives the target those of the flags that the linker takes,
# and sets `hawk_linker_took_all`.
function(hawk_link_if_possible target)
  set(hawk_linker_took_all TRUE PARENT_SCOPE)
  foreach(flag IN LISTS ARGN)
    string(REGEX REPLACE "=.*" "" name ${flag})
    string(MAKE_C_IDENTIFIER HAWK_TAKES_${name} taken)
    if(NOT HAWK_POSIX_ONLY)
      check_linker_flag(CXX ${flag} ${taken})
    endif()
    if(${taken} AND NOT HAWK_POSIX_ONLY)
      target_link_options(${target} PRIVATE ${flag})
    else()
      set(hawk_linker_took_all FALSE PARENT_SCOPE)
    endif()
  endforeach()
endfunction()
