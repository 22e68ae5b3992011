// The tables of stream_attributes.cpp. Neither belongs to the posix dialect.
#pragma once

#include "vm/native.hpp"

namespace hawk::builtins {

extern const vm::Module stream_attribute_functions;  // setioattr and getioattr
extern const vm::Module hawk_encodings;              // hawk::cmgr_exists

}  // namespace hawk::builtins
