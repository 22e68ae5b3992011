foreach(folder modules c literal)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()

hawk_component(api
  SOURCES call.cpp compiler.cpp console.cpp engine.cpp error.cpp host_library.cpp program.cpp
          runtime.cpp sandbox.cpp sources.cpp value.cpp watchdog.cpp
  USES builtins jit)
set_source_files_properties(program.cpp PROPERTIES COMPILE_DEFINITIONS
  HAWK_VERSION="${PROJECT_VERSION}")

add_subdirectory(sed)
