add_executable(allocation_test c_api.cpp cpp_api.cpp faults.cpp programs.cpp sweep.cpp)
target_link_libraries(allocation_test PRIVATE hawk_c_api hawk_c_api_sed)
target_include_directories(allocation_test PRIVATE ${PROJECT_SOURCE_DIR}/tests/unit)
target_compile_options(allocation_test PRIVATE -O0)
set_target_properties(allocation_test PROPERTIES UNITY_BUILD ${HAWK_UNITY})

# See faults.cpp.
foreach(function malloc calloc realloc free mmap munmap iconv_open)
  target_link_options(allocation_test PRIVATE LINKER:--wrap=${function})
endforeach()

# Loadable modules call the C API. The loader looks for them in the executable's folder.
target_sources(allocation_test PRIVATE $<TARGET_OBJECTS:hawk_c_api>)
target_link_options(allocation_test PRIVATE LINKER:--export-dynamic-symbol=hawk_*)
set_target_properties(allocation_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_library(hawk-tally-for-faults MODULE ${PROJECT_SOURCE_DIR}/examples/module/tally.c)
target_link_libraries(hawk-tally-for-faults PRIVATE hawk_settings)
set_target_properties(hawk-tally-for-faults PROPERTIES OUTPUT_NAME hawk-tally)
add_dependencies(allocation_test hawk-tally-for-faults)

set(built_modules tally)
foreach(module ffi json sqlite)
  if(TARGET hawk-${module})
    string(APPEND built_modules " ${module}")
    add_dependencies(allocation_test hawk-${module})
  endif()
endforeach()
target_compile_definitions(allocation_test PRIVATE
  PROGRAMS_FILE="${CMAKE_CURRENT_SOURCE_DIR}/programs.txt"
  MODULE_FOLDER="${CMAKE_CURRENT_BINARY_DIR}" BUILT_MODULES="${built_modules}")

add_test(NAME unit/allocation COMMAND allocation_test)
