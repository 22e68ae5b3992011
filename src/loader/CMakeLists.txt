include(GNUInstallDirs)

hawk_component(loader SOURCES meter.cpp module_file.cpp sources.cpp USES ops os)
target_link_libraries(hawk_loader PUBLIC ${CMAKE_DL_LIBS})
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR BASE_DIRECTORY ${CMAKE_INSTALL_FULL_BINDIR}
  OUTPUT_VARIABLE libraries_from_command)
set_property(SOURCE module_file.cpp PROPERTY COMPILE_DEFINITIONS
  HAWK_MODULE_FOLDER="${CMAKE_INSTALL_FULL_LIBDIR}"
  HAWK_LIBRARIES_FROM_COMMAND="${libraries_from_command}")
