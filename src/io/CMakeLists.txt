hawk_component(io
  SOURCES descriptor.cpp error.cpp field_splitter.cpp file_pool.cpp host.cpp process.cpp
    quoted_fields.cpp record_reader.cpp stream.cpp stream_table.cpp system_host.cpp writer.cpp
  USES simd text regex)
