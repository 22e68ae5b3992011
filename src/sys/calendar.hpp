// Converts between seconds and dates in one zone, with the C library's results but without its lock
// and its look at the zone's file on each call.
//
// The library is asked about the first and last second of a day, once, and where they differ about
// the moment between them when the clocks change. The rest is arithmetic. Whatever that does not
// settle, such as a leap second or an hour that comes twice, is still the library's to answer.
#pragma once

#include <cstdint>
#include <ctime>
#include <memory_resource>
#include <optional>
#include <vector>

#include "value/heap.hpp"

namespace hawk::sys {

class Calendar {
 public:
  enum class Zone : bool { Local, Utc };

  Calendar(Zone zone, value::Heap& heap)
      : zone_(zone), heap_(heap), days_(&heap), periods_(&heap) {}

  // Like localtime_r() and mktime(), or their twins for UTC.
  bool to_date(std::time_t moment, std::tm& date);
  std::time_t to_seconds(const std::tm& date);

  // The library reads an hour that comes twice with the offset of its last mktime(). This gives it
  // the last date that it was spared. Call it before the library's mktime() or a change of zone.
  void catch_up();
  // Call after a change of zone.
  void forget();

 private:
  // What the dates of a stretch of time have in common.
  struct Period {
    long offset;
    int daylight;
    decltype(std::tm::tm_zone) name;

    bool operator==(const Period&) const = default;
  };
  static constexpr std::uint8_t irregular = UINT8_MAX;  // in place of a period's number

  struct Day {
    std::int32_t number = INT32_MIN;
    std::int32_t change = 0;  // the first second of `after`
    std::uint8_t before = irregular;
    std::uint8_t after = irregular;
  };

  std::optional<Period> period_at(std::int64_t moment);
  std::optional<long> offset_for(std::int64_t reading, int daylight);
  const Day& learn(std::int32_t number);
  std::uint8_t ask_period(std::time_t moment);
  bool ask(std::time_t moment, std::tm& date) const;

  Zone zone_;
  value::Heap& heap_;
  std::pmr::vector<Day> days_;  // each at its number, modulo the size
  std::pmr::vector<Period> periods_;
  std::size_t misses_ = 0;
  std::optional<std::tm> spared_;
};

}  // namespace hawk::sys
