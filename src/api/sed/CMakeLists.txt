hawk_component(api_sed SOURCES runtime.cpp script.cpp USES api sed)
