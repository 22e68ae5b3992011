# The loader, and the part of the C API that modules call: values, errors, natives and calls.
include(GNUInstallDirs)

hawk_component(modules
  SOURCES calls.cpp containers.cpp context.cpp error_functions.cpp errors.cpp handles.cpp
          interpreter.cpp loader.cpp message_format.cpp natives.cpp values.cpp
  USES vm)
target_link_libraries(hawk_modules PUBLIC ${CMAKE_DL_LIBS})
set_source_files_properties(loader.cpp PROPERTIES
  COMPILE_DEFINITIONS HAWK_MODULE_FOLDER="${CMAKE_INSTALL_FULL_LIBDIR}")
