hawk_component(records
  SOURCES column_names.cpp csv_fields.cpp csv_output.cpp csv_records.cpp field_splitter.cpp
          field_widths.cpp quoted_fields.cpp record_reader.cpp table.cpp table_text.cpp
  USES hash io regex simd)
