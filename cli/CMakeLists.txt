add_executable(hawk abbreviations.cpp clashes.cpp dump_variables.cpp main.cpp option_values.cpp
  options.cpp parser.cpp process.cpp sed_main.cpp sed_options.cpp)
# It links with the components, but cannot see their headers.
target_link_libraries(hawk PRIVATE hawk_user_settings $<LINK_ONLY:hawk_api_sed>)

# Loadable modules call the C API, which nothing else in the command refers to.
option(HAWK_EXPORT_C_API "Give the command the C API, without which no module can be loaded" ON)
if(HAWK_EXPORT_C_API)
  target_sources(hawk PRIVATE $<TARGET_OBJECTS:hawk_c_api>)
  target_link_options(hawk PRIVATE LINKER:--export-dynamic-symbol=hawk_*)
endif()
set_target_properties(hawk PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Loading the shared C++ runtime would double the start-up time.
option(HAWK_STATIC_RUNTIME "Link the C++ runtime into the command" ON)
if(NOT HAWK_SANITIZE)
  target_link_options(hawk PRIVATE LINKER:--gc-sections
    "$<$<BOOL:${HAWK_STATIC_RUNTIME}>:-static-libstdc++;-static-libgcc>")
endif()

add_subdirectory(manual)
