hawk_component(io
  SOURCES codepage.cpp converted_stream.cpp descriptor.cpp error.cpp field_splitter.cpp
    file_pool.cpp host.cpp process.cpp quoted_fields.cpp record_reader.cpp replacement.cpp
    socket.cpp stream.cpp stream_table.cpp system_host.cpp wait.cpp writer.cpp
  USES simd text regex)
