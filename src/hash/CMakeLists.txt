hawk_component(hash SOURCES hash.cpp USES os_base)
