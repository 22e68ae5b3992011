hawk_component(os
  SOURCES attributes.cpp background.cpp calls.cpp descriptor.cpp examine.cpp file_details.cpp
          interface.cpp process.cpp processors.cpp replacement.cpp socket.cpp system_host.cpp
          terminal.cpp wait.cpp
  USES io os_base)
target_link_libraries(hawk_os PRIVATE hawk_features)
