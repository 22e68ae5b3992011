// The quick cases that the Machine's handlers take inline, each falling back on its rule in ops/.
#pragma once

#include <compare>
#include <cstdint>
#include <initializer_list>
#include <span>

#include "ops/arithmetic.hpp"
#include "ops/compare.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "ops/strings.hpp"
#include "value/map.hpp"
#include "vm/program.hpp"
#include "vm/record.hpp"

namespace hawk::vm {

inline const Instruction* jump_target(const Instruction* jump) {
  return reinterpret_cast<const Instruction*>(reinterpret_cast<const char*>(jump) + jump->a);
}

namespace rules {

using ops::Context;
using ops::Key;
using text::Number;

void copy_slowly(value::Heap& heap, Value& target, const Value& source);
// s = s x, for texts, where the block of s has no room.
void append(Context& context, Value& text, const Value& more);
void lend(value::Heap& heap, Value& target, Value& source);
void lend_element(Context& context, Value& target, Value& holder, Key key);
void refuse_container(const Context& context, const Value& value);
// `op` is a compiler::Operator.
Number rare_arithmetic(const Context& context, std::uint16_t op, const Value& x, const Value& y);
// fawk's &: an array of a variable's offset, or of a container and a key.
Value reference(value::Heap& heap, std::initializer_list<Value> parts);

#define HAWK_INLINE [[gnu::always_inline]] inline

HAWK_INLINE void set_number(Value& target, Number number) {
  if (number.is_integer) {
    target.set_integer(number.integer());
  } else {
    target.set_float(number.real());
  }
}

HAWK_INLINE double as_double(const Value& number) {
  return number.is_float() ? number.as_float() : static_cast<double>(number.as_integer());
}

HAWK_INLINE void copy(value::Heap& heap, Value& target, const Value& source) {
  if (source.is_plain()) [[likely]] {
    target.set_plain(source);
  } else {
    copy_slowly(heap, target, source);
  }
}

struct Sum {
  static bool overflows(std::int64_t x, std::int64_t y, std::int64_t* result) {
    return __builtin_add_overflow(x, y, result);
  }
  static constexpr auto of = ops::float_sum;
  static constexpr auto general = ops::add;
};
struct Difference {
  static bool overflows(std::int64_t x, std::int64_t y, std::int64_t* result) {
    return __builtin_sub_overflow(x, y, result);
  }
  static double of(double x, double y) { return x - y; }
  static constexpr auto general = ops::subtract;
};
struct Product {
  static bool overflows(std::int64_t x, std::int64_t y, std::int64_t* result) {
    return __builtin_mul_overflow(x, y, result);
  }
  static constexpr auto of = ops::float_product;
  static constexpr auto general = ops::multiply;
};

template <typename Operation>
HAWK_INLINE void arithmetic(const Context& context, Value& target, const Value& x, const Value& y) {
  std::int64_t exact = 0;
  if (x.is_integer() && y.is_integer() &&
      !Operation::overflows(x.as_integer(), y.as_integer(), &exact)) [[likely]] {
    target.set_integer(exact);
  } else if (x.is_float() && y.is_float()) [[likely]] {
    target.set_float(Operation::of(x.as_float(), y.as_float()));
  } else if (x.is_number() && y.is_number()) {
    target.set_float(Operation::of(as_double(x), as_double(y)));
  } else {
    set_number(target, Operation::general(context, x, y));
  }
}

HAWK_INLINE void divide(const Context& context, Value& target, const Value& x, const Value& y) {
  const bool integers = x.is_integer() && y.is_integer();
  if (integers && y.as_integer() > 0 && x.as_integer() % y.as_integer() == 0) {
    target.set_integer(x.as_integer() / y.as_integer());
  } else if (!integers && x.is_number() && y.is_number() && as_double(y) != 0) {
    target.set_float(as_double(x) / as_double(y));
  } else {
    set_number(target, ops::divide(context, x, y));
  }
}

HAWK_INLINE void modulo(const Context& context, Value& target, const Value& x, const Value& y) {
  if (x.is_integer() && y.is_integer() && y.as_integer() > 0) [[likely]] {
    target.set_integer(x.as_integer() % y.as_integer());
  } else {
    set_number(target, ops::modulo(context, x, y));
  }
}

template <typename Relation>
HAWK_INLINE bool ordered(const Context& context, const Value& x, const Value& y) {
  if (x.is_integer() && y.is_integer()) [[likely]] {
    return Relation()(x.as_integer(), y.as_integer());
  }
  // Numbers that look equal as floats may differ as integers.
  if (x.is_number() && y.is_number() && as_double(x) != as_double(y)) {
    return Relation()(as_double(x), as_double(y));
  }
  const std::partial_ordering order = ops::compare(context, x, y);
  return order < 0 || (order == 0 && Relation()(0, 0));
}

template <typename Relation>
HAWK_INLINE bool count_up(const Context& context, Value& counter, const Value& limit) {
  if (!counter.increment()) set_number(counter, ops::add(context, counter, Value::integer(1)));
  return ordered<Relation>(context, counter, limit);
}

// In both tags at once: inlined, and not a kind as odd as Input, so the texts compare as text.
inline constexpr unsigned short_texts_mask = Value::inlined_flag | 1;
static_assert((static_cast<unsigned>(Kind::Input) & 1) == 1);

HAWK_INLINE bool equals(const Context& context, const Value& x, const Value& y) {
  if (x.is_integer() && y.is_integer()) [[likely]] {
    return x.as_integer() == y.as_integer();
  }
  if ((x.tag() & y.tag() & short_texts_mask) == Value::inlined_flag && !context.ignore_case) {
    return ((x.head() ^ y.head()) >> 8 | (x.body() ^ y.body())) == 0;
  }
  return ops::equal(context, x, y);
}

HAWK_INLINE void concat(Context& context, Value& target, const Value& x, const Value& y) {
  if (x.is_inlined() && y.is_inlined() && x.size() + y.size() <= Value::inline_capacity) {
    target.set_plain(Value::joined(x, y, ops::derived_kind(x)));
  } else if (&target == &x && x.is_text() && y.is_text()) {
    if (!target.append_in_place(y)) append(context, target, y);
  } else {
    target = ops::concat(context, x, y);
  }
}

HAWK_INLINE std::int64_t length(Context& context, Value& value) {
  return static_cast<std::int64_t>(
      value.is_text() && value.known_ascii() ? value.size() : ops::length(context, value));
}

HAWK_INLINE void substring(Context& context, Value& target, Value& text, const Value& start,
                           const Value& count, bool may_borrow) {
  if (text.is_text() && text.known_ascii() && !text.is_bytes() && start.is_integer() &&
      count.is_integer() && count.as_integer() == 1 && start.body() - 1 < text.size()) {
    const auto byte = static_cast<unsigned char>(text.text()[start.body() - 1]);
    target.set_plain(Value::inlined_words(std::uint64_t{byte} << 16, 0, 1, Kind::String));
    return;
  }
  if (text.is_text() && !text.known_ascii()) ops::look_for_ascii(context, text);
  target = ops::substring(context, text, ops::to_integer(context, start),
                          ops::to_integer(context, count), may_borrow);
}

HAWK_INLINE void field(Record& record, Value& target, std::int64_t number) {
  if (number > 0 && record.is_direct(number)) [[likely]] {
    target.set_plain(record.direct_field(number));
  } else {
    target = record.field(number);
  }
}

HAWK_INLINE Number field_number(const Context& context, Record& record, std::int64_t number) {
  if (record.is_direct(number)) [[likely]] {
    const std::string_view text = record.direct_text(number);
    // Only another notation changes what a short, plain number means.
    if (Number quick; !context.other_notation && text::parse_word_padded(text, quick)) [[likely]] {
      return quick;
    }
    if (context.plain_numbers) return text::parse_any_prefix(text);
  }
  return ops::to_number(context, record.field(number));
}

HAWK_INLINE Value* dense_element(const Value& holder, const Value& key) {
  return holder.is_container() && key.is_integer()
             ? holder.container().find_in_run(key.as_integer())
             : nullptr;
}

// Whether the key can go to a map as it is.
HAWK_INLINE bool is_ready(const Value& holder, Key key) {
  return holder.is_map() && (key.value.is_text() || key.value.is_integer());
}

HAWK_INLINE Value& element(Context& context, Value& holder, Key key) {
  if (Value* dense = dense_element(holder, key.value)) [[likely]] {
    return *dense;
  }
  if (is_ready(holder, key)) return value::Map::of(holder).at(key.value);
  return ops::element(context, holder, key);
}

HAWK_INLINE void read_element(Context& context, Value& target, Value& holder, Key key) {
  const Value* found = dense_element(holder, key.value);
  if (found == nullptr) [[unlikely]] {
    found = is_ready(holder, key) ? &value::Map::of(holder).at(key.value)
                                  : ops::read_element(context, holder, key);
    if (found == nullptr) {
      target.reset();
      return;
    }
  }
  copy(context.heap, target, *found);
}

HAWK_INLINE bool contains(Context& context, const Value& holder, Key key) {
  if (is_ready(holder, key)) return value::Map::of(holder).find(key.value) != nullptr;
  return dense_element(holder, key.value) != nullptr || ops::contains(context, holder, key);
}

HAWK_INLINE void add_to(const Context& context, Value& old, Value& sum, const Value& amount) {
  if (sum.is_number()) [[likely]] {
    old.set_plain(sum);
  } else {
    set_number(old, ops::to_number(context, sum));
  }
  arithmetic<Sum>(context, sum, old, amount);
}

HAWK_INLINE bool next_key(Value& target, const Value& keys, Value& cursor) {
  const std::span<Value> all = keys.container().run();
  if (cursor.body() == all.size()) return false;
  target = std::move(all[cursor.body()]);
  return cursor.increment();
}

#undef HAWK_INLINE

}  // namespace rules
}  // namespace hawk::vm
