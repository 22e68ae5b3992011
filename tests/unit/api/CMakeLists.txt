hawk_unit_test(api SOURCES api_test.cpp limits_test.cpp parallel_test.cpp options_test.cpp USES api)

# tests/consumer/run also builds this one under ThreadSanitizer.
add_executable(threads_test threads_test.cpp)
target_link_libraries(threads_test PRIVATE hawk_api)
target_compile_options(threads_test PRIVATE -O0)
add_test(NAME unit/threads COMMAND threads_test)
