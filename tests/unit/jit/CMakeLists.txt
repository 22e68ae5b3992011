add_test(NAME random/tiers
  COMMAND ${PROJECT_SOURCE_DIR}/tests/random/compare-tiers --hawk ${PROJECT_BINARY_DIR}/hawk)
