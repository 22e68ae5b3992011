hawk_unit_test(records
  SOURCES field_splitter_test.cpp record_reader_test.cpp table_test.cpp
  USES records)
