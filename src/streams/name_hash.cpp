#include "streams/name_hash.hpp"

#include <sys/auxv.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace hawk::streams {

// The kernel gives each process 16 random bytes, which cost no system call.
NameHash::NameHash() {
  if (const auto address = ::getauxval(AT_RANDOM)) {
    seed_ = XXH3_64bits(reinterpret_cast<const void*>(address), 16);
  }
}

std::size_t NameHash::operator()(std::string_view name) const {
  return XXH3_64bits_withSeed(name.data(), name.size(), seed_);
}

}  // namespace hawk::streams
