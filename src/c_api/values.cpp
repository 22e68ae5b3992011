// Making values, and reading those that are not containers.
#include <cstring>
#include <new>

#include "c_api/context.hpp"
#include "ops/convert.hpp"

namespace hawk::api {
namespace {

using value::Kind;

hawk_val_t* make(hawk_rtx_t& rtx, Value value) {
  return rtx.guard<hawk_val_t*>(nullptr, [&] { return rtx.handles.make(std::move(value)); });
}

hawk_val_t* make_text(hawk_rtx_t& rtx, std::string_view text, Kind kind) {
  return rtx.guard<hawk_val_t*>(
      nullptr, [&] { return rtx.handles.make(Value::copy_of(rtx.context.heap, text, kind)); });
}

bool is_text(const hawk_val_t* value) {
  return Handles::is_handle(value) && value->value.is_text();
}

// A reference can change while its text is lent, so that text is a copy.
bool lends_own_text(const hawk_val_t* value) { return is_text(value) && !value->is_reference; }

template <typename Use>
int with_number(hawk_rtx_t& rtx, const hawk_val_t* value, Use use) {
  return rtx.guard(-1, [&] { return use(ops::to_number(rtx.context, Handles::value_of(value))); });
}

}  // namespace
}  // namespace hawk::api

using namespace hawk::api;
using hawk::ops::Number;

void hawk_rtx_refupval(hawk_rtx_t* rtx, hawk_val_t* value) {
  if (Handles::is_handle(value)) rtx->handles.retain(value);
}

void hawk_rtx_refdownval(hawk_rtx_t* rtx, hawk_val_t* value) {
  if (Handles::is_handle(value)) rtx->handles.release(value);
}

hawk_val_t* hawk_rtx_makenilval(hawk_rtx_t* /*rtx*/) { return Handles::nil(); }

hawk_val_t* hawk_rtx_makeboolval(hawk_rtx_t* rtx, int truth) {
  return make(*rtx, Value::boolean(truth != 0));
}

hawk_val_t* hawk_rtx_makeintval(hawk_rtx_t* rtx, hawk_int_t number) {
  return make(*rtx, Value::integer(number));
}

hawk_val_t* hawk_rtx_makefltval(hawk_rtx_t* rtx, hawk_flt_t number) {
  return make(*rtx, Value::real(number));
}

hawk_val_t* hawk_rtx_makestrvalwithbcstr(hawk_rtx_t* rtx, const hawk_bch_t* text) {
  return make_text(*rtx, text, Kind::String);
}

hawk_val_t* hawk_rtx_makestrvalwithbchars(hawk_rtx_t* rtx, const hawk_bch_t* text, hawk_oow_t len) {
  return make_text(*rtx, {text, len}, Kind::String);
}

hawk_val_t* hawk_rtx_makenstrvalwithbcstr(hawk_rtx_t* rtx, const hawk_bch_t* text) {
  return make_text(*rtx, text, Kind::Input);
}

hawk_val_t* hawk_rtx_makenstrvalwithbchars(hawk_rtx_t* rtx, const hawk_bch_t* text,
                                           hawk_oow_t len) {
  return make_text(*rtx, {text, len}, Kind::Input);
}

hawk_val_t* hawk_rtx_makembsvalwithbchars(hawk_rtx_t* rtx, const hawk_bch_t* bytes,
                                          hawk_oow_t len) {
  return make_text(*rtx, {bytes, len}, Kind::Bytes);
}

int hawk_rtx_getvaltype(hawk_rtx_t* /*rtx*/, const hawk_val_t* value) {
  if (Handles::is_reference(value)) return HAWK_VAL_REF;
  switch (Handles::value_of(value).kind()) {
    case Kind::Integer: return HAWK_VAL_INT;
    case Kind::Float: return HAWK_VAL_FLT;
    case Kind::Bool: return HAWK_VAL_BOOL;
    case Kind::Function: return HAWK_VAL_FUN;
    case Kind::Map: return HAWK_VAL_MAP;
    case Kind::Array: return HAWK_VAL_ARR;
    case Kind::String:
    case Kind::Input: return HAWK_VAL_STR;
    case Kind::Bytes: return HAWK_VAL_MBS;
    case Kind::Char: return HAWK_VAL_CHAR;
    case Kind::ByteChar: return HAWK_VAL_BCHR;
    case Kind::Regex: return HAWK_VAL_REX;
    default: return HAWK_VAL_NIL;
  }
}

int hawk_rtx_isnilval(hawk_rtx_t* /*rtx*/, const hawk_val_t* value) {
  return Handles::value_of(value).is_nil() ? 1 : 0;
}

int hawk_rtx_valtobool(hawk_rtx_t* rtx, const hawk_val_t* value) {
  return hawk::ops::is_true(rtx->context, Handles::value_of(value)) ? 1 : 0;
}

int hawk_rtx_valtoint(hawk_rtx_t* rtx, const hawk_val_t* value, hawk_int_t* integer) {
  return with_number(*rtx, value, [&](Number number) {
    *integer = hawk::ops::to_integer(number);
    return 0;
  });
}

int hawk_rtx_valtoflt(hawk_rtx_t* rtx, const hawk_val_t* value, hawk_flt_t* real) {
  return with_number(*rtx, value, [&](Number number) {
    *real = number.to_double();
    return 0;
  });
}

int hawk_rtx_valtonum(hawk_rtx_t* rtx, const hawk_val_t* value, hawk_int_t* integer,
                      hawk_flt_t* real) {
  return with_number(*rtx, value, [&](Number number) {
    if (number.is_integer) {
      *integer = number.integer();
      return 0;
    }
    *real = number.real();
    return 1;
  });
}

hawk_bch_t* hawk_rtx_valtobcstrdup(hawk_rtx_t* rtx, const hawk_val_t* value, hawk_oow_t* len) {
  return rtx->guard_reading<char>([&] {
    const Value text = hawk::ops::to_text(rtx->context, Handles::value_of(value));
    auto* copy = static_cast<char*>(hawk_rtx_allocmem(rtx, text.size() + 1));
    if (copy == nullptr) throw std::bad_alloc();
    copy[text.text().copy(copy, text.size())] = '\0';
    if (len != nullptr) *len = text.size();
    return copy;
  });
}

hawk_bch_t* hawk_rtx_getvalbcstr(hawk_rtx_t* rtx, hawk_val_t* value, hawk_oow_t* len) {
  if (!lends_own_text(value)) return hawk_rtx_valtobcstrdup(rtx, value, len);
  if (len != nullptr) *len = value->value.size();
  return rtx->guard_reading<char>(
      [&] { return const_cast<char*>(rtx->handles.terminated(*value)); });
}

void hawk_rtx_freevalbcstr(hawk_rtx_t* rtx, hawk_val_t* value, hawk_bch_t* text) {
  if (!lends_own_text(value)) hawk_rtx_freemem(rtx, text);
}

const hawk_bch_t* hawk_rtx_peekvalbchars(hawk_rtx_t* /*rtx*/, const hawk_val_t* value,
                                         hawk_oow_t* len) {
  if (!is_text(value)) return nullptr;
  *len = value->value.size();
  return value->value.text().data();
}
