hawk_unit_test(value SOURCES value_test.cpp USES ops)
