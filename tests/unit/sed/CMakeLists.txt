hawk_unit_test(sed SOURCES api_test.cpp c_api_test.cpp USES c_api_sed)

set(examples ${PROJECT_SOURCE_DIR}/examples/sed)
add_executable(example_sed ${examples}/edit.cpp)
target_link_libraries(example_sed PRIVATE hawk::hawk hawk_settings)
target_compile_options(example_sed PRIVATE -O0)
add_test(NAME examples/sed
  COMMAND bash -o pipefail -c "\"$0\" | diff -u \"$1\" -" $<TARGET_FILE:example_sed> ${examples}/edit.out)
