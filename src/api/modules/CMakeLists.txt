# The loader, and the part of the C API that modules call: values, errors, natives and calls.
include(GNUInstallDirs)

hawk_component(modules
  SOURCES calls.cpp containers.cpp context.cpp error_functions.cpp errors.cpp handles.cpp
          interpreter.cpp loader.cpp message_format.cpp natives.cpp trees.cpp values.cpp
  USES vm)
target_link_libraries(hawk_modules PUBLIC ${CMAKE_DL_LIBS})
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR BASE_DIRECTORY ${CMAKE_INSTALL_FULL_BINDIR}
  OUTPUT_VARIABLE libraries_from_command)
set_property(SOURCE loader.cpp PROPERTY COMPILE_DEFINITIONS
  HAWK_MODULE_FOLDER="${CMAKE_INSTALL_FULL_LIBDIR}"
  HAWK_LIBRARIES_FROM_COMMAND="${libraries_from_command}")
