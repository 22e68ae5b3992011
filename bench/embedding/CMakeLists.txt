find_path(LUA_INCLUDE_DIR lua.hpp PATH_SUFFIXES lua5.4)
find_library(LUA_LIBRARY NAMES liblua5.4.a)

# Both engines are linked statically. `make bench` builds and runs it.
if(LUA_INCLUDE_DIR AND LUA_LIBRARY)
  add_executable(beside_lua EXCLUDE_FROM_ALL beside_lua.cpp)
  target_include_directories(beside_lua SYSTEM PRIVATE ${LUA_INCLUDE_DIR})
  target_link_libraries(beside_lua PRIVATE hawk_api ${LUA_LIBRARY} ${CMAKE_DL_LIBS})
  set_target_properties(beside_lua PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
