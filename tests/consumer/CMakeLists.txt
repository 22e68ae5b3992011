# A project that uses hawk. tests/consumer/run copies it out of the checkout and builds it.
cmake_minimum_required(VERSION 3.25)
project(consumer CXX)

if(HAWK_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(hawk GIT_REPOSITORY ${HAWK_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(hawk)
else()
  find_package(hawk 0.1 REQUIRED)
endif()

add_library(program OBJECT main.cpp)
target_link_libraries(program PRIVATE hawk::hawk)

add_executable(with_shared)
target_link_libraries(with_shared PRIVATE program hawk::hawk)
add_executable(with_static)
target_link_libraries(with_static PRIVATE program hawk::static)
