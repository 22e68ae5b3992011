// TCP and UDP sockets as streams, as Host::open_socket gives them for the SystemHost.
#pragma once

#include <memory>
#include <string_view>

#include "io/host.hpp"
#include "support/interrupt.hpp"

namespace hawk::os {

std::unique_ptr<io::Stream> open_system_socket(std::string_view name, const io::Timeouts& timeouts,
                                               const Interrupt* interrupt);

}  // namespace hawk::os
