find_package(GTest REQUIRED)

file(GLOB unit_lists CONFIGURE_DEPENDS unit/*/CMakeLists.txt)
foreach(list IN LISTS unit_lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()

# Each file of shell-level cases is one test for each way to execute; tools/run-cases describes the
# format.
set(run_cases ${PROJECT_SOURCE_DIR}/tools/run-cases --hawk ${PROJECT_BINARY_DIR}/hawk)
file(GLOB case_files CONFIGURE_DEPENDS cases/*.cases)
set(jit-off HAWK_JIT=off)
set(jit-always HAWK_JIT=always)
set(three-threads HAWK_JIT=always HAWK_THREADS=3 HAWK_CHUNK_BYTES=3)
foreach(file IN LISTS case_files)
  cmake_path(GET file STEM name)
  # The sanitizers are slow, so they are spared the ways that differ least.
  if(NOT HAWK_SANITIZE)
    set(ways jit-off jit-always three-threads)
  elseif(name MATCHES "^(posix-.*|hawk-language|csv|tables|json-records|streams|io-faults)$")
    set(ways jit-off three-threads)
  else()
    set(ways three-threads)
  endif()
  foreach(way IN LISTS ways)
    add_test(NAME cases/${name}/${way} COMMAND ${run_cases} ${file})
    set_tests_properties(cases/${name}/${way} PROPERTIES ENVIRONMENT "${${way}}")
  endforeach()
endforeach()

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/*.md ${PROJECT_SOURCE_DIR}/docs/*.md)
add_test(NAME docs COMMAND ${run_cases} ${pages})

if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_test(NAME posix COMMAND ${PROJECT_SOURCE_DIR}/tools/check-posix ${PROJECT_BINARY_DIR})
endif()

if(HAWK_INSTALL AND NOT HAWK_SANITIZE AND NOT HAWK_COVERAGE)
  foreach(way installed package fetched)
    add_test(NAME consumer/${way}
      COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/consumer/run ${way} ${PROJECT_BINARY_DIR})
    set_tests_properties(consumer/${way} PROPERTIES ENVIRONMENT CXX=${CMAKE_CXX_COMPILER})
  endforeach()
  # Both write the build's install manifest.
  set_tests_properties(consumer/installed consumer/package PROPERTIES RESOURCE_LOCK install)
  set_tests_properties(consumer/fetched PROPERTIES COST 1000)
endif()
