set(examples ${PROJECT_SOURCE_DIR}/examples)

add_library(hawk-tally MODULE ${examples}/module/tally.c)
add_library(hawk-probe MODULE probe_module.c)
add_executable(example_usage ${examples}/c/usage.c)
add_executable(example_shout ${examples}/c/shout.cpp)

# The oldest standards that the headers promise.
set_target_properties(hawk-tally hawk-probe example_usage PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_compile_options(example_shout PRIVATE -std=c++11)
foreach(target hawk-tally hawk-probe example_usage example_shout)
  target_link_libraries(${target} PRIVATE hawk_settings)
  target_compile_options(${target} PRIVATE -O0 -Wpedantic)
endforeach()

foreach(name usage shout)
  target_link_libraries(example_${name} PRIVATE hawk::hawk)
  add_test(NAME examples/${name}
    COMMAND bash -o pipefail -c "\"$0\" | diff -u \"$1\" -"
            $<TARGET_FILE:example_${name}> ${examples}/c/${name}.out)
endforeach()

# Python cannot load a library that needs a sanitizer's runtime.
if(HAWK_MODULES AND NOT HAWK_SANITIZE)
  add_test(NAME examples/filter
    COMMAND bash -o pipefail -c "python3 \"$0.py\" | diff -u \"$0.out\" -" ${examples}/c/filter)
  set_tests_properties(examples/filter PROPERTIES ENVIRONMENT LD_LIBRARY_PATH=${PROJECT_BINARY_DIR})
endif()

# The modules are built beside this program, where the loader finds them.
hawk_unit_test(c_api SOURCES c_api_test.cpp classes_test.cpp script_test.cpp USES shared)
add_dependencies(c_api_test hawk-tally hawk-probe)
target_compile_definitions(c_api_test PRIVATE PROBE_FILE="$<TARGET_FILE:hawk-probe>")
