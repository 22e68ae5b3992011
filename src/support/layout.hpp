// Generated machine code reads some private members directly. A class that it reaches into names
// this as a friend, which also tells a reader that the JIT depends on those members.
#pragma once

namespace hawk {

struct Layout;

}  // namespace hawk
