/* The C API (C99), for embedding and for loadable modules. docs/c-api.md is its guide.

   A hawk_t holds one parsed program. It serves any number of hawk_rtx_t, on any threads, each with
   its own variables and streams and used by one thread at a time.

   Unless noted, an int result is 0 or -1, a pointer is null on failure, and the error is kept on
   the object that was passed first. No C++ exception leaves these functions. */
#ifndef HAWK_H
#define HAWK_H

#include "hawk/c/errors.h"
#include "hawk/c/events.h"
#include "hawk/c/interpreter.h"
#include "hawk/c/memory.h"
#include "hawk/c/natives.h"
#include "hawk/c/runtime.h"
#include "hawk/c/streams.h"
#include "hawk/c/types.h"
#include "hawk/c/utilities.h"
#include "hawk/c/values.h"

#endif
