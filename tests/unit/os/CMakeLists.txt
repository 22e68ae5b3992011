hawk_unit_test(os SOURCES processors_test.cpp threads_test.cpp USES os features)
