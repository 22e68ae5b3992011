# The compiler settings that all of the project's code shares, and the one way to declare a
# component (a folder of src/) and its unit tests.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# Each source is compiled once, for the command and both libraries. With its symbols hidden,
# position-independent code is as fast as the command's own would be.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

# Reading the headers is most of the cost of compiling or linting a file, so a component's files are
# taken a dozen at a time. File-local names must therefore differ within a component.
option(HAWK_UNITY "Compile several files as one" ON)
set(HAWK_UNITY_FILES 12 CACHE STRING "How many; 0 is a whole component, which takes least in all")
set(CMAKE_UNITY_BUILD_BATCH_SIZE ${HAWK_UNITY_FILES})

# For users of the public API, which cannot see src/.
add_library(hawk_user_settings INTERFACE)
target_include_directories(hawk_user_settings INTERFACE ${PROJECT_SOURCE_DIR}/include)
target_compile_options(hawk_user_settings INTERFACE -Wall -Wextra $<$<BOOL:${HAWK_WERROR}>:-Werror>
  -ffunction-sections -fdata-sections -fno-semantic-interposition)
# Where the processor can fuse a multiplication with an addition, the result would be another.
target_compile_options(hawk_user_settings INTERFACE -ffp-contract=off)
if(HAWK_SANITIZE)
  # The vptr check opens a pipe, so it reports falsely where a test has used up the descriptors.
  set(sanitizers -fsanitize=address,undefined -fno-sanitize=vptr
    -fno-sanitize-recover=all -fno-omit-frame-pointer)
  target_compile_options(hawk_user_settings INTERFACE ${sanitizers})
  target_compile_definitions(hawk_user_settings INTERFACE HAWK_SANITIZE _GLIBCXX_ASSERTIONS)
  target_link_options(hawk_user_settings INTERFACE ${sanitizers})
endif()
if(HAWK_COVERAGE)
  set(profile -fprofile-instr-generate=${PROJECT_BINARY_DIR}/counts/%4m.profraw)
  target_compile_options(hawk_user_settings INTERFACE ${profile} -fcoverage-mapping)
  target_link_options(hawk_user_settings INTERFACE ${profile})
endif()
if(HAWK_FUZZ)
  target_compile_options(hawk_user_settings INTERFACE -fsanitize=fuzzer-no-link)
endif()

add_library(hawk_settings INTERFACE)
target_link_libraries(hawk_settings INTERFACE hawk_user_settings)
target_include_directories(hawk_settings INTERFACE ${PROJECT_SOURCE_DIR}/src)

# hawk_component(NAME SOURCES file... [USES component...]) makes the library hawk_NAME, whose
# objects are also part of libhawk.a and libhawk.so.
function(hawk_component name)
  cmake_parse_arguments(arg "" "" "SOURCES;USES" ${ARGN})
  list(TRANSFORM arg_USES PREPEND hawk_)
  add_library(hawk_${name} STATIC ${arg_SOURCES})
  target_link_libraries(hawk_${name} PUBLIC hawk_settings ${arg_USES})
  set_target_properties(hawk_${name} PROPERTIES UNITY_BUILD ${HAWK_UNITY})
  set_property(GLOBAL APPEND PROPERTY HAWK_COMPONENTS hawk_${name})
endfunction()

# hawk_unit_test(NAME SOURCES file... [USES component...]) makes the test program NAME_test.
function(hawk_unit_test name)
  cmake_parse_arguments(arg "" "" "SOURCES;USES" ${ARGN})
  list(TRANSFORM arg_USES PREPEND hawk_)
  add_executable(${name}_test ${arg_SOURCES})
  target_link_libraries(${name}_test PRIVATE hawk_settings ${arg_USES} GTest::gtest_main)
  target_include_directories(${name}_test PRIVATE ${PROJECT_SOURCE_DIR}/tests/unit)
  set_target_properties(${name}_test PROPERTIES UNITY_BUILD ${HAWK_UNITY})
  # Optimising test code costs more build time than it saves.
  target_compile_options(${name}_test PRIVATE -O0)
  add_test(NAME unit/${name} COMMAND ${name}_test)
endfunction()
