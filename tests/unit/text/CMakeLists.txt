hawk_unit_test(text SOURCES characters_test.cpp format_test.cpp number_test.cpp USES text)
