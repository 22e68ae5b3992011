add_test(NAME random/threads
  COMMAND ${PROJECT_SOURCE_DIR}/tests/random/compare-threads --hawk ${PROJECT_BINARY_DIR}/hawk
          --count $<IF:$<BOOL:${HAWK_SANITIZE}>,100,400>)
