add_executable(hawk abbreviations.cpp clashes.cpp dump_variables.cpp main.cpp option_scanner.cpp
  option_values.cpp options.cpp parser.cpp process.cpp sed_main.cpp sed_options.cpp)
# It links with the components, but cannot see their headers.
target_link_libraries(hawk PRIVATE hawk_user_settings $<LINK_ONLY:hawk_api_sed>)

# Loadable modules call the C API, which nothing else in the command refers to.
option(HAWK_EXPORT_C_API "Give the command the C API, without which no module can be loaded" ON)
if(HAWK_EXPORT_C_API)
  target_sources(hawk PRIVATE $<TARGET_OBJECTS:hawk_c_api>)
  hawk_link_if_possible(hawk LINKER:--export-dynamic-symbol=hawk_*)
  if(NOT hawk_linker_took_all)
    set_target_properties(hawk PROPERTIES ENABLE_EXPORTS ON)
  endif()
endif()
set_target_properties(hawk PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Loading the shared C++ runtime would double the start-up time.
option(HAWK_STATIC_RUNTIME "Link the C++ runtime into the command" ON)
if(NOT HAWK_SANITIZE)
  hawk_link_if_possible(hawk LINKER:--gc-sections)
  if(HAWK_SELF_CONTAINED)
    target_link_options(hawk PRIVATE -static-pie)
  elseif(HAWK_STATIC_RUNTIME)
    hawk_link_if_possible(hawk -static-libstdc++ -static-libgcc)
  endif()
endif()

add_subdirectory(manual)
