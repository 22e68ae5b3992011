// The classes HAWK::Hawk and HAWK::HawkStd (C++11), for hosts that are written to them. New code is
// better served by <hawk/hawk.hpp>. docs/c-api.md is their guide.
//
// They are inline over <hawk.h> and follow its rules: errors are results, not exceptions. Only
// what copies a text and has no way to say -1, such as a constructor, may throw std::bad_alloc.
#ifndef HAWK_CLASSES_HPP
#define HAWK_CLASSES_HPP

#include "hawk/classes/interpreter.hpp"
#include "hawk/classes/standard.hpp"

#endif
