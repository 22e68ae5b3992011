hawk_component(sys
  SOURCES address.cpp call.cpp clock.cpp environment.cpp failure.cpp files.cpp handles.cpp
          interfaces.cpp log.cpp multiplexer.cpp pack.cpp paths.cpp processes.cpp signals.cpp
          sockets.cpp sys.cpp terminal.cpp transfer.cpp waiting.cpp
  USES vm)
