add_executable(on_small_thread EXCLUDE_FROM_ALL on_small_thread.cpp)
target_link_libraries(on_small_thread PRIVATE hawk_settings hawk::hawk)
target_compile_options(on_small_thread PRIVATE -O0)

# Any other build needs more stack or address space than these cases allow.
if(NOT CMAKE_BUILD_TYPE STREQUAL "Release" OR HAWK_SANITIZE OR HAWK_COVERAGE)
  return()
endif()
set_target_properties(on_small_thread PROPERTIES EXCLUDE_FROM_ALL OFF)

function(hawk_limits_test name program cases)
  foreach(jit off always)
    add_test(NAME limits/${name}/jit-${jit}
      COMMAND ${PROJECT_SOURCE_DIR}/tools/run-cases --hawk $<TARGET_FILE:${program}>
              ${CMAKE_CURRENT_SOURCE_DIR}/${cases})
    set_tests_properties(limits/${name}/jit-${jit} PROPERTIES ENVIRONMENT HAWK_JIT=${jit})
  endforeach()
endfunction()

hawk_limits_test(command hawk limits.cases)
hawk_limits_test(library on_small_thread limits.cases)
hawk_limits_test(large-programs hawk large-programs.cases)
