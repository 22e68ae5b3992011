// Takes a format string apart. As in gawk, flags may stand on either side of the width, and the
// first byte that does not fit ends a conversion and turns all of it into literal text.
#include "text/format.hpp"

#include <algorithm>
#include <optional>
#include <string>

namespace hawk::text {
namespace {

std::int32_t checked_count(std::int64_t value, const char* what) {
  if (value > INT32_MAX || value < -INT32_MAX) {
    throw FormatError(std::string(what) + " in format is larger than 2147483647");
  }
  return static_cast<std::int32_t>(value);
}

bool contains(std::string_view set, char byte) { return set.find(byte) != std::string_view::npos; }

Conversion conversion_of(char verb, Verbs verbs) {
  if (contains("dioxXu", verb)) return Conversion::Integer;
  if (contains("eEfFgGaA", verb)) return Conversion::Float;
  if (verb == 's') return Conversion::String;
  if (verb == 'c') return Conversion::Character;
  if (verbs == Verbs::Posix) return Conversion::None;
  if (contains("bB", verb)) return Conversion::Integer;
  if (contains("kKwW", verb)) return Conversion::Escaped;
  return verb == 'v' ? Conversion::Any : Conversion::None;
}

// Hands out argument indices, in sequence or as the format numbers them.
class ArgumentCounter {
 public:
  [[nodiscard]] std::size_t count() const { return count_; }

  std::int32_t next() {
    used_sequence_ = true;
    return use(++sequence_);
  }

  std::int32_t value_at(std::int64_t position) {
    used_position_ = true;
    return use(position);
  }

  // A numbered `*` does not oblige the values to be numbered.
  std::int32_t use(std::int64_t position) {
    if (used_sequence_ && used_position_) {
      throw FormatError("a format must number all of its arguments with $, or none");
    }
    if (position == 0) throw FormatError("argument positions in a format start at 1");
    count_ = std::max<std::size_t>(count_, checked_count(position, "argument position"));
    return static_cast<std::int32_t>(position - 1);
  }

 private:
  std::size_t count_ = 0;
  std::int64_t sequence_ = 0;
  bool used_sequence_ = false;
  bool used_position_ = false;
};

// Reads what follows one '%'.
class ConversionReader {
 public:
  ConversionReader(std::string_view source, ArgumentCounter& arguments)
      : rest_(source), arguments_(arguments) {}

  [[nodiscard]] std::string_view rest() const { return rest_; }

  // The kind is None unless there was a conversion. The verb is set either way.
  Piece read(Verbs verbs) {
    piece_.is_bare = rest_.starts_with('s') || rest_.starts_with('d');
    while (read_flag() || read_width()) {
    }
    if (take('.')) read_precision();
    while (take_modifier()) {
    }
    if (rest_.empty()) return piece_;
    piece_.spec.verb = rest_[0];
    rest_.remove_prefix(1);
    // Hawk's verbs have no sign to leave room for, so "5% below" is prose.
    if (piece_.spec.positive_sign == ' ' && !rest_.empty() && rest_[0] >= 'a' && rest_[0] <= 'z') {
      verbs = Verbs::Posix;
    }
    piece_.kind = conversion_of(piece_.spec.verb, verbs);
    if (piece_.kind == Conversion::None) return piece_;
    piece_.spec.set_width(width_);
    piece_.spec.set_precision(precision_);
    piece_.argument = position_ < 0 ? arguments_.next() : arguments_.value_at(position_);
    return piece_;
  }

 private:
  bool take(char byte) {
    if (!rest_.starts_with(byte)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  // Stops growing once it is too large to be accepted.
  std::optional<std::int64_t> take_count() {
    std::optional<std::int64_t> count;
    for (; !rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9'; rest_.remove_prefix(1)) {
      count = std::min(count.value_or(0) * 10 + (rest_[0] - '0'), std::int64_t{INT32_MAX} + 1);
    }
    return count;
  }

  // The ' flag, or a length modifier that has not come before.
  bool take_modifier() {
    if (take('\'')) return piece_.spec.grouped = true;
    const std::size_t which =
        rest_.empty() ? std::string_view::npos : std::string_view("hlLjzt").find(rest_[0]);
    if (which == std::string_view::npos || (modifiers_seen_ >> which & 1) != 0) return false;
    modifiers_seen_ |= 1U << which;
    rest_.remove_prefix(1);
    return true;
  }

  // What follows a '*'.
  std::int32_t take_star_argument() {
    const std::string_view start = rest_;
    if (const auto position = take_count(); position && take('$')) return arguments_.use(*position);
    rest_ = start;
    return arguments_.next();
  }

  bool read_flag() {
    Spec& spec = piece_.spec;
    if (take('-')) {
      spec.left_align = true;
    } else if (take('0')) {
      spec.zero_pad = true;
    } else if (take('#')) {
      spec.alternate = true;
    } else if (take('+')) {
      spec.positive_sign = '+';
    } else if (take(' ')) {
      if (spec.positive_sign == 0) spec.positive_sign = ' ';
    } else {
      return take_modifier();
    }
    return true;
  }

  // Digits are a position rather than a width if a '$' follows.
  bool read_width() {
    if (take('*')) {
      piece_.width_argument = take_star_argument();
      return true;
    }
    const auto count = take_count();
    if (take('$')) {
      position_ = count.value_or(0);
      return true;
    }
    width_ = count.value_or(width_);
    return count.has_value();
  }

  void read_precision() {
    if (take('*')) {
      piece_.precision_argument = take_star_argument();
      return;
    }
    const bool negative = take('-');
    const std::int64_t count = take_count().value_or(0);
    precision_ = negative ? -1 : count;
  }

  std::string_view rest_;
  ArgumentCounter& arguments_;
  Piece piece_;
  std::int64_t position_ = -1;
  std::int64_t width_ = 0;
  std::int64_t precision_ = -1;
  unsigned modifiers_seen_ = 0;
};

}  // namespace

void Spec::set_width(std::int64_t value) {
  const std::int32_t count = checked_count(value, "width");
  left_align |= count < 0;
  width = count < 0 ? -count : count;
}

void Spec::set_precision(std::int64_t value) {
  precision = value < 0 ? -1 : checked_count(value, "precision");
}

Format::Format(std::string_view source, std::pmr::memory_resource* memory, Verbs verbs)
    : literals_(source.size() + Buffer::padding, memory), pieces_(memory) {
  char* literal = literals_.data();
  char* end = literal;
  ArgumentCounter arguments;
  while (!source.empty()) {
    if (source[0] != '%') {
      *end++ = source[0];
      source.remove_prefix(1);
      continue;
    }
    ConversionReader reader(source.substr(1), arguments);
    Piece piece = reader.read(verbs);
    if (piece.kind != Conversion::None) {
      piece.literal = {literal, end};
      pieces_.push_back(piece);
      literal = end;
    } else if (piece.spec.verb == '%') {
      *end++ = '%';
    } else {
      end = std::copy_n(source.data(), source.size() - reader.rest().size(), end);
    }
    source = reader.rest();
  }
  if (literal != end) pieces_.push_back({.literal = {literal, end}, .spec = {}});
  argument_count_ = arguments.count();
}

}  // namespace hawk::text
