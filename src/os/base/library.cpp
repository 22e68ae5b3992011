#include "os/base/library.hpp"

#include <fcntl.h>
#include <langinfo.h>
#include <unistd.h>
#if HAWK_HAVE_GETRANDOM
#include <sys/random.h>
#endif

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstring>
#include <functional>

namespace hawk::os {

const void* find_bytes(std::string_view text, std::string_view needle) {
#if HAWK_HAVE_MEMMEM
  return ::memmem(text.data(), text.size(), needle.data(), needle.size());
#else
  // A plain search may compare the whole needle at every place.
  constexpr std::size_t longest_plain = 64;
  const std::size_t at =
      needle.size() <= longest_plain
          ? text.find(needle)
          : std::search(text.begin(), text.end(),
                        std::boyer_moore_searcher(needle.begin(), needle.end())) -
                text.begin();
  return at <= text.size() && needle.size() <= text.size() - at ? text.data() + at : nullptr;
#endif
}

std::string digit_grouping(locale_t locale) {
#if HAWK_HAVE_GROUPING
  return ::nl_langinfo_l(GROUPING, locale);
#else
  locale_t before = ::uselocale(locale);
  const char* sizes = std::localeconv()->grouping;
  ::uselocale(before);
  return sizes;
#endif
}

std::time_t utc_seconds(std::tm date) {
#if HAWK_HAVE_TIMEGM
  return ::timegm(&date);
#else
  // The calendar repeats after 400 years, which brings any year within std::chrono's range.
  constexpr std::int64_t cycle_months = 400 * 12;
  constexpr std::int64_t cycle_days = 146097;
  using namespace std::chrono;
  const std::int64_t month = (std::int64_t{date.tm_year} + 1900) * 12 + date.tm_mon;
  const sys_days first = year(0) / January / 1 + months(month % cycle_months);
  const std::int64_t day =
      month / cycle_months * cycle_days + first.time_since_epoch().count() + date.tm_mday - 1;
  const std::time_t time = ((day * 24 + date.tm_hour) * 60 + date.tm_min) * 60 + date.tm_sec;
  return ::gmtime_r(&time, &date) != nullptr ? time : -1;
#endif
}

bool fill_at_random(std::span<std::byte> bytes) {
#if HAWK_HAVE_GETRANDOM
  return ::getrandom(bytes.data(), bytes.size(), GRND_NONBLOCK) == std::ssize(bytes);
#else
  const int source = ::open("/dev/urandom", O_RDONLY | O_CLOEXEC);
  if (source < 0) return false;
  const ssize_t count = ::read(source, bytes.data(), bytes.size());
  ::close(source);
  return count == std::ssize(bytes);
#endif
}

}  // namespace hawk::os
