add_subdirectory(modules)

hawk_component(api
  SOURCES call.cpp compiler.cpp console.cpp engine.cpp error.cpp host_library.cpp program.cpp
          runtime.cpp sandbox.cpp sources.cpp value.cpp watchdog.cpp
  USES builtins jit lint modules)
set_source_files_properties(program.cpp PROPERTIES COMPILE_DEFINITIONS
  HAWK_VERSION="${PROJECT_VERSION}")

add_subdirectory(c)
add_subdirectory(literal)
add_subdirectory(sed)
