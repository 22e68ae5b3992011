hawk_component(hash SOURCES hash.cpp)
