#include "sys/date_text.hpp"

#include <langinfo.h>

#include <array>
#include <climits>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "text/unicode.hpp"

namespace hawk::sys {
namespace {

// Takes an int from the front of `text`, after any white space.
bool take_date_field(std::string_view& text, int& field) {
  const char* at = text.data();
  const char* const end = at + text.size();
  while (at != end &&
         text::is_in_ascii_class(static_cast<unsigned char>(*at), text::CharClass::Space))
    ++at;
  const bool negative = at != end && *at == '-';
  if (negative || (at != end && *at == '+')) ++at;
  const char* const digits = at;
  std::int64_t size = 0;
  for (; at != end && *at >= '0' && *at <= '9'; ++at) {
    size = size * 10 + (*at - '0');
    if (size - (negative ? 1 : 0) > INT_MAX) return false;
  }
  if (at == digits) return false;
  field = static_cast<int>(negative ? -size : size);
  text = {at, end};
  return true;
}

void append_pair(Buffer& out, unsigned number, char padding = '0') {
  char* const to = out.room(2);
  to[0] = number < 10 ? padding : static_cast<char>('0' + number / 10);
  to[1] = static_cast<char>('0' + number % 10);
  out.commit(to + 2);
}

bool append_date_part(Buffer& out, char conversion, const std::tm& date) {
  const int year = date.tm_year + 1900;
  switch (conversion) {
    case 'Y': append_pair(out, year / 100); [[fallthrough]];
    case 'y': append_pair(out, year % 100); break;
    case 'm': append_pair(out, date.tm_mon + 1); break;
    case 'd': append_pair(out, date.tm_mday); break;
    case 'e': append_pair(out, date.tm_mday, ' '); break;
    case 'H': append_pair(out, date.tm_hour); break;
    case 'I': append_pair(out, (date.tm_hour + 11) % 12 + 1); break;
    case 'M': append_pair(out, date.tm_min); break;
    case 'S': append_pair(out, date.tm_sec); break;
    case 'U': append_pair(out, (date.tm_yday + 7 - date.tm_wday) / 7); break;
    case 'W': append_pair(out, (date.tm_yday + 7 - (date.tm_wday + 6) % 7) / 7); break;
    case 'u': out.push(static_cast<char>('1' + (date.tm_wday + 6) % 7)); break;
    case 'w': out.push(static_cast<char>('0' + date.tm_wday)); break;
    case 'j':
      out.push(static_cast<char>('0' + (date.tm_yday + 1) / 100));
      append_pair(out, (date.tm_yday + 1) % 100);
      break;
    case 'a': out.append(::nl_langinfo(ABDAY_1 + date.tm_wday)); break;
    case 'A': out.append(::nl_langinfo(DAY_1 + date.tm_wday)); break;
    case 'b': out.append(::nl_langinfo(ABMON_1 + date.tm_mon)); break;
    case 'B': out.append(::nl_langinfo(MON_1 + date.tm_mon)); break;
    case 'p': out.append(::nl_langinfo(date.tm_hour < 12 ? AM_STR : PM_STR)); break;
    case 'F': return append_plain_date(out, "%Y-%m-%d", date);
    case 'T': return append_plain_date(out, "%H:%M:%S", date);
    case 'R': return append_plain_date(out, "%H:%M", date);
    case 'D': return append_plain_date(out, "%m/%d/%y", date);
    case 'z':
      out.push(date.tm_gmtoff < 0 ? '-' : '+');
      append_pair(out, std::labs(date.tm_gmtoff) / 3600);
      append_pair(out, std::labs(date.tm_gmtoff) / 60 % 60);
      break;
    case 'Z':
      if (date.tm_zone == nullptr || *date.tm_zone == '\0') return false;
      out.append(date.tm_zone);
      break;
    case '%': out.push('%'); break;
    default: return false;
  }
  return true;
}

// `format` has no NUL.
void append_by_library(Buffer& out, const std::pmr::string& format, const std::tm& date) {
  for (std::size_t room = 256; room <= 2048 * format.size(); room *= 2) {
    char* const end = out.room(room);
    // An empty result and one that does not fit both give 0.
    if (const std::size_t size = std::strftime(end, room, format.c_str(), &date)) {
      return out.commit(end + size);
    }
  }
}

}  // namespace

std::optional<std::tm> parse_date(std::string_view text) {
  std::array<int, 7> fields{0, 0, 0, 0, 0, 0, -1};
  std::size_t count = 0;
  while (count < fields.size() && take_date_field(text, fields[count])) ++count;
  std::tm date{};
  if (count < 6 || __builtin_sub_overflow(fields[0], 1900, &date.tm_year) ||
      __builtin_sub_overflow(fields[1], 1, &date.tm_mon)) {
    return std::nullopt;
  }
  date.tm_mday = fields[2];
  date.tm_hour = fields[3];
  date.tm_min = fields[4];
  date.tm_sec = fields[5];
  date.tm_isdst = fields[6];
  return date;
}

bool append_plain_date(Buffer& out, std::string_view format, const std::tm& date) {
  if (date.tm_year < 1000 - 1900 || date.tm_year > 9999 - 1900) return false;
  const std::size_t before = out.size();
  for (std::size_t at = 0; at < format.size(); ++at) {
    if (format[at] != '%') {
      out.push(format[at]);
    } else if (++at; at == format.size() || !append_date_part(out, format[at], date)) {
      out.truncate(before);
      return false;
    }
  }
  return true;
}

void append_any_date(Buffer& out, std::string_view format, const std::tm& date,
                     std::pmr::memory_resource* memory) {
  while (true) {
    const std::size_t nul = format.find('\0');
    append_by_library(out, std::pmr::string(format.substr(0, nul), memory), date);
    if (nul == std::string_view::npos) return;
    out.push('\0');
    format.remove_prefix(nul + 1);
  }
}

}  // namespace hawk::sys
