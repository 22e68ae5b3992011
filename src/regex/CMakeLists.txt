hawk_component(regex
  SOURCES backtracker.cpp bit_nfa.cpp byte_set.cpp captures.cpp char_set.cpp compiled.cpp dfa.cpp
    filter.cpp kernels.cpp match_table.cpp matcher.cpp nfa.cpp parser.cpp searcher.cpp
    sed_tokens.cpp stream.cpp tokens.cpp wide_columns.cpp
  USES simd text)
# Highway includes this file once for each instruction set.
set_source_files_properties(kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
