find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h REQUIRED)

hawk_component(simd SOURCES csv.cpp csv_index.cpp level.cpp separators.cpp USES os_base)
# Headers only: see per_level.hpp.
target_include_directories(hawk_simd SYSTEM PUBLIC ${HIGHWAY_INCLUDE_DIR})
# Highway includes these files once for each instruction set.
set_source_files_properties(csv.cpp csv_index.cpp separators.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
