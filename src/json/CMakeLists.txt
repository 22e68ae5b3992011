hawk_component(json SOURCES outline.cpp scanner.cpp shape.cpp strings.cpp USES simd text)
# Highway includes this file once for each instruction set.
set_source_files_properties(scanner.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
