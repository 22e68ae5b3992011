hawk_component(os
  SOURCES descriptor.cpp examine.cpp process.cpp replacement.cpp socket.cpp system_host.cpp
          terminal.cpp wait.cpp
  USES io)
