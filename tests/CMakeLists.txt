find_package(GTest REQUIRED)

file(GLOB unit_lists CONFIGURE_DEPENDS unit/*/CMakeLists.txt)
foreach(list IN LISTS unit_lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()

# Each file of shell-level cases is one test; tools/run-cases describes the format.
file(GLOB case_files CONFIGURE_DEPENDS cases/*.cases)
foreach(file IN LISTS case_files)
  cmake_path(GET file STEM name)
  add_test(NAME cases/${name}
    COMMAND ${PROJECT_SOURCE_DIR}/tools/run-cases --hawk ${PROJECT_BINARY_DIR}/hawk
            --timeout $<IF:$<BOOL:${HAWK_SANITIZE}>,120,20> ${file})
endforeach()
