hawk_component(literal SOURCES awk_natives.cpp link_image.cpp USES api)
