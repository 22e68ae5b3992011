# Each program must print what the .out file beside it holds.
foreach(name fawk functions push sandbox threads)
  add_executable(example_${name} ${name}.cpp)
  target_link_libraries(example_${name} PRIVATE hawk::hawk hawk_settings)
  target_compile_options(example_${name} PRIVATE -O0)
  add_test(NAME examples/${name}
    COMMAND bash -o pipefail -c "\"$0\" | diff -u \"$1\" -"
            $<TARGET_FILE:example_${name}> ${CMAKE_CURRENT_SOURCE_DIR}/${name}.out)
endforeach()
