hawk_unit_test(io
  SOURCES field_splitter_test.cpp record_reader_test.cpp stream_table_test.cpp system_host_test.cpp
    table_test.cpp
  USES streams)
