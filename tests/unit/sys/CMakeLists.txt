hawk_unit_test(sys SOURCES sys_test.cpp USES builtins sys)
target_compile_definitions(sys_test PRIVATE
  HAWK_CAPABILITY_LIST="${CMAKE_CURRENT_SOURCE_DIR}/capabilities.txt")
