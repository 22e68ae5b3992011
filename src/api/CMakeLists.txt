hawk_component(api
  SOURCES call.cpp command.cpp compiler.cpp console.cpp engine.cpp error.cpp host_library.cpp
          meter.cpp program.cpp runtime.cpp sandbox.cpp seam.cpp value.cpp watchdog.cpp
  USES builtins c_api jit lint loader parallel profile)
set_source_files_properties(program.cpp PROPERTIES COMPILE_DEFINITIONS
  HAWK_VERSION="${PROJECT_VERSION}")

add_subdirectory(literal)
add_subdirectory(sed)
