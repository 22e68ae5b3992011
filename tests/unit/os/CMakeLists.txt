hawk_unit_test(os SOURCES system_host_test.cpp processors_test.cpp threads_test.cpp USES streams os features)
