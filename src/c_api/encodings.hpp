// A hawk_cmgr_t is the name of an encoding. The hosts never free one, so they are constants.
#pragma once

#include "hawk/c/types.h"
#include "io/codepage.hpp"

namespace hawk::api {

// UTF-8 for null.
io::Codepage codepage_of(const hawk_cmgr_t* encoding);

}  // namespace hawk::api
