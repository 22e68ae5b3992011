#include "text/locale.hpp"

#include <langinfo.h>

#include <algorithm>
#include <climits>
#include <clocale>
#include <cmath>
#include <memory>
#include <type_traits>

#include "os/base/library.hpp"

namespace hawk::text {
namespace {

// `sizes` is as NumericLocale::Marks has it.
std::string in_groups(std::string_view digits, std::string_view mark, std::string_view sizes) {
  std::string grouped(digits);
  for (std::size_t left = digits.size(); !sizes.empty();) {
    const auto size = static_cast<unsigned char>(sizes[0]);
    if (size >= SCHAR_MAX || size >= left) break;
    grouped.insert(left -= size, mark);
    if (sizes.size() > 1) sizes.remove_prefix(1);
  }
  return grouped;
}

}  // namespace

const NumericLocale::Marks& NumericLocale::marks() {
  if (marks_) return *marks_;
  const std::unique_ptr<std::remove_pointer_t<locale_t>, void (*)(locale_t)> locale(
      ::newlocale(LC_NUMERIC_MASK, "", nullptr), ::freelocale);
  if (locale == nullptr) return marks_.emplace(Marks{".", "", ""});
  return marks_.emplace(Marks{::nl_langinfo_l(RADIXCHAR, locale.get()),
                              ::nl_langinfo_l(THOUSEP, locale.get()),
                              os::digit_grouping(locale.get())});
}

void NumericLocale::use_point() { point_is_used_ = marks().point != "."; }

void NumericLocale::append(Buffer& out, Conversion kind, Spec spec, Number number) {
  const Marks& local = marks();
  const bool whole = kind == Conversion::Integer;
  const std::size_t start = out.size();
  const Spec bare{.precision = whole && spec.precision > 0 ? -1 : spec.precision,
                  .verb = spec.verb,
                  .positive_sign = spec.positive_sign,
                  .alternate = spec.alternate};
  const auto write = [&](const Spec& how) {
    if (!whole) return append_float(out, how, number.to_double());
    number.is_integer ? append_integer(out, how, number.integer())
                      : append_integer(out, how, number.real());
  };
  const bool decimal = std::string_view("diueEfFgG").find(spec.verb) != std::string_view::npos;
  if ((whole && !decimal) || !std::isfinite(number.to_double())) return write(spec);
  write(bare);

  // The text is a sign, digits, perhaps a point, and a tail whose length only the precision bounds.
  const std::string_view plain = out.view().substr(start);
  const std::size_t first =
      std::min(plain.find_first_not_of("+- "), plain.size()) + (decimal ? 0 : 2);
  const std::size_t last = std::min(plain.find_first_not_of("0123456789", first), plain.size());
  const bool has_point = plain.substr(last).starts_with('.');
  const std::string sign(plain.substr(0, first));
  std::string digits = in_groups(plain.substr(first, last - first), local.group,
                                 spec.grouped && decimal ? local.group_sizes : "");
  if (has_point) digits += local.point;
  const std::string tail(plain.substr(last + (has_point ? 1 : 0)));
  out.truncate(start);

  const auto used = static_cast<std::int64_t>(count_characters(digits) + tail.size());
  std::int64_t zeros = whole ? std::max<std::int64_t>(spec.precision - used, 0) : 0;
  std::int64_t blanks = std::max<std::int64_t>(spec.width - used - zeros - std::ssize(sign), 0);
  if (spec.zero_pad && !spec.left_align && !(whole && spec.precision >= 0))
    std::swap(zeros, blanks);
  out.fill(' ', spec.left_align ? 0 : blanks);
  out.append(sign);
  out.fill('0', zeros);
  out.append(digits);
  out.append(tail);
  out.fill(' ', spec.left_align ? blanks : 0);
}

std::string NumericLocale::with_plain_point(std::string_view text) const {
  std::string plain(text);
  std::ranges::replace(plain, '.', '?');
  if (const std::size_t at = plain.find(marks_->point); at != std::string::npos) {
    plain.replace(at, marks_->point.size(), 1, '.');
  }
  return plain;
}

}  // namespace hawk::text
