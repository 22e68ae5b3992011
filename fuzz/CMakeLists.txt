# The targets, with libFuzzer in the preset `fuzz`, and otherwise as a test that replays the corpus.

add_library(hawk_fuzz_targets OBJECT decompress.cpp format.cpp headers.cpp json.cpp pack.cpp
  parsers.cpp readers.cpp regex.cpp run.cpp sed.cpp)
target_link_libraries(hawk_fuzz_targets PUBLIC hawk_settings hawk_literal hawk_api_sed)
target_include_directories(hawk_fuzz_targets PRIVATE ${PROJECT_SOURCE_DIR}/tests/unit)
set_target_properties(hawk_fuzz_targets PROPERTIES UNITY_BUILD ${HAWK_UNITY})

if(HAWK_FUZZ)
  add_executable(fuzzer fuzzer.cpp)
  target_link_libraries(fuzzer PRIVATE hawk_fuzz_targets)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
else()
  target_compile_options(hawk_fuzz_targets PRIVATE -O0)
  add_executable(replay replay.cpp)
  target_link_libraries(replay PRIVATE hawk_fuzz_targets)
  add_test(NAME fuzz/corpus COMMAND replay ${CMAKE_CURRENT_SOURCE_DIR}/corpus)
endif()
