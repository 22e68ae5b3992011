include(CMakeDependentOption)
cmake_dependent_option(HAWK_JIT "Compile hot code to x86-64 machine code, with asmjit" ON
  "CMAKE_SYSTEM_PROCESSOR MATCHES x86_64|AMD64" OFF)

if(HAWK_JIT)
  find_library(HAWK_ASMJIT_LIBRARY libasmjit.a)
  if(NOT HAWK_ASMJIT_LIBRARY)
    message(STATUS "asmjit was not found: building without the JIT")
  endif()
endif()

if(NOT HAWK_JIT OR NOT HAWK_ASMJIT_LIBRARY)
  hawk_component(jit SOURCES absent.cpp USES vm)
  return()
endif()

hawk_component(jit
  SOURCES code_block.cpp epilogue.cpp exits.cpp flow.cpp gate.cpp inputs.cpp jit.cpp layout.cpp
          registers.cpp spelling.cpp translator.cpp
          quick/calls.cpp quick/conditions.cpp quick/elements.cpp quick/fields.cpp quick/moves.cpp
          quick/numbers.cpp quick/strings.cpp
  USES vm)
target_link_libraries(hawk_jit PRIVATE ${HAWK_ASMJIT_LIBRARY})
target_compile_definitions(hawk_jit PRIVATE ASMJIT_STATIC)
target_compile_options(hawk_jit PRIVATE -fno-math-errno)
