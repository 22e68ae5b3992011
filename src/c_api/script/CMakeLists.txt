# Like the stream editor's, this part of the C API is made of the C++ API.
hawk_component(c_api_script SOURCES script.cpp USES api c_api)
