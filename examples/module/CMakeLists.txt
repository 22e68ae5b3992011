# Builds libhawk-tally.so against an installed hawk.
cmake_minimum_required(VERSION 3.25)
project(tally LANGUAGES C)

find_package(hawk REQUIRED)

# A module needs only the headers: the hawk_* functions are those of whatever loads it.
add_library(hawk-tally MODULE tally.c)
target_include_directories(hawk-tally PRIVATE
  $<TARGET_PROPERTY:hawk::hawk,INTERFACE_INCLUDE_DIRECTORIES>)
