add_test(NAME manual COMMAND ${PROJECT_SOURCE_DIR}/tools/run-cases --hawk ${PROJECT_BINARY_DIR}/hawk
  ${CMAKE_CURRENT_SOURCE_DIR}/manual.cases)
set_tests_properties(manual PROPERTIES ENVIRONMENT MANUAL=${PROJECT_BINARY_DIR}/cli/manual)
