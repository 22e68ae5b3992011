// What decompressing may use.
#pragma once

#include <cstddef>
#include <memory_resource>

#include "support/interrupt.hpp"

namespace hawk::compression {

struct Options {
  // With 1 the reader's own thread decodes. 0 is as many as the process may use.
  std::size_t threads = 1;
  // Used only with one thread.
  std::pmr::memory_resource* memory = std::pmr::new_delete_resource();
  const Interrupt* interrupt = nullptr;
};

}  // namespace hawk::compression
