hawk_component(text SOURCES unicode.cpp)
