# A program of its own would cost one more reading of GoogleTest's headers.
target_sources(os_test PRIVATE stream_table_test.cpp)
