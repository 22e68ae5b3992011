find_package(GTest REQUIRED)

foreach(component compiler simd text regex io value vm)
  add_subdirectory(unit/${component})
endforeach()
