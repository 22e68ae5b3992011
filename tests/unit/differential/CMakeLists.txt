add_test(NAME random/awks
  COMMAND ${PROJECT_SOURCE_DIR}/tests/random/compare-awks --hawk ${PROJECT_BINARY_DIR}/hawk)
set_tests_properties(random/awks PROPERTIES SKIP_RETURN_CODE 77)
