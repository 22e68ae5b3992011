// A hawk_cmgr_t is the name of an encoding. The hosts never free one, so they are constants.
#pragma once

#include "hawk/c/types.h"
#include "io/codepage.hpp"

namespace hawk::api {

// Each takes null for UTF-8.
hawk_cmgr_t* or_utf8(hawk_cmgr_t* encoding);
io::Codepage codepage_of(const hawk_cmgr_t* encoding);

}  // namespace hawk::api
