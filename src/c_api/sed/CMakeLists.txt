# Unlike the rest of the C API, this is made of the C++ API.
hawk_component(c_api_sed SOURCES stream_editor.cpp USES api_sed c_api)
