/* A header of the original Hawk. Here <hawk.h> declares all that is offered of it. */
#ifndef HAWK_CLI_H
#define HAWK_CLI_H

#include "hawk.h"

#endif
