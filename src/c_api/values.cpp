// Making values, and reading those that are not containers.
#include <bit>
#include <cstring>
#include <new>

#include "c_api/context.hpp"
#include "c_api/encodings.hpp"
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

hawk_val_t* make_joined(hawk_rtx_t& rtx, std::string_view first, std::string_view second,
                        Kind kind) {
  return rtx.guard<hawk_val_t*>(
      nullptr, [&] { return make_text(rtx, std::string(first).append(second), kind); });
}

hawk_val_t* make_number_or(hawk_rtx_t& rtx, std::string_view text, Kind kind) {
  return rtx.guard<hawk_val_t*>(nullptr, [&] {
    return rtx.handles.make(
        number_if_numeric(rtx.context, Value::copy_of(rtx.context.heap, text, kind)));
  });
}

hawk_val_t* make_member(hawk_rtx_t* rtx, const hawk_val_map_data_t& item) {
  switch (item.type) {
    case HAWK_VAL_MAP_DATA_INT: {
      hawk_int_t number = 0;
      const std::size_t size = item.type_size - 1 < sizeof number ? item.type_size : sizeof number;
      const std::size_t offset = std::endian::native == std::endian::big ? sizeof number - size : 0;
      std::memcpy(reinterpret_cast<char*>(&number) + offset, item.vptr, size);
      return hawk_rtx_makeintval(rtx, number);
    }
    case HAWK_VAL_MAP_DATA_FLT:
      return hawk_rtx_makefltval(rtx, *static_cast<hawk_flt_t*>(item.vptr));
    case HAWK_VAL_MAP_DATA_BCSTR:
    case HAWK_VAL_MAP_DATA_OOCSTR:
      return hawk_rtx_makestrvalwithbcstr(rtx, static_cast<char*>(item.vptr));
    case HAWK_VAL_MAP_DATA_BCS:
    case HAWK_VAL_MAP_DATA_OOCS:
      return hawk_rtx_makestrvalwithbcs(rtx, static_cast<hawk_bcs_t*>(item.vptr));
  }
  rtx->error.set(HAWK_EINVAL, "an item has an unknown type");
  return nullptr;
}

char* duplicate(hawk_rtx_t* rtx, std::string_view text, hawk_oow_t* size) {
  char* copy = hawk_rtx_dupbchars(rtx, text.data(), text.size());
  if (copy == nullptr) throw std::bad_alloc();
  if (size != nullptr) *size = text.size();
  return copy;
}

hawk_int_t call_built_in(hawk_rtx_t& rtx, std::string_view name, Value argument) {
  return rtx.guard<hawk_int_t>(-1, [&] {
    return rtx.runtime.calls().call(Value::inlined(name), {&argument, 1}, true).as_integer();
  });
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

Value number_if_numeric(const ops::Context& context, Value text) {
  const std::optional<ops::Number> number = ops::numeric_value(context, text.as(Kind::Input));
  return number ? ops::from_number(*number) : std::move(text);
}

}  // namespace hawk::api

using namespace hawk::api;
using hawk::ops::Number;

void hawk_rtx_refupval(hawk_rtx_t* rtx, hawk_val_t* value) {
  if (Handles::is_handle(value)) rtx->handles.retain(value);
}

void hawk_rtx_refdownval(hawk_rtx_t* rtx, hawk_val_t* value) {
  if (Handles::is_handle(value)) rtx->handles.release(value);
}

void hawk_rtx_refdownval_nofree(hawk_rtx_t* /*rtx*/, hawk_val_t* value) {
  Handles::release_and_keep(value);
}

hawk_val_t* hawk_get_nil_val() { return Handles::nil(); }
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

hawk_val_t* hawk_rtx_makembsvalwithbcstr(hawk_rtx_t* rtx, const hawk_bch_t* bytes) {
  return make_text(*rtx, bytes, Kind::Bytes);
}

hawk_val_t* hawk_rtx_makestrvalwithbcs(hawk_rtx_t* rtx, const hawk_bcs_t* text) {
  return make_text(*rtx, {text->ptr, text->len}, Kind::String);
}

hawk_val_t* hawk_rtx_makenstrvalwithbcs(hawk_rtx_t* rtx, const hawk_bcs_t* text) {
  return make_text(*rtx, {text->ptr, text->len}, Kind::Input);
}

hawk_val_t* hawk_rtx_makembsvalwithbcs(hawk_rtx_t* rtx, const hawk_bcs_t* text) {
  return make_text(*rtx, {text->ptr, text->len}, Kind::Bytes);
}

hawk_val_t* hawk_rtx_makestrvalwithbchars2(hawk_rtx_t* rtx, const hawk_bch_t* first,
                                           hawk_oow_t first_len, const hawk_bch_t* second,
                                           hawk_oow_t second_len) {
  return make_joined(*rtx, {first, first_len}, {second, second_len}, Kind::String);
}

hawk_val_t* hawk_rtx_makenumorstrvalwithbchars(hawk_rtx_t* rtx, const hawk_bch_t* text,
                                               hawk_oow_t len) {
  return make_number_or(*rtx, {text, len}, Kind::String);
}

hawk_val_t* hawk_rtx_makembsvalwithbchars2(hawk_rtx_t* rtx, const hawk_bch_t* first,
                                           hawk_oow_t first_len, const hawk_bch_t* second,
                                           hawk_oow_t second_len) {
  return make_joined(*rtx, {first, first_len}, {second, second_len}, Kind::Bytes);
}

hawk_val_t* hawk_rtx_makenumormbsvalwithbchars(hawk_rtx_t* rtx, const hawk_bch_t* text,
                                               hawk_oow_t len) {
  return make_number_or(*rtx, {text, len}, Kind::Bytes);
}

hawk_val_t* hawk_rtx_makecharval(hawk_rtx_t* rtx, hawk_ooch_t character) {
  return make_text(*rtx, {&character, 1}, Kind::Char);
}

hawk_val_t* hawk_rtx_makebchrval(hawk_rtx_t* rtx, hawk_bch_t byte) {
  return make_text(*rtx, {&byte, 1}, Kind::ByteChar);
}

hawk_val_t* hawk_rtx_makefunval(hawk_rtx_t* rtx, const hawk_fun_t* fun) {
  if (fun == nullptr) return nullptr;
  return make(*rtx, Value::function(*reinterpret_cast<const hawk::vm::Function*>(fun)));
}

hawk_val_t* hawk_rtx_makemapvalwithdata(hawk_rtx_t* rtx, const hawk_val_map_data_t data[],
                                        hawk_oow_t count) {
  hawk_val_t* map = hawk_rtx_makemapval(rtx);
  if (map == nullptr) return nullptr;
  for (const hawk_val_map_data_t& item : std::span(data, count)) {
    if (hawk_rtx_putvalatkey(rtx, map, item.key.ptr, item.key.len, make_member(rtx, item)) < 0) {
      rtx->handles.free_if_uncounted(map);
      return nullptr;
    }
  }
  return map;
}

hawk_fun_t* hawk_rtx_valtofun(hawk_rtx_t* rtx, hawk_val_t* value) {
  return rtx->guard<hawk_fun_t*>(nullptr, [&] {
    const Value given = Handles::value_of(value);
    if (!given.is_text() && given.kind() != Kind::Function) {
      throw NumberedError(HAWK_EINVAL, "the value is neither a function nor a name");
    }
    const std::string name(given.is_text() ? given.text() : given.callable().name);
    return hawk_rtx_findfunwithbcstr(rtx, name.c_str());
  });
}

hawk_int_t hawk_rtx_hashval(hawk_rtx_t* rtx, hawk_val_t* value) {
  return call_built_in(*rtx, "hawk::hash", Handles::value_of(value));
}

int hawk_rtx_gc(hawk_rtx_t* rtx, int generation) {
  return static_cast<int>(call_built_in(*rtx, "hawk::gc", Value::integer(generation)));
}

const hawk_ooch_t* hawk_get_val_type_name(const hawk_val_t* value) {
  return Handles::is_reference(value) ? "ref"
                                      : hawk::ops::type_name(Handles::value_of(value)).data();
}
const hawk_ooch_t* hawk_rtx_getvaltypename(hawk_rtx_t* /*rtx*/, const hawk_val_t* value) {
  return hawk_get_val_type_name(value);
}

int hawk_get_val_type(const hawk_val_t* value) { return hawk_rtx_getvaltype(nullptr, value); }
int hawk_rtx_getvaltype(hawk_rtx_t* rtx, const hawk_val_t* value) {
  if (Handles::is_reference(value)) return HAWK_VAL_REF;
  return hawk_rtx_getrefvaltype(rtx,
                                reinterpret_cast<hawk_val_ref_t*>(const_cast<hawk_val_t*>(value)));
}

hawk_val_type_t hawk_rtx_getrefvaltype(hawk_rtx_t* /*rtx*/, hawk_val_ref_t* ref) {
  switch (Handles::value_of(reinterpret_cast<hawk_val_t*>(ref)).kind()) {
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
    return duplicate(rtx, text.text(), len);
  });
}

hawk_bch_t* hawk_rtx_valtobcstrdupwithcmgr(hawk_rtx_t* rtx, const hawk_val_t* value,
                                           hawk_oow_t* len, hawk_cmgr_t* cmgr) {
  return rtx->guard_reading<char>([&] {
    const Value text = hawk::ops::to_text(rtx->context, Handles::value_of(value));
    if (text.kind() == Kind::Bytes || text.kind() == Kind::ByteChar) {
      return duplicate(rtx, text.text(), len);
    }
    hawk::Buffer encoded(&rtx->context.heap);
    codepage_of(cmgr).encode(text.text(), encoded);
    return duplicate(rtx, encoded.view(), len);
  });
}

hawk_bch_t* hawk_rtx_getvalbcstrwithcmgr(hawk_rtx_t* rtx, hawk_val_t* value, hawk_oow_t* len,
                                         hawk_cmgr_t* cmgr) {
  return hawk_rtx_valtobcstrdupwithcmgr(rtx, value, len, cmgr);
}

int hawk_rtx_valtostr(hawk_rtx_t* rtx, const hawk_val_t* value, hawk_rtx_valtostr_out_t* out) {
  return rtx->guard(-1, [&] {
    const int way = out->type & ~HAWK_RTX_VALTOSTR_PRINT;
    hawk_oocs_t& into = out->u.cpl;
    if (way == HAWK_RTX_VALTOSTR_CPL && lends_own_text(value)) {
      into = {const_cast<char*>(rtx->handles.terminated(*const_cast<hawk_val_t*>(value))),
              value->value.size()};
      return 0;
    }
    hawk::Buffer text(&rtx->context.heap);
    hawk::ops::append_value(
        text, Handles::value_of(value),
        way != out->type ? rtx->context.output_format : rtx->context.conversion_format);
    if (way == HAWK_RTX_VALTOSTR_CPLDUP) {
      into.ptr = duplicate(rtx, text.view(), &into.len);
    } else if (way != HAWK_RTX_VALTOSTR_CPL && way != HAWK_RTX_VALTOSTR_CPLCPY) {
      throw NumberedError(HAWK_EINVAL, "the output has an unknown type");
    } else if (text.size() < into.len) {
      into.len = text.view().copy(into.ptr, text.size());
      into.ptr[into.len] = '\0';
    } else {
      into.len = text.size() + 1;
      throw NumberedError(HAWK_EINVAL, "the buffer is too small");
    }
    return 0;
  });
}

hawk_bch_t* hawk_rtx_getvalbcstr(hawk_rtx_t* rtx, hawk_val_t* value, hawk_oow_t* len) {
  if (!lends_own_text(value)) return hawk_rtx_valtobcstrdup(rtx, value, len);
  if (len != nullptr) *len = value->value.size();
  return rtx->guard_reading<char>(
      [&] { return const_cast<char*>(rtx->handles.terminated(*value)); });
}

void hawk_rtx_freevalbcstr(hawk_rtx_t* rtx, hawk_val_t* value, hawk_bch_t* text) {
  const auto holds = [&](const Value& own) { return own.is_text() && own.text().data() == text; };
  if (lends_own_text(value) && (holds(value->value) || holds(value->derived))) return;
  hawk_rtx_freemem(rtx, text);
}

const hawk_bch_t* hawk_rtx_peekvalbchars(hawk_rtx_t* /*rtx*/, const hawk_val_t* value,
                                         hawk_oow_t* len) {
  if (!is_text(value)) return nullptr;
  *len = value->value.size();
  return value->value.text().data();
}
