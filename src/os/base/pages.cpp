#include "os/base/pages.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

namespace hawk::os {

std::size_t page_size() { return static_cast<std::size_t>(::sysconf(_SC_PAGESIZE)); }

char* map_pages(std::size_t size) {
#if HAWK_HAVE_ANONYMOUS_PAGES
  void* pages = ::mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
#else
  const int zeros = ::open("/dev/zero", O_RDWR | O_CLOEXEC);
  if (zeros < 0) return nullptr;
  void* pages = ::mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE, zeros, 0);
  ::close(zeros);
#endif
  return pages == MAP_FAILED ? nullptr : static_cast<char*>(pages);
}

void prefer_huge_pages([[maybe_unused]] void* pages, [[maybe_unused]] std::size_t size) {
#if HAWK_HAVE_HUGE_PAGES
  ::madvise(pages, size, MADV_HUGEPAGE);
#endif
}

bool move_pages(void* from, std::size_t from_size, void* to, std::size_t to_size) {
#if HAWK_HAVE_MREMAP
  return ::mremap(from, from_size, to_size, MREMAP_MAYMOVE | MREMAP_FIXED, to) != MAP_FAILED;
#else
  std::memcpy(to, from, std::min(from_size, to_size));
  ::munmap(from, from_size);
  return true;
#endif
}

}  // namespace hawk::os
