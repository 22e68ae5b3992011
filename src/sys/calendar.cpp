#include "sys/calendar.hpp"

#include <algorithm>
#include <chrono>
#include <cstdlib>

#include "os/base/library.hpp"

namespace hawk::sys {
namespace {

constexpr std::int64_t day_seconds = 86400;
// Well within the years that std::chrono can hold.
constexpr int furthest_year = 20000;
constexpr std::int64_t furthest_moment = furthest_year * 366 * day_seconds;
// No zone is as far from UTC.
constexpr std::int64_t furthest_offset = 26 * 3600;

constexpr std::size_t fewest_days = 16;
constexpr std::size_t most_days = 65536;

std::int32_t day_of(std::int64_t moment) {
  return static_cast<std::int32_t>((moment + furthest_moment * 2) / day_seconds -
                                   furthest_moment * 2 / day_seconds);
}

// The seconds that a date would have in UTC. Its fields may overflow.
std::int64_t reading_of(const std::tm& date, int second) {
  namespace chrono = std::chrono;
  const chrono::sys_days first =
      chrono::year(date.tm_year + 1900) / chrono::January / 1 + chrono::months(date.tm_mon);
  const std::int64_t day = std::int64_t{first.time_since_epoch().count()} + date.tm_mday - 1;
  return ((day * 24 + date.tm_hour) * 60 + date.tm_min) * 60 + second;
}

}  // namespace

bool Calendar::ask(std::time_t moment, std::tm& date) const {
  return (zone_ == Zone::Utc ? ::gmtime_r : ::localtime_r)(&moment, &date) != nullptr;
}

std::uint8_t Calendar::ask_period(std::time_t moment) {
  std::tm date{};
  if (!ask(moment, date) || date.tm_sec > 59 || date.tm_isdst < 0 ||
      reading_of(date, date.tm_sec) != moment + date.tm_gmtoff) {
    return irregular;
  }
  const Period period{date.tm_gmtoff, date.tm_isdst, date.tm_zone};
  const std::size_t number = std::ranges::find(periods_, period) - periods_.begin();
  if (number == periods_.size() && number != irregular) periods_.push_back(period);
  return static_cast<std::uint8_t>(number);
}

const Calendar::Day& Calendar::learn(std::int32_t number) {
  // The table grows while it misses often, and takes a small share of a limited memory.
  if (days_.empty() || (++misses_ > days_.size() && days_.size() < most_days &&
                        days_.size() * sizeof(Day) < heap_.limit() / 256)) {
    days_.assign(std::max(days_.size() * 4, fewest_days), {});
    misses_ = 0;
  }
  const std::int64_t start = number * day_seconds;
  Day day{number, day_seconds - 1, ask_period(start), ask_period(start + day_seconds - 1)};
  for (std::int32_t early = 0; day.before != day.after && day.change - early > 1;) {
    const std::int32_t middle = (early + day.change) / 2;
    const std::uint8_t found = ask_period(start + middle);
    if (found != day.before && found != day.after) day.before = day.after = irregular;
    (found == day.before ? early : day.change) = middle;
  }
  return days_[number & (days_.size() - 1)] = day;
}

inline std::optional<Calendar::Period> Calendar::period_at(std::int64_t moment) {
  if (moment < -furthest_moment || moment > furthest_moment) return std::nullopt;
  const std::int32_t number = day_of(moment);
  const Day* day = days_.empty() ? nullptr : &days_[number & (days_.size() - 1)];
  if (day == nullptr || day->number != number) day = &learn(number);
  const std::uint8_t period =
      moment - number * day_seconds < day->change ? day->before : day->after;
  return period == irregular ? std::nullopt : std::optional(periods_[period]);
}

bool Calendar::to_date(std::time_t moment, std::tm& date) {
  namespace chrono = std::chrono;
  const std::optional<Period> period = period_at(moment);
  if (!period) return ask(moment, date);
  const std::int32_t number = day_of(moment + period->offset);
  const auto second = static_cast<int>(moment + period->offset - number * day_seconds);
  const chrono::sys_days day{chrono::days(number)};
  const chrono::year_month_day civil(day);
  date.tm_year = static_cast<int>(civil.year()) - 1900;
  date.tm_mon = static_cast<int>(static_cast<unsigned>(civil.month())) - 1;
  date.tm_mday = static_cast<int>(static_cast<unsigned>(civil.day()));
  date.tm_wday = static_cast<int>(chrono::weekday(day).c_encoding());
  date.tm_yday = static_cast<int>((day - chrono::sys_days(civil.year() / 1 / 1)).count());
  date.tm_hour = second / 3600;
  date.tm_min = second / 60 % 60;
  date.tm_sec = second % 60;
  date.tm_isdst = period->daylight;
  date.tm_gmtoff = period->offset;
  date.tm_zone = period->name;
  return true;
}

// Nothing unless the clocks show `reading` exactly once.
std::optional<long> Calendar::offset_for(std::int64_t reading, int daylight) {
  const std::optional<Period> early = period_at(reading - furthest_offset);
  const std::optional<Period> late = period_at(reading + furthest_offset);
  if (!early || !late) return std::nullopt;
  const std::optional<Period> found = period_at(reading - early->offset);
  if (!found || (found != early && found != late)) return std::nullopt;
  if (early != late && period_at(reading - late->offset) != found) return std::nullopt;
  if (daylight < 0 || (daylight != 0) == (found->daylight != 0)) return found->offset;

  // The date claims the other season, so it has the offset of the nearest such time. The library
  // looks for that in steps of an hour less than a week, backward first.
  constexpr std::int64_t step = 7 * day_seconds - 3600;
  for (std::int64_t distance = step; distance < 366 * day_seconds; distance += step) {
    for (const std::int64_t shift : {-distance, distance}) {
      const std::optional<Period> other = period_at(reading - found->offset + shift);
      if (!other) return std::nullopt;
      if ((daylight != 0) == (other->daylight != 0)) return other->offset;
    }
  }
  return std::nullopt;
}

std::time_t Calendar::to_seconds(const std::tm& date) {
  const auto is_near = [](int field) { return -furthest_year < field && field < furthest_year; };
  if (is_near(date.tm_year) && is_near(date.tm_mon)) {
    // Seconds beyond the minute are elapsed time, not a reading of the clock.
    const int second = std::clamp(date.tm_sec, 0, 59);
    const std::int64_t reading = reading_of(date, second);
    if (const auto offset = offset_for(reading, zone_ == Zone::Utc ? 0 : date.tm_isdst)) {
      spared_ = date;
      return reading - *offset + date.tm_sec - second;
    }
  }
  if (zone_ == Zone::Utc) return os::utc_seconds(date);
  catch_up();
  std::tm copy = date;
  return std::mktime(&copy);
}

void Calendar::catch_up() {
  if (spared_) std::mktime(&*spared_);
  spared_.reset();
}

void Calendar::forget() {
  days_.clear();
  periods_.clear();
  spared_.reset();
}

}  // namespace hawk::sys
