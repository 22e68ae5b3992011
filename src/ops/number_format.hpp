// CONVFMT or OFMT: how a number with a fraction becomes text.
#pragma once

#include <memory_resource>
#include <optional>
#include <string_view>

#include "support/buffer.hpp"
#include "text/format.hpp"
#include "text/locale.hpp"

namespace hawk::value {
class Value;
}

namespace hawk::ops {

class NumberFormat {
 public:
  static constexpr std::string_view initial = "%.6g";

  NumberFormat(std::pmr::memory_resource* memory, text::NumericLocale& locale)
      : memory_(memory), locale_(&locale) {}

  void set(std::string_view source);
  // A whole number is written in full, whatever the format.
  void append(Buffer& out, double number) const;
  [[nodiscard]] bool is_chosen() const { return custom_.has_value(); }

  // Without this, a map or an array is not text.
  void (*append_container)(Buffer&, const value::Value&, const NumberFormat&) = nullptr;

 private:
  std::pmr::memory_resource* memory_;
  text::NumericLocale* locale_;
  std::optional<text::Format> custom_;
};

}  // namespace hawk::ops
