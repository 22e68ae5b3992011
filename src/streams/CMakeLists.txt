hawk_component(streams
  SOURCES edit.cpp file_pool.cpp stream_table.cpp
  USES compression os records)
