hawk_component(api_sed SOURCES runtime.cpp script.cpp USES api sed)
hawk_component(c_api_sed SOURCES c_api.cpp USES api_sed c_api)
