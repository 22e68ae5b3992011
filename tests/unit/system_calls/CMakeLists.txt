# Writing the counts takes system calls too, which the faults would hit.
if(HAWK_COVERAGE)
  return()
endif()

# The library is loaded before any sanitizer, so it is built without them.
add_library(system_call_faults MODULE faults.cpp)
target_compile_options(system_call_faults PRIVATE -O0 -Wall -Wextra)
target_link_libraries(system_call_faults PRIVATE ${CMAKE_DL_LIBS})
target_link_options(system_call_faults PRIVATE LINKER:--as-needed)

# A sanitized run is ten times as slow, and it is the errors that may leak.
add_test(NAME system_calls
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/sweep --hawk ${PROJECT_BINARY_DIR}/hawk
    --library $<TARGET_FILE:system_call_faults> $<$<BOOL:${HAWK_SANITIZE}>:--brief>
  COMMAND_EXPAND_LISTS)
