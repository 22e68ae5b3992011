add_test(NAME includes COMMAND ${PROJECT_SOURCE_DIR}/tools/run-cases --hawk ${PROJECT_BINARY_DIR}/hawk
  ${CMAKE_CURRENT_SOURCE_DIR}/includes.cases)
