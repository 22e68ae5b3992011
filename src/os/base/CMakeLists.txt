# The lowest layer of src/os, which uses no other folder, so that every folder may use it.
include(Features.cmake)

hawk_component(os_base SOURCES cpu.cpp library.cpp linking.cpp pages.cpp)
target_link_libraries(hawk_os_base PRIVATE hawk_features PUBLIC ${CMAKE_DL_LIBS})
if(HAWK_SELF_CONTAINED)
  set_property(SOURCE linking.cpp PROPERTY COMPILE_DEFINITIONS HAWK_SELF_CONTAINED)
endif()
# A module takes in only the file that it needs.
set_target_properties(hawk_os_base PROPERTIES UNITY_BUILD OFF)
