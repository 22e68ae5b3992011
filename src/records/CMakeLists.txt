hawk_component(records
  SOURCES column_names.cpp csv_fields.cpp csv_output.cpp csv_records.cpp field_splitter.cpp
          field_widths.cpp json_input.cpp json_records.cpp quoted_fields.cpp record_reader.cpp
          table.cpp table_text.cpp
  USES hash io json regex simd)
