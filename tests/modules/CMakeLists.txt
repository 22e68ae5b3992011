# The mysql:: cases need a server. The other modules' are in tests/cases.
set(with_mariadb ${CMAKE_CURRENT_SOURCE_DIR}/with-mariadb)
set(run_cases ${PROJECT_SOURCE_DIR}/tools/run-cases --hawk ${PROJECT_BINARY_DIR}/hawk)
add_test(NAME modules/mysql COMMAND ${with_mariadb} --tls ${run_cases} mysql.cases mysql-lost.cases)
add_test(NAME modules/mysql-plain
  COMMAND ${with_mariadb} ${run_cases} mysql-plain.cases mysql-lost.cases)
set_tests_properties(modules/mysql modules/mysql-plain PROPERTIES SKIP_RETURN_CODE 77
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
