/* A header of the original Hawk. Here <hawk.h> declares all that is offered of it. */
#ifndef HAWK_STR_H
#define HAWK_STR_H

#include "hawk.h"

#endif
