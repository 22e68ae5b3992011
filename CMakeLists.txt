cmake_minimum_required(VERSION 3.25)
project(hawk VERSION 0.1.0 DESCRIPTION "A fast, embeddable AWK" LANGUAGES C CXX)

option(HAWK_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(HAWK_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
option(HAWK_MODULES "Build the modules ffi, json, mysql and sqlite" ${PROJECT_IS_TOP_LEVEL})
option(HAWK_WERROR "Treat warnings as errors" OFF)
option(HAWK_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(HAWK_COVERAGE "Count the lines that run, which needs Clang" OFF)
option(HAWK_FUZZ "Build the fuzzer, which needs Clang" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(cmake/Components.cmake)
include(cmake/Portability.cmake)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS cmake/folders.txt)
file(STRINGS cmake/folders.txt folders REGEX "^src/([a-z_]+|os/base)$")
list(REMOVE_ITEM folders src/support)  # only headers
foreach(folder IN LISTS folders)
  add_subdirectory(${folder})
endforeach()
include(cmake/Libraries.cmake)
add_subdirectory(cli)
add_subdirectory(modules)

if(HAWK_INSTALL)
  include(cmake/Install.cmake)
endif()

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(bench/embedding)
endif()

if(HAWK_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(tests/modules)
  add_subdirectory(examples/embedding)
endif()

if(HAWK_TESTS OR HAWK_FUZZ)
  add_subdirectory(fuzz)
endif()
