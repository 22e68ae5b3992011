hawk_unit_test(syntax SOURCES
  compile_time_test.cpp
  error_test.cpp
  every_construct_test.cpp
  grammar_test.cpp
  robustness_test.cpp
  support.cpp)

# The limits test measures the parser's stack frames as a release build has them.
set_source_files_properties(support.cpp PROPERTIES COMPILE_OPTIONS -O2)
