add_test(NAME random/tiers
  COMMAND ${PROJECT_SOURCE_DIR}/tests/random/compare-tiers --hawk ${PROJECT_BINARY_DIR}/hawk)

if(TARGET hawk_asmjit)
  add_test(NAME jit/pages COMMAND ${PROJECT_SOURCE_DIR}/tools/run-cases
    --hawk ${PROJECT_BINARY_DIR}/hawk ${CMAKE_CURRENT_SOURCE_DIR}/jit.cases)
endif()
