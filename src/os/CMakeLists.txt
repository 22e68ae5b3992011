include(Features.cmake)

hawk_component(os
  SOURCES descriptor.cpp examine.cpp process.cpp processors.cpp replacement.cpp socket.cpp
          system_host.cpp terminal.cpp wait.cpp
  USES io)
target_link_libraries(hawk_os PRIVATE hawk_features)
