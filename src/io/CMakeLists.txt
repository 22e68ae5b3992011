hawk_component(io
  SOURCES codepage.cpp column_names.cpp converted_stream.cpp csv_fields.cpp csv_output.cpp
    csv_records.cpp descriptor.cpp error.cpp field_splitter.cpp field_widths.cpp file_pool.cpp
    host.cpp name_hash.cpp process.cpp quoted_fields.cpp record_reader.cpp replacement.cpp
    socket.cpp stream.cpp stream_table.cpp system_host.cpp table.cpp table_text.cpp
    wait.cpp writer.cpp
  USES simd text regex)
