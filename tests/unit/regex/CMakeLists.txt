hawk_unit_test(regex SOURCES regex_test.cpp sed_syntax_test.cpp property_test.cpp USES regex)
