// A thread that only watches, and may still be there when the process forks.
#pragma once

#include <pthread.h>

namespace hawk::os {

// It takes no signals. This returns once it runs: a fork() while it starts could copy a lock of the
// allocator that nobody would release. Gives 0 or an errno.
[[nodiscard]] int start_in_background(pthread_t& thread, void (*work)(void*), void* argument);

}  // namespace hawk::os
