hawk_component(c_api
  SOURCES calls.cpp channel.cpp containers.cpp context.cpp definitions.cpp encodings.cpp
          error_functions.cpp errors.cpp handler_host.cpp handles.cpp interpreter.cpp memory.cpp
          message_format.cpp modules.cpp natives.cpp open.cpp parse.cpp records.cpp
          script_reader.cpp trees.cpp utilities.cpp values.cpp
  USES builtins jit loader)

add_subdirectory(script)
add_subdirectory(sed)
