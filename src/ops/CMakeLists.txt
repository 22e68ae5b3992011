hawk_component(ops
  SOURCES arithmetic.cpp character_index.cpp compare.cpp convert.cpp elements.cpp format.cpp
          json_values.cpp number_format.cpp regexes.cpp sort.cpp split.cpp strings.cpp
          substitute.cpp
  USES value regex records)
