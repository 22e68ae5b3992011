// The functions on a context's current record, and on the names of its files.
#include <algorithm>

#include "c_api/context.hpp"
#include "ops/convert.hpp"

namespace hawk::api {
namespace {

template <typename Change>
int change_record(hawk_rtx_t& rtx, Change change) {
  return rtx.guard(-1, [&] {
    change(rtx.runtime.record());
    return 0;
  });
}

int set_name(hawk_rtx_t* rtx, int id, const char* name, std::size_t size) {
  hawk_val_t* value = hawk_rtx_makestrvalwithbchars(rtx, name, size);
  hawk_rtx_refupval(rtx, value);
  const int status = hawk_rtx_setgbl(rtx, id, value);
  hawk_rtx_refdownval(rtx, value);
  return status;
}

}  // namespace
}  // namespace hawk::api

using namespace hawk::api;
using hawk::vm::Record;

int hawk_rtx_setrec(hawk_rtx_t* rtx, hawk_oow_t index, const hawk_oocs_t* text, int prefer_number) {
  return change_record(*rtx, [&](Record& record) {
    Value value =
        Value::copy_of(rtx->context.heap, {text->ptr, text->len}, hawk::value::Kind::Input);
    if (index == 0) return record.assign(value);
    if (prefer_number != 0) value = number_if_numeric(rtx->context, std::move(value));
    record.set_field(std::min<hawk_oow_t>(index, INT64_MAX), value);
  });
}

int hawk_rtx_truncrec(hawk_rtx_t* rtx, hawk_oow_t count) {
  return change_record(*rtx, [&](Record& record) {
    record.set_count(
        hawk::ops::Number::of(static_cast<std::int64_t>(std::min(count, record.count()))));
  });
}

int hawk_rtx_clrrec(hawk_rtx_t* rtx, int /*keep_text*/) {
  return change_record(
      *rtx, [](Record& record) { record.assign(Value::inlined("", hawk::value::Kind::Input)); });
}

int hawk_rtx_setfilenamewithbchars(hawk_rtx_t* rtx, const hawk_bch_t* name, hawk_oow_t len) {
  return set_name(rtx, HAWK_GBL_FILENAME, name, len);
}

int hawk_rtx_setofilenamewithbchars(hawk_rtx_t* rtx, const hawk_bch_t* name, hawk_oow_t len) {
  return set_name(rtx, HAWK_GBL_OFILENAME, name, len);
}

int hawk_rtx_setscriptnamewithbchars(hawk_rtx_t* rtx, const hawk_bch_t* name, hawk_oow_t len) {
  return set_name(rtx, HAWK_GBL_SCRIPTNAME, name, len);
}

const hawk_oocs_t* hawk_rtx_getsubsep(hawk_rtx_t* rtx) {
  return rtx->guard<const hawk_oocs_t*>(nullptr, [&] {
    const hawk::ops::AsText text(rtx->context, rtx->runtime.special(hawk::vm::Special::SUBSEP));
    if (rtx->subsep != text.view()) rtx->subsep = text.view();
    return &(rtx->lent_subsep = {rtx->subsep.data(), rtx->subsep.size()});
  });
}
