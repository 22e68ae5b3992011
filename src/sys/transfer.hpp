// Reading and writing a handle. On a blocking descriptor these behave as the system calls do, but
// they wait as waiting.hpp says, and never raise SIGPIPE.
#pragma once

#include <cstddef>
#include <string_view>

#include "sys/address.hpp"
#include "sys/call.hpp"

namespace hawk::sys {

// The size that this argument asks a read for.
std::size_t read_size(const Call& call, std::size_t index);

// Up to `most` bytes, those that were read ahead first. `from` asks a socket for the sender.
Value receive(Call& call, File& file, std::size_t most, Address* from = nullptr);
// The same, but it stops after `delimiter`.
Value receive_through(Call& call, File& file, std::size_t most, char delimiter);

// Returns how many bytes went out.
std::size_t send(Call& call, File& file, std::string_view bytes, const Address* to = nullptr);

}  // namespace hawk::sys
