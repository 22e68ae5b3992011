hawk_component(text
  SOURCES digits.cpp format.cpp format_number.cpp format_string.cpp locale.cpp number.cpp
          quoted.cpp search.cpp unicode.cpp)
