include(CMakeDependentOption)
cmake_dependent_option(HAWK_JIT "Compile hot code to x86-64 machine code, with asmjit" ON
  "CMAKE_SYSTEM_PROCESSOR MATCHES x86_64|AMD64" OFF)

# hawk_asmjit exists only if there is to be a JIT.
if(HAWK_JIT)
  find_path(HAWK_ASMJIT_HEADERS asmjit/x86.h)
  find_library(HAWK_ASMJIT_LIBRARY NAMES libasmjit.a asmjit)
  if(HAWK_ASMJIT_HEADERS AND HAWK_ASMJIT_LIBRARY)
    if(HAWK_ASMJIT_LIBRARY MATCHES "\\.a$")
      set(linkage -DASMJIT_STATIC)
    endif()
    # Not cached, so that installing another version is noticed.
    try_compile(asmjit_fits SOURCES ${PROJECT_SOURCE_DIR}/cmake/asmjit_probe.cpp NO_CACHE
      CMAKE_FLAGS -DINCLUDE_DIRECTORIES=${HAWK_ASMJIT_HEADERS}
      COMPILE_DEFINITIONS ${linkage} LINK_LIBRARIES ${HAWK_ASMJIT_LIBRARY})
    if(asmjit_fits)
      add_library(hawk_asmjit INTERFACE)
      target_include_directories(hawk_asmjit SYSTEM INTERFACE ${HAWK_ASMJIT_HEADERS})
      target_compile_definitions(hawk_asmjit INTERFACE ${linkage})
    else()
      message(NOTICE "Building without the JIT, so hawk will be slower: ${HAWK_ASMJIT_LIBRARY} "
        "lacks the API that it needs, which is that of asmjit 1.9 to 1.16")
    endif()
  else()
    message(NOTICE "Building without the JIT, so hawk will be slower: asmjit was not found")
  endif()
endif()

if(NOT TARGET hawk_asmjit)
  hawk_component(jit SOURCES absent.cpp USES vm)
  return()
endif()

hawk_component(jit
  SOURCES code_block.cpp epilogue.cpp exits.cpp flow.cpp gate.cpp helpers.cpp inputs.cpp jit.cpp
          layout.cpp registers.cpp releases.cpp spelling.cpp translator.cpp
          quick/calls.cpp quick/conditions.cpp quick/elements.cpp quick/fields.cpp quick/moves.cpp
          quick/numbers.cpp quick/searches.cpp quick/strings.cpp quick/values.cpp
  USES vm)
target_link_libraries(hawk_jit PRIVATE hawk_asmjit ${HAWK_ASMJIT_LIBRARY})
target_compile_options(hawk_jit PRIVATE -fno-math-errno)
