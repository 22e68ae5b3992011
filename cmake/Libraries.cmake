# libhawk.so (hawk::hawk) and libhawk.a (hawk::static), made of the objects of every component.

include(GNUInstallDirs)

get_property(components GLOBAL PROPERTY HAWK_COMPONENTS)
list(TRANSFORM components REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)

add_library(hawk_shared SHARED ${objects})
add_library(hawk_static STATIC ${objects})
add_library(hawk::hawk ALIAS hawk_shared)
add_library(hawk::static ALIAS hawk_static)

foreach(library hawk_shared hawk_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME hawk LINKER_LANGUAGE CXX
    ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_include_directories(${library} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_compile_features(${library} INTERFACE cxx_std_20)
  # This brings what the components themselves link with.
  target_link_libraries(${library} PRIVATE "$<BUILD_INTERFACE:${components}>")
endforeach()

# What follows takes GNU's objcopy and ar, or LLVM's.
if(TARGET hawk_asmjit AND HAWK_ASMJIT_LIBRARY MATCHES "\\.a$" AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  # Debian compiles asmjit for executables. What keeps it out of a shared library is its direct
  # reference to libc's stderr, so both libraries take a copy that refers to a variable of our own.
  set(shareable_asmjit ${PROJECT_BINARY_DIR}/shareable_asmjit.a)
  add_custom_command(OUTPUT ${shareable_asmjit} DEPENDS ${HAWK_ASMJIT_LIBRARY} VERBATIM
    COMMAND ${CMAKE_OBJCOPY} --redefine-sym stderr=asmjit_log ${HAWK_ASMJIT_LIBRARY}
            ${shareable_asmjit})
  add_library(hawk_asmjit_log OBJECT ${CMAKE_CURRENT_LIST_DIR}/asmjit_log.cpp ${shareable_asmjit})
  foreach(library hawk_shared hawk_static)
    target_sources(${library} PRIVATE $<TARGET_OBJECTS:hawk_asmjit_log>)
    add_dependencies(${library} hawk_asmjit_log)
  endforeach()
  set_property(TARGET hawk_shared PROPERTY LINK_LIBRARIES ${shareable_asmjit} ${components})

  # libhawk.a takes in asmjit, so that whoever links with it needs nothing else.
  add_custom_command(TARGET hawk_static POST_BUILD VERBATIM
    COMMAND printf "create whole.a\\naddlib libhawk.a\\naddlib shareable_asmjit.a\\nsave\\nend\\n" |
            ${CMAKE_AR} -M
    COMMAND ${CMAKE_COMMAND} -E rename whole.a libhawk.a
    WORKING_DIRECTORY ${PROJECT_BINARY_DIR})
elseif(TARGET hawk_asmjit)
  target_link_libraries(hawk_static INTERFACE ${HAWK_ASMJIT_LIBRARY})
  set(separate_asmjit " -lasmjit")  # for hawk.pc
endif()

# Whoever links libhawk.a needs the C++ runtime even from C, must export the C API to the modules,
# and finds those through the run path.
set(cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_ITEM cxx_runtime ${CMAKE_C_IMPLICIT_LINK_LIBRARIES})
list(TRANSFORM cxx_runtime REPLACE ".+" "$<$<LINK_LANGUAGE:C>:\\0>")
target_link_libraries(hawk_static INTERFACE ${cxx_runtime} ${CMAKE_DL_LIBS})
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX}
  OUTPUT_VARIABLE libraries_from_prefix)
target_link_options(hawk_static INTERFACE $<BUILD_INTERFACE:LINKER:-rpath,${PROJECT_BINARY_DIR}>
  $<INSTALL_INTERFACE:LINKER:-rpath,$<INSTALL_PREFIX>/${libraries_from_prefix}>)
check_linker_flag(CXX LINKER:--export-dynamic-symbol=hawk_* HAWK_EXPORTS_BY_PATTERN)
if(HAWK_EXPORTS_BY_PATTERN)
  target_link_options(hawk_static INTERFACE LINKER:--export-dynamic-symbol=hawk_*)
endif()

set(export_map ${CMAKE_CURRENT_LIST_DIR}/exports.map)
set_target_properties(hawk_shared PROPERTIES EXPORT_NAME hawk VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR} LINK_DEPENDS ${export_map})
set_target_properties(hawk_static PROPERTIES EXPORT_NAME static)
hawk_link_if_possible(hawk_shared LINKER:--version-script=${export_map}
  LINKER:--exclude-libs,ALL LINKER:--gc-sections LINKER:--as-needed)
