// The state that operations on values share within one runtime.
#pragma once

#include <cstdint>
#include <optional>

#include "ops/character_index.hpp"
#include "ops/number_format.hpp"
#include "support/buffer.hpp"
#include "support/interrupt.hpp"
#include "text/format.hpp"
#include "text/locale.hpp"
#include "text/number.hpp"
#include "value/value.hpp"

namespace hawk::ops {

using value::Kind;
using value::Value;

// The rules that a dialect, a trait or a special variable can change.
struct Settings {
  text::Encoding encoding = text::Encoding::Utf8;
  text::Verbs verbs = text::Verbs::Hawk;
  bool posix = false;
  bool fawk = false;
  bool gawk = false;  // where Hawk and gawk collide, gawk wins
  bool ignore_case = false;
  bool numeric_input = true;          // numstrdetect
  bool numeric_strings = false;       // ncmponstr
  bool blanks_before_numbers = true;  // stripstrspc
  bool strip_record_blanks = false;   // striprecspc
  bool regex_intervals = true;        // rexbound
  bool quoted_separators = true;      // a separator like ?,""" is not a regex
};

// How input becomes a number in a table, where a cell may be written like 1,5 or $5.
class CellNumbers {
 public:
  // The number that all of the cell spells.
  virtual std::optional<text::Number> spelled(const Value& cell) = 0;
  // For a cell that is used as a number, or compared with one, but spells none.
  virtual void misused(const Value& cell, bool compared) = 0;

 protected:
  ~CellNumbers() = default;
};

struct Context : Settings {
  Context(value::Heap& memory, const Interrupt& halt, const Settings& settings)
      : Settings(settings),
        heap(memory),
        interrupt(halt),
        conversion_format(&memory, locale),
        output_format(&memory, locale),
        scratch(&memory) {
    memory.watch(halt);
  }

  [[nodiscard]] text::Encoding encoding_of(const Value& text) const {
    return text.is_bytes() ? text::Encoding::Bytes : encoding;
  }

  // Starts a result in the scratch buffer, which is free again once finish() has copied it.
  Buffer& start() {
    scratch.clear();
    scratch.room(0);
    return scratch;
  }
  Value finish(Kind kind = Kind::String) {
    return Value::copy_of_padded(heap, scratch.view(), kind);
  }

  // Call after changing `cells`, `other_notation` or `blanks_before_numbers`.
  void update_plain_numbers() {
    plain_numbers = blanks_before_numbers && cells == nullptr && !other_notation;
  }

  void use_non_decimal_data() {
    non_decimal_data = other_notation = true;
    update_plain_numbers();
  }
  void use_locale_point() {
    locale.use_point();
    other_notation |= locale.point_is_used();
    update_plain_numbers();
    conversion_format.set(NumberFormat::initial);
    output_format.set(NumberFormat::initial);
  }

  bool plain_numbers = blanks_before_numbers;  // input is parsed as POSIX says
  bool other_notation = false;  // even 1.5 or 010 may not be the number that POSIX says
  bool non_decimal_data = false;
  CellNumbers* cells = nullptr;
  value::Heap& heap;
  const Interrupt& interrupt;
  NumberFormat conversion_format;  // CONVFMT
  NumberFormat output_format;      // OFMT
  Value subscript_separator;       // SUBSEP, as text
  CharacterIndex characters;
  Buffer scratch;
  text::NumericLocale locale;
};

// The kind of what a built-in makes from this text.
inline Kind derived_kind(const Value& text) { return text.is_bytes() ? Kind::Bytes : Kind::String; }

}  // namespace hawk::ops
