hawk_component(compression
  SOURCES bzip2.cpp codec.cpp decoder.cpp decompressed_stream.cpp format.cpp gzip.cpp library.cpp
          pump.cpp xz.cpp zstd.cpp
  USES io os)

# A library needs only its header, since it is loaded on first use. A self-contained command needs its
# archive as well. Without them hawk builds, and refuses that format.
function(hawk_decompress_with library header)
  string(TOUPPER ${library} name)
  find_path(HAWK_${name}_HEADERS ${header})
  set(found ${HAWK_${name}_HEADERS})
  if(found AND HAWK_SELF_CONTAINED)
    find_library(HAWK_${name}_ARCHIVE lib${library}.a)
    set(found ${HAWK_${name}_ARCHIVE})
    target_link_libraries(hawk_compression PRIVATE $<$<BOOL:${found}>:${found}>)
  endif()
  if(found)
    target_include_directories(hawk_compression SYSTEM PRIVATE ${HAWK_${name}_HEADERS})
  else()
    message(STATUS "Building without lib${library}")
  endif()
  target_compile_definitions(hawk_compression PRIVATE HAWK_WITH_${name}=$<BOOL:${found}>)
endfunction()

hawk_decompress_with(isal isa-l/igzip_lib.h)
hawk_decompress_with(z zlib.h)
hawk_decompress_with(zstd zstd.h)
hawk_decompress_with(lzma lzma.h)
hawk_decompress_with(bz2 bzlib.h)
target_compile_definitions(hawk_compression PRIVATE
  $<$<BOOL:${HAWK_SELF_CONTAINED}>:HAWK_SELF_CONTAINED>)
