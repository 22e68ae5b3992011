hawk_unit_test(literal SOURCES awk_literal_test.cpp hawk_literal_test.cpp USES literal)

set(example ${PROJECT_SOURCE_DIR}/examples/literals/literals)
add_executable(literals_example ${example}.cpp)
target_link_libraries(literals_example PRIVATE hawk_literal)
target_compile_options(literals_example PRIVATE -O0)
add_test(NAME examples/literals
  COMMAND bash -o pipefail -c [["$0" | diff - "$1"]] $<TARGET_FILE:literals_example> ${example}.expected)

# These do not depend on how the library is built, so once is enough.
if(NOT HAWK_SANITIZE)
  foreach(compiler g++ clang++-19)
    add_test(NAME literal/${compiler} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-compiler ${compiler})
  endforeach()
endif()
