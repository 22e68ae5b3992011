/* A header of the original Hawk. Here <hawk.h> declares all that is offered of it. */
#ifndef HAWK_FMT_H
#define HAWK_FMT_H

#include "hawk.h"

#endif
