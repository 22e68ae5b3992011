# Each program must print what the .out file beside it holds.
foreach(name fawk first functions push sandbox threads)
  add_executable(example_${name} ${name}.cpp)
  target_link_libraries(example_${name} PRIVATE hawk::hawk hawk_settings)
  target_compile_options(example_${name} PRIVATE -O0)
  add_test(NAME examples/${name}
    COMMAND bash -o pipefail -c "\"$0\" | diff -u \"$1\" -"
            $<TARGET_FILE:example_${name}> ${CMAKE_CURRENT_SOURCE_DIR}/${name}.out)
endforeach()

add_executable(example_replace ../sed/replace.c)
target_link_libraries(example_replace PRIVATE hawk::hawk hawk_settings)
add_test(NAME examples/replace
  COMMAND bash -c [[echo old hat > in && "$0" && grep -x 'new hat' out]]
          $<TARGET_FILE:example_replace>)

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/*.md ${PROJECT_SOURCE_DIR}/docs/*.md)
add_test(NAME examples/excerpts COMMAND ${PROJECT_SOURCE_DIR}/examples/check-excerpts ${pages})
