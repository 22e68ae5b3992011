hawk_unit_test(simd SOURCES separators_test.cpp USES simd)
