// HAWK::Mmgr, a hawk_mmgr_t as a class to derive from. Part of <Hawk.hpp>.
#pragma once

#include "../c/types.h"

// NOLINTBEGIN(readability-identifier-naming)
namespace HAWK {

class Mmgr : public hawk_mmgr_t {
 public:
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

 private:
  static Mmgr& of(hawk_mmgr_t* self) { return static_cast<Mmgr&>(*self); }
};

}  // namespace HAWK
// NOLINTEND(readability-identifier-naming)
