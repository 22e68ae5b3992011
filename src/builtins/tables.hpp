// The tables of built-in functions and modules, one for each subject. A table whose module name
// is empty needs no prefix.
#pragma once

#include "vm/native.hpp"

namespace hawk::builtins {

using value::Kind;
using value::Value;
using vm::any_number;
using vm::argument_bit;
using vm::Module;
using vm::Native;
using vm::NativeCall;
using vm::NativeConstant;

extern const Module string_functions, str_aliases;             // strings.cpp
extern const Module posix_regexes, more_regexes, str_regexes;  // regexes.cpp
extern const Module str_text;                                  // str_text.cpp
extern const Module str_codes;                                 // str_codes.cpp
extern const Module posix_math, more_math, math_module;        // math.cpp
extern const Module math_posix_aliases, math_more_aliases;
extern const Module bit_functions;                               // bits.cpp
extern const Module sort_functions;                              // sort.cpp
extern const Module stream_functions;                            // streams.cpp
extern const Module stream_attribute_functions, hawk_encodings;  // stream_attributes.cpp
extern const Module type_functions;                              // types.cpp
extern const Module hawk_module;                                 // hawk.cpp
extern const Module hawk_collector;                              // collector.cpp
extern const Module inplace_module;                              // inplace.cpp
extern const Module message_functions;                           // messages.cpp
extern const Module fawk_functions;                              // fawk.cpp

// These stand in more than one table.
Value to_int(NativeCall& call);
Value to_bool(NativeCall& call);
Value substr(NativeCall& call);

inline Value truth(bool holds) { return Value::integer(holds ? 1 : 0); }

}  // namespace hawk::builtins
