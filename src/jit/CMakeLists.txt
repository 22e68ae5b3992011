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
  SOURCES calls.cpp code_block.cpp concat.cpp data.cpp gate.cpp jit.cpp layout.cpp numbers.cpp
          operands.cpp spelling.cpp translator.cpp
  USES vm)
target_link_libraries(hawk_jit PRIVATE ${HAWK_ASMJIT_LIBRARY})
target_compile_definitions(hawk_jit PRIVATE ASMJIT_STATIC)
target_compile_options(hawk_jit PRIVATE -fno-math-errno)
