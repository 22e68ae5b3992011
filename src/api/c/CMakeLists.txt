# The part of the C API that only embedders call: parsing, opening contexts, running, custom I/O.
hawk_component(c_api
  SOURCES channel.cpp encodings.cpp handler_host.cpp open.cpp parse.cpp script_reader.cpp
  USES api modules)
