hawk_component(sed
  SOURCES cut.cpp editor.cpp input.cpp module.cpp output.cpp parser.cpp replacement.cpp
    scanner.cpp translation.cpp
  USES text regex io vm)
