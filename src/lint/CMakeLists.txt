hawk_component(lint
  SOURCES conditions.cpp lint.cpp names.cpp reachability.cpp uses.cpp
  USES vm)
