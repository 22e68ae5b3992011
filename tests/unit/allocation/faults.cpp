// Every form of operator new is replaced, for the whole process. The linker sends the library's and
// asmjit's calls of malloc, mmap and iconv_open here too. Whatever else the C library allocates for
// itself is left alone.
#include "allocation/faults.hpp"

#include <iconv.h>
#include <sys/mman.h>

#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <new>
#include <utility>

#ifdef HAWK_SANITIZE
#include <sanitizer/common_interface_defs.h>
#endif

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
void* __real_malloc(std::size_t size);
void* __real_calloc(std::size_t count, std::size_t size);
void* __real_realloc(void* block, std::size_t size);
void __real_free(void* block);
void* __real_mmap(void* at, std::size_t size, int protection, int flags, int file, off_t offset);
int __real_munmap(void* at, std::size_t size);
iconv_t __real_iconv_open(const char* to, const char* from);
}

namespace hawk::faults {
namespace {

struct Plan {
  bool active = false;
  long left = 0;
  Span span = Span::Once;
  bool trace = false;
};

Plan plan;
std::atomic<long> blocks = 0;

bool fails() {
  if (!plan.active) return false;
  const long left = plan.left--;
#ifdef HAWK_SANITIZE
  if (left == 0 && plan.trace) __sanitizer_print_stack_trace();
#endif
  if (left > 0 || (left < 0 && plan.span == Span::Once)) return false;
  errno = ENOMEM;
  return true;
}

void* counted(void* block) {
  if (block != nullptr) ++blocks;
  return block;
}

void* take_or_null(std::size_t size, std::align_val_t alignment = {}) {
  if (fails()) return nullptr;
  const auto boundary = static_cast<std::size_t>(alignment);
  void* block = nullptr;
  if (boundary <= alignof(std::max_align_t)) return counted(__real_malloc(size));
  return ::posix_memalign(&block, boundary, size) == 0 ? counted(block) : nullptr;
}

void* take(std::size_t size, std::align_val_t alignment = {}) {
  if (void* block = take_or_null(size, alignment)) return block;
  throw std::bad_alloc();
}

void give(void* block) {
  if (block != nullptr) --blocks;
  __real_free(block);
}

}  // namespace

void start(long nth, Span span, bool trace) { plan = {true, nth, span, trace}; }
bool stop() { return std::exchange(plan.active, false); }
void resume() { plan.active = true; }
bool struck() { return plan.left < 0; }
long held() { return blocks; }

extern "C" {

void* __wrap_malloc(std::size_t size) { return take_or_null(size); }
void* __wrap_calloc(std::size_t count, std::size_t size) {
  return fails() ? nullptr : counted(__real_calloc(count, size));
}
void* __wrap_realloc(void* block, std::size_t size) {
  if (block == nullptr) return take_or_null(size);
  return fails() ? nullptr : __real_realloc(block, size);
}
void __wrap_free(void* block) { give(block); }

// Nothing here is large enough for the heap's own mappings, which are given back in pieces.
void* __wrap_mmap(void* at, std::size_t size, int protection, int flags, int file, off_t offset) {
  void* pages = fails() ? MAP_FAILED : __real_mmap(at, size, protection, flags, file, offset);
  return pages == MAP_FAILED ? pages : counted(pages);
}
int __wrap_munmap(void* at, std::size_t size) {
  --blocks;
  return __real_munmap(at, size);
}

iconv_t __wrap_iconv_open(const char* to, const char* from) {
  return fails() ? reinterpret_cast<iconv_t>(-1) : __real_iconv_open(to, from);
}
}

}  // namespace hawk::faults
// NOLINTEND(readability-identifier-naming)

#define HAWK_REPLACE(new_form, delete_form)                                                        \
  void* operator new_form(std::size_t size) { return hawk::faults::take(size); }                   \
  void* operator new_form(std::size_t size, std::align_val_t alignment) {                          \
    return hawk::faults::take(size, alignment);                                                    \
  }                                                                                                \
  void* operator new_form(std::size_t size, const std::nothrow_t&) noexcept {                      \
    return hawk::faults::take_or_null(size);                                                       \
  }                                                                                                \
  void operator delete_form(void* block) noexcept { hawk::faults::give(block); }                   \
  void operator delete_form(void* block, std::size_t) noexcept { hawk::faults::give(block); }      \
  void operator delete_form(void* block, std::align_val_t) noexcept { hawk::faults::give(block); } \
  void operator delete_form(void* block, std::size_t, std::align_val_t) noexcept {                 \
    hawk::faults::give(block);                                                                     \
  }
HAWK_REPLACE(new, delete)
HAWK_REPLACE(new[], delete[])
