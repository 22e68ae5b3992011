hawk_unit_test(os
  SOURCES library_test.cpp system_host_test.cpp processors_test.cpp threads_test.cpp
  USES streams os features)

get_property(missing GLOBAL PROPERTY HAWK_MISSING_FEATURES)
list(JOIN missing " " missing)
target_compile_definitions(os_test PRIVATE HAWK_MISSING_FEATURES="${missing}")
