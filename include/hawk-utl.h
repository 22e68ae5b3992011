/* A header of the original Hawk. Here <hawk.h> declares all that is offered of it. */
#ifndef HAWK_UTL_H
#define HAWK_UTL_H

#include "hawk.h"

#endif
