# The modules that come with hawk. Each is built beside the command, and only if its library is
# there. None links with libhawk: the hawk_* functions are those of whatever loads it.

add_custom_target(hawk_loadable_modules)
if(NOT HAWK_MODULES)
  return()
endif()

function(hawk_loadable_module name header library)
  string(TOUPPER HAWK_${name} prefix)
  find_path(${prefix}_HEADERS ${header} PATH_SUFFIXES ${library})
  find_library(${prefix}_LIBRARY ${library})
  if(NOT ${prefix}_HEADERS OR NOT ${prefix}_LIBRARY)
    message(NOTICE "Skipping the module ${name}::, which needs ${header} and lib${library}")
    return()
  endif()

  add_library(hawk-${name} MODULE ${name}.cpp)
  target_include_directories(hawk-${name} SYSTEM PRIVATE ${${prefix}_HEADERS})
  target_link_libraries(hawk-${name} PRIVATE hawk_user_settings ${${prefix}_LIBRARY} ${CMAKE_DL_LIBS})
  # The libraries set themselves up once for each process, so they stay loaded.
  hawk_link_if_possible(hawk-${name} LINKER:-z,nodelete LINKER:--gc-sections)
  set_target_properties(hawk-${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_dependencies(hawk_loadable_modules hawk-${name})
  if(HAWK_INSTALL)
    install(TARGETS hawk-${name} LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
  endif()
endfunction()

hawk_loadable_module(ffi ffi.h ffi)
if(TARGET hawk-ffi)
  target_link_libraries(hawk-ffi PRIVATE hawk_os_base)
endif()
hawk_loadable_module(json simdjson.h simdjson)
hawk_loadable_module(mysql mariadb_version.h mariadb)
hawk_loadable_module(sqlite sqlite3.h sqlite3)
