hawk_component(io
  SOURCES byte_order.cpp codepage.cpp converted_stream.cpp error.cpp host.cpp socket_name.cpp
          stream.cpp writer.cpp
  USES text)
