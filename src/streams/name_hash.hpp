// The hash for tables of names that input may choose. Its seed is secret, so that nobody can plan
// collisions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace hawk::streams {

class NameHash {
 public:
  NameHash();

  std::size_t operator()(std::string_view name) const;

 private:
  std::uint64_t seed_ = 0;
};

}  // namespace hawk::streams
