#include "c_api/encodings.hpp"

#include <strings.h>

#include "c_api/errors.hpp"
#include "text/quoted.hpp"

struct hawk_cmgr_t {  // NOLINT(readability-identifier-naming)
  char name[16];
};

namespace hawk::api {
namespace {

// The first are in the order of hawk_cmgr_id_t.
constexpr hawk_cmgr_t encodings[] = {
    {"utf8"},       {"utf16"},      {"mb8"},        {"cp949"},       {"cp950"},   {"utf-8"},
    {"utf-16le"},   {"utf-16be"},   {"utf-32le"},   {"utf-32be"},    {"ascii"},   {"latin1"},
    {"iso-8859-1"}, {"iso-8859-2"}, {"iso-8859-5"}, {"iso-8859-15"}, {"koi8-r"},  {"cp437"},
    {"cp850"},      {"cp932"},      {"cp936"},      {"cp1250"},      {"cp1251"},  {"cp1252"},
    {"shift_jis"},  {"euc-jp"},     {"euc-kr"},     {"gbk"},         {"gb18030"}, {"big5"},
};

}  // namespace

hawk_cmgr_t* or_utf8(hawk_cmgr_t* encoding) {
  return encoding != nullptr ? encoding : hawk_get_cmgr_by_id(HAWK_CMGR_UTF8);
}

io::Codepage codepage_of(const hawk_cmgr_t* encoding) {
  const char* name = encoding != nullptr ? encoding->name : "utf8";
  if (std::optional<io::Codepage> codepage = io::Codepage::find(name)) return *codepage;
  throw NumberedError(HAWK_ENOSUP, "this system lacks the encoding " + text::quoted(name));
}

}  // namespace hawk::api

hawk_cmgr_t* hawk_get_cmgr_by_id(hawk_cmgr_id_t id) {
  const bool known = static_cast<unsigned>(id) <= HAWK_CMGR_MB8;
  return known ? const_cast<hawk_cmgr_t*>(&hawk::api::encodings[id]) : nullptr;
}

hawk_cmgr_t* hawk_get_cmgr_by_bcstr(const hawk_bch_t* name) {
  for (const hawk_cmgr_t& encoding : hawk::api::encodings) {
    if (name != nullptr && ::strcasecmp(name, encoding.name) == 0) {
      return const_cast<hawk_cmgr_t*>(&encoding);
    }
  }
  return nullptr;
}
