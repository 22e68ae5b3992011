// Stands in for the JIT in a build without it.
#include "jit/jit.hpp"

namespace hawk::jit {

vm::Acceleration acceleration(Mode /*mode*/) { return {}; }

}  // namespace hawk::jit
