// A locale's decimal point and digit groups, for printf's ' flag and --use-lc-numeric.
//
// Numbers are read and written as in the C locale, and only their marks are exchanged here. So the
// usual paths know nothing of locales, and the process's own locale is never changed.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "support/buffer.hpp"
#include "text/format.hpp"
#include "text/number.hpp"

namespace hawk::text {

// That of LC_ALL, LC_NUMERIC or LANG, loaded when it is first needed.
class NumericLocale {
 public:
  // From now on every number has the locale's point, and not only one with the ' flag.
  void use_point();
  // Whether that has made a difference.
  [[nodiscard]] bool point_is_used() const { return point_is_used_; }
  [[nodiscard]] bool affects(const Spec& spec) const { return spec.grouped || point_is_used_; }

  // What append_integer or append_float, as `kind` says, would write in this locale.
  void append(Buffer& out, Conversion kind, Spec spec, Number number);

  // `text` as the C locale would spell it. A "." becomes a byte that ends a number.
  [[nodiscard]] std::string with_plain_point(std::string_view text) const;

 private:
  struct Marks {
    std::string point = ".";
    std::string group;
    std::string group_sizes;  // from the right, a byte for each; the last repeats
  };

  const Marks& marks();

  std::optional<Marks> marks_;
  bool point_is_used_ = false;
};

}  // namespace hawk::text
