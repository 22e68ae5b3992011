# The mysql:: cases need a server. The other modules' are in tests/cases.
add_test(NAME modules/mysql
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/with-mariadb
          ${PROJECT_SOURCE_DIR}/tools/run-cases --hawk ${PROJECT_BINARY_DIR}/hawk
          mysql.cases mysql-lost.cases
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(modules/mysql PROPERTIES SKIP_RETURN_CODE 77)
