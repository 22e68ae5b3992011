/* The functions with "std" in their names. <hawk.h> declares them too. */
#ifndef HAWK_STD_H
#define HAWK_STD_H

#include "hawk.h"

#endif
