// HAWK::Mmgr, a hawk_mmgr_t as a class to derive from. Part of <Hawk.hpp>.
#pragma once

#include <cstdlib>
#include <cstring>
#include <new>

#include "../c/types.h"

// NOLINTBEGIN(readability-identifier-naming)
namespace HAWK {

class Mmgr : public hawk_mmgr_t {
 public:
  struct MemoryError : std::bad_alloc {};

  Mmgr() : hawk_mmgr_t() {
    alloc = [](hawk_mmgr_t* self, hawk_oow_t size) { return of(self).allocMem(size); };
    realloc = [](hawk_mmgr_t* self, void* block, hawk_oow_t size) {
      return of(self).reallocMem(block, size);
    };
    free = [](hawk_mmgr_t* self, void* block) { of(self).freeMem(block); };
  }
  virtual ~Mmgr() = default;

  // Like malloc, realloc and free.
  virtual void* allocMem(hawk_oow_t size) = 0;
  virtual void* reallocMem(void* block, hawk_oow_t size) = 0;
  virtual void freeMem(void* block) = 0;

  // A failure throws MemoryError if `raise`, and otherwise gives null.
  void* allocate(hawk_oow_t size, bool raise = true) { return checked(allocMem(size), raise); }
  void* callocate(hawk_oow_t size, bool raise = true) {
    void* block = allocate(size, raise);
    return block != nullptr ? std::memset(block, 0, size) : nullptr;
  }
  void* reallocate(void* block, hawk_oow_t size, bool raise = true) {
    return checked(reallocMem(block, size), raise);
  }
  void dispose(void* block) { freeMem(block); }

  // What a null Mmgr* stands for in the objects that are made from now on; at first a MmgrStd.
  static inline Mmgr* getDFL();
  static void setDFL(Mmgr* mmgr) { chosenDefault() = mmgr; }

 private:
  static Mmgr*& chosenDefault() {
    static Mmgr* chosen = nullptr;
    return chosen;
  }
  static void* checked(void* block, bool raise) {
#ifdef __cpp_exceptions
    if (block == nullptr && raise) throw MemoryError();
#else
    if (block == nullptr && raise) std::abort();
#endif
    return block;
  }
  static Mmgr& of(hawk_mmgr_t* self) { return static_cast<Mmgr&>(*self); }
};

class MmgrStd : public Mmgr {
 public:
  void* allocMem(hawk_oow_t size) override { return std::malloc(size); }
  void* reallocMem(void* block, hawk_oow_t size) override { return std::realloc(block, size); }
  void freeMem(void* block) override { std::free(block); }

  static MmgrStd* getInstance() {
    static MmgrStd instance;
    return &instance;
  }
};

Mmgr* Mmgr::getDFL() {
  return chosenDefault() != nullptr ? chosenDefault() : MmgrStd::getInstance();
}

namespace detail {

// The allocator and the encoding of a Hawk or a Sed.
class Managed {
 public:
  Mmgr* getMmgr() const { return mmgr_; }
  hawk_cmgr_t* getCmgr() const {
    return cmgr_ != nullptr ? cmgr_ : hawk_get_cmgr_by_id(HAWK_CMGR_UTF8);
  }

 protected:
  explicit Managed(Mmgr* mmgr) : mmgr_(mmgr != nullptr ? mmgr : Mmgr::getDFL()) {}

  // The library's own use of malloc is the faster.
  hawk_mmgr_t* customMmgr() const { return mmgr_ != MmgrStd::getInstance() ? mmgr_ : nullptr; }
  hawk_cmgr_t* customCmgr() const { return cmgr_; }
  void keepCmgr(hawk_cmgr_t* cmgr) { cmgr_ = cmgr; }

 private:
  Mmgr* mmgr_;
  hawk_cmgr_t* cmgr_ = nullptr;
};

}  // namespace detail
}  // namespace HAWK
// NOLINTEND(readability-identifier-naming)
