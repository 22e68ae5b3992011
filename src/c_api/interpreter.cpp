// The functions on a hawk_t, other than opening, parsing, errors and definitions.
#include "c_api/interpreter.hpp"

#include <cstdlib>
#include <cstring>
#include <new>
#include <thread>
#include <utility>

#include "c_api/encodings.hpp"

namespace hawk::api {
namespace {

constexpr hawk_mmgr_t system_allocator{
    [](hawk_mmgr_t*, hawk_oow_t size) { return std::malloc(size); },
    [](hawk_mmgr_t*, void* block, hawk_oow_t size) { return std::realloc(block, size); },
    [](hawk_mmgr_t*, void* block) { std::free(block); }, nullptr};

std::string* text_option(loader::ModuleSearch& search, hawk_opt_t id) {
  if (id == HAWK_OPT_MODLIBDIRS) return &search.folders;
  if (id == HAWK_OPT_MODPREFIX) return &search.prefix;
  return id == HAWK_OPT_MODPOSTFIX ? &search.suffix : nullptr;
}

hawk_oow_t& limit_option(hawk_t& hawk, hawk_opt_t id) {
  if (id < HAWK_OPT_RTX_STACK_LIMIT || id > HAWK_OPT_DEPTH_REX_MATCH) {
    throw NumberedError(HAWK_EINVAL, "there is no option " + std::to_string(id));
  }
  return hawk.limit(id);
}

}  // namespace

Extension::Extension(hawk_mmgr_t& allocator, std::size_t size) : allocator_(allocator) {
  if (size == 0) return;
  bytes_ = allocator.alloc(&allocator, size);
  if (bytes_ == nullptr) throw std::bad_alloc();
  std::memset(bytes_, 0, size);
}

Extension::~Extension() {
  if (bytes_ != nullptr) allocator_.free(&allocator_, bytes_);
}

OpenContexts::~OpenContexts() {
  for (const Seat* seat = first_; seat != nullptr;) delete std::exchange(seat, seat->next);
}

OpenContexts::Seat& OpenContexts::enter(hawk_rtx_t& context, Interrupt& interrupt) {
  const std::lock_guard lock(mutex_);
  Seat* seat = vacant_;
  if (seat != nullptr) {
    vacant_ = seat->next_vacant;
  } else {
    first_ = seat = new Seat{.next = first_};
  }
  seat->context = &context;
  seat->interrupt = &interrupt;
  return *seat;
}

void OpenContexts::leave(Seat& seat) noexcept {
  seat.interrupt = nullptr;
  while (halters_ != 0) std::this_thread::yield();  // one may have read the pointer just before
  const std::lock_guard lock(mutex_);
  seat.context = nullptr;
  seat.next_vacant = std::exchange(vacant_, &seat);
}

void OpenContexts::halt_all() noexcept {
  ++halters_;
  for (const Seat* seat = first_; seat != nullptr; seat = seat->next) {
    if (Interrupt* interrupt = seat->interrupt) interrupt->request();
  }
  --halters_;
}

}  // namespace hawk::api

using namespace hawk::api;

hawk_mmgr_t* hawk_get_sys_mmgr() { return const_cast<hawk_mmgr_t*>(&system_allocator); }

hawk_oow_t hawk_count_bcstr(const hawk_bch_t* text) { return std::strlen(text); }

void* hawk_getxtn(hawk_t* hawk) { return hawk->extension.bytes(); }

hawk_cmgr_t* hawk_getcmgr(hawk_t* hawk) { return or_utf8(hawk->script_encoding); }
void hawk_setcmgr(hawk_t* hawk, hawk_cmgr_t* cmgr) { hawk->script_encoding = cmgr; }

void* hawk_allocmem(hawk_t* hawk, hawk_oow_t size) { return hawk_reallocmem(hawk, nullptr, size); }

void hawk_freemem(hawk_t* hawk, void* block) {
  if (block != nullptr) hawk->allocator.free(&hawk->allocator, block);
}

void hawk_haltall(hawk_t* hawk) {
  hawk->halted = true;
  hawk->contexts.halt_all();
}

int hawk_getopt(hawk_t* hawk, hawk_opt_t id, void* value) {
  return hawk->guard(-1, [&] {
    if (id == HAWK_OPT_TRAIT) {
      *static_cast<int*>(value) = hawk->traits;
    } else if (id == HAWK_OPT_LOG_MASK) {
      *static_cast<hawk_bitmask_t*>(value) = hawk->log_mask;
    } else if (id == HAWK_OPT_INCLUDEDIRS) {
      *static_cast<const char**>(value) = hawk->include_folders.c_str();
    } else if (const std::string* text = text_option(hawk->module_search, id)) {
      *static_cast<const char**>(value) = text->c_str();
    } else {
      *static_cast<hawk_oow_t*>(value) = limit_option(*hawk, id);
    }
    return 0;
  });
}

int hawk_setopt(hawk_t* hawk, hawk_opt_t id, const void* value) {
  return hawk->guard(-1, [&] {
    const auto* given = static_cast<const char*>(value);
    if (id == HAWK_OPT_TRAIT) {
      hawk->traits = *static_cast<const int*>(value);
    } else if (id == HAWK_OPT_LOG_MASK) {
      hawk->log_mask = *static_cast<const hawk_bitmask_t*>(value);
    } else if (id == HAWK_OPT_INCLUDEDIRS) {
      hawk->include_folders = given != nullptr ? given : "";
    } else if (std::string* text = text_option(hawk->module_search, id)) {
      hawk::loader::ModuleSearch defaults;
      *text = given != nullptr ? given : *text_option(defaults, id);
      hawk->library = nullptr;
    } else {
      limit_option(*hawk, id) = *static_cast<const hawk_oow_t*>(value);
    }
    return 0;
  });
}
