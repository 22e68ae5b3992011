hawk_component(c_api
  SOURCES calls.cpp channel.cpp containers.cpp context.cpp definitions.cpp encodings.cpp
          error_functions.cpp errors.cpp handler_host.cpp handles.cpp interpreter.cpp
          message_format.cpp modules.cpp natives.cpp open.cpp parse.cpp script_reader.cpp trees.cpp
          values.cpp
  USES builtins jit loader)

add_subdirectory(sed)
