add_executable(hawk main.cpp options.cpp process.cpp sed_main.cpp sed_options.cpp)
target_link_libraries(hawk PRIVATE hawk_api hawk_api_sed)
set_target_properties(hawk PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Loading the shared C++ runtime would double the start-up time.
if(NOT HAWK_SANITIZE)
  target_link_options(hawk PRIVATE -static-libstdc++ -static-libgcc -Wl,--gc-sections)
endif()
