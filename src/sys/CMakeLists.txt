hawk_component(sys
  SOURCES address.cpp calendar.cpp call.cpp clock.cpp date_text.cpp environment.cpp failure.cpp
          failure_functions.cpp files.cpp handles.cpp interfaces.cpp log.cpp multiplexer.cpp
          pack.cpp paths.cpp processes.cpp signal_functions.cpp signals.cpp sockets.cpp sys.cpp
          terminal.cpp transfer.cpp waiting.cpp
  USES vm)
