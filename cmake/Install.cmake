# What `cmake --install` gives, and the Debian package that cpack makes of it.

include(CMakePackageConfigHelpers)

install(TARGETS hawk)
install(TARGETS hawk_shared hawk_static EXPORT hawk)
install(DIRECTORY include/ TYPE INCLUDE)
install(DIRECTORY docs/ examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES SECURITY.md TYPE DOC)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/hawk)
install(EXPORT hawk NAMESPACE hawk:: FILE hawk-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(hawk-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/hawk-config-version.cmake DESTINATION ${package_folder})

# The paths are relative to hawk.pc itself, so any prefix may be chosen when installing.
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_INCLUDEDIR BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR}
  OUTPUT_VARIABLE headers_from_libraries)
configure_file(cmake/hawk.pc.in hawk.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/hawk.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The hawk developers")
  set(CPACK_PACKAGE_DESCRIPTION "The hawk command, and libhawk with its C and C++ headers.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION interpreters)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # These are loaded on first use, so dpkg-shlibdeps does not see them.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libbz2-1.0, libisal2 | zlib1g, liblzma5, libzstd1")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libisal2)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  include(CPack)
endif()
