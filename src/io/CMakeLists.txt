hawk_component(io
  SOURCES byte_order.cpp codepage.cpp column_names.cpp converted_stream.cpp csv_fields.cpp
    csv_output.cpp csv_records.cpp descriptor.cpp edit.cpp error.cpp field_splitter.cpp
    field_widths.cpp file_facts.cpp file_pool.cpp host.cpp name_hash.cpp process.cpp
    quoted_fields.cpp record_reader.cpp replacement.cpp socket.cpp socket_name.cpp stream.cpp
    stream_table.cpp system_host.cpp table.cpp table_text.cpp terminal.cpp wait.cpp writer.cpp
  USES simd text regex)
