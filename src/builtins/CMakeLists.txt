hawk_component(builtins
  SOURCES bits.cpp collector.cpp fawk.cpp hawk.cpp inplace.cpp library.cpp math.cpp
          messages.cpp regexes.cpp sort.cpp str_codes.cpp str_text.cpp stream_attributes.cpp
          streams.cpp strings.cpp types.cpp
  USES vm sys sed extensions)
