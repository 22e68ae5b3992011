// In this language a value is a number or else a string; nil is the empty string.
#include "api/literal/awk_natives.hpp"

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "hawk/compiler/syntax/awk_hpp_words.hpp"
#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "text/quoted.hpp"
#include "text/utf8.hpp"
#include "vm/runtime.hpp"

namespace hawk::api {
namespace {

using value::Value;
using vm::NativeCall;

std::string_view text_of(const Value& string) { return string.is_text() ? string.text() : ""; }

// Walks the fields of the current line: the runs of characters that are not in FS.
class Fields {
 public:
  explicit Fields(NativeCall& call)
      : rest_(call.runtime.record().text()), separators_(text_of(call[0])) {
    if (call[0].is_number()) throw ops::Fault("FS must be a string, not a number");
  }

  // Empty after the last.
  std::string_view next() {
    take(true);
    return take(false);
  }

 private:
  [[nodiscard]] bool separates(std::string_view character) const {
    if (text::is_ascii(character)) return std::ranges::count(separators_, character[0]) > 0;
    for (std::string_view left = separators_; !left.empty();) {
      const std::size_t size = text::decode(left).size;
      if (left.substr(0, size) == character) return true;
      left.remove_prefix(size);
    }
    return false;
  }

  std::string_view take(bool separators) {
    const std::string_view whole = rest_;
    while (!rest_.empty()) {
      const std::size_t size = text::decode(rest_).size;
      if (separates(rest_.substr(0, size)) != separators) break;
      rest_.remove_prefix(size);
    }
    return whole.substr(0, whole.size() - rest_.size());
  }

  std::string_view rest_;
  std::string_view separators_;
};

// has_fields(FS, NF)
Value has_fields(NativeCall& call) {
  Fields fields(call);
  if (!call[1].is_number()) throw ops::Fault("NF must be a number, not a string");
  const double fewest = ops::to_double(call.context, call[1]);
  std::size_t count = 0;
  while (static_cast<double>(count) < fewest && !fields.next().empty()) ++count;
  return Value::boolean(static_cast<double>(count) >= fewest);
}

// field(FS, index)
Value field(NativeCall& call) {
  Fields fields(call);
  std::string_view piece = fields.next();
  for (std::int64_t left = call[1].as_integer(); left > 0 && !piece.empty(); --left) {
    piece = fields.next();
  }
  if (compiler::awk_hpp::is_number(piece)) return ops::from_number(text::parse_prefix(piece));
  return Value::copy_of(call.context.heap, piece);
}

// Beside a number, only the empty string is allowed, and is zero.
bool both_are_strings(const NativeCall& call) {
  if (!call[0].is_number() && !call[1].is_number()) return true;
  for (const Value& operand : call.arguments()) {
    if (text_of(operand).empty()) continue;
    throw ops::Fault("cannot do arithmetic on the string " + text::quoted(operand.text()));
  }
  return false;
}

Value appends(NativeCall& call) { return Value::boolean(both_are_strings(call)); }

Value check_subtraction(NativeCall& call) {
  if (both_are_strings(call)) throw ops::Fault("cannot subtract a string from a string");
  return {};
}

constexpr vm::Native functions[] = {
    {"has_fields", 2, 2, has_fields},
    {"field", 2, 2, field},
    {"appends", 2, 2, appends},
    {"check_subtraction", 2, 2, check_subtraction},
};

constexpr vm::Module awk_module{"awk", functions};

class AwkLibrary final : public vm::Library {
 public:
  [[nodiscard]] std::vector<const vm::Module*> tables(std::string_view module) const override {
    if (module != awk_module.name) return {};
    return {&awk_module};
  }
  [[nodiscard]] std::vector<std::string_view> module_names() const override {
    return {awk_module.name};
  }
};

}  // namespace

std::shared_ptr<const vm::Library> awk_literal_library() { return std::make_shared<AwkLibrary>(); }

}  // namespace hawk::api
