hawk_component(regex
  SOURCES backtracker.cpp bit_nfa.cpp byte_set.cpp captures.cpp char_set.cpp compiled.cpp dfa.cpp
    filter.cpp kernels.cpp match_table.cpp matcher.cpp nfa.cpp parser.cpp searcher.cpp
    sed_tokens.cpp stream.cpp tokens.cpp wide_columns.cpp
  USES simd text)
