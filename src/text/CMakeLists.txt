hawk_component(text
  SOURCES digits.cpp format.cpp format_number.cpp format_string.cpp locale.cpp number.cpp
          quoted.cpp search.cpp unicode.cpp utf8.cpp
  USES os_base)

# libc++ before version 20 reads only integers.
check_cxx_source_compiles("#include <charconv>
  int main() { double x; std::from_chars(nullptr, nullptr, x); }" HAWK_HAVE_FLOAT_FROM_CHARS)
if(NOT HAWK_HAVE_FLOAT_FROM_CHARS)
  find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)
  target_include_directories(hawk_text SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
  target_compile_definitions(hawk_text PRIVATE HAWK_FAST_FLOAT)
endif()
