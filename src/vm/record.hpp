// The current record and its fields.
//
// The record is normally a view into the reader's buffer, and is split when a field is first
// asked for, only as far as the program has been seen to look. Once a field or NF is assigned,
// the fields become a list of values, and $0 is rebuilt from them when it is next read.
//
// What is handed out is borrowed: it lasts until the record or a field is changed or detached.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory_resource>
#include <optional>
#include <string_view>
#include <vector>

#include "ops/context.hpp"
#include "records/csv_output.hpp"
#include "records/field_splitter.hpp"
#include "support/buffer.hpp"

namespace hawk::vm {

using value::Kind;
using value::Value;

class Record {
 public:
  static constexpr std::size_t most_fields = 100'000'000;  // that assignment can make

  // From this number on, a field stands for a name that a Structure knows.
  static constexpr std::size_t first_name = std::size_t{1} << 40;

  // Gives the fields in place of FS, for the texts that it accepts. None of them is direct.
  class Structure {
   public:
    // The number of fields, if it accepts the text. The others then act on that text.
    virtual std::optional<std::size_t> examine(std::string_view text) = 0;
    // With a name, these two are called for any text, examined or not.
    virtual Value member(std::size_t number) = 0;
    virtual void set_member(std::size_t number, const Value& value) = 0;
    virtual void keep_members(std::size_t count) = 0;

   protected:
    ~Structure() = default;
  };

  explicit Record(ops::Context& context);

  // `text` stays in the reader's buffer; call detach() before the reader refills.
  [[gnu::always_inline]] void borrow(std::string_view text, bool ascii) {
    if (listed_) [[unlikely]] {
      drop_list();
    }
    text_ = text.data();
    size_ = text.size();
    flags_ = Value::borrowed_flag | (ascii ? Value::ascii_flag : 0);
    kind_ = Kind::Input;
    direct_count_ = 0;
    count_ = unknown;
    context_.characters.record_changed();
  }
  // Whether borrow() has nothing to give up.
  [[nodiscard]] bool is_untouched() const { return !listed_; }
  void detach();
  // Allocates nothing.
  void clear();

  void assign(const Value& value);
  // Takes the text in the context's scratch buffer.
  void assign_scratch(Kind kind, bool ascii = false);

  [[gnu::always_inline]] std::string_view text() {
    if (stale_) [[unlikely]] {
      rebuild();
    }
    return stored();
  }
  // Text, unless a number with a fraction was assigned to $0.
  [[gnu::always_inline]] Value whole() {
    if (stale_) [[unlikely]] {
      if (number_) return Value::real(*number_);
      rebuild();
    }
    return Value::view(stored(), kind_, flags_);
  }

  // Whether direct_text() and direct_field() can give this field, after splitting if need be.
  [[gnu::always_inline]] bool is_direct(std::size_t number) {
    return number - 1 < direct_count_ || split_to(number);
  }
  [[nodiscard]] [[gnu::always_inline]] std::string_view direct_text(std::size_t number) const {
    return splitter_.edges().field(number);
  }
  [[nodiscard]] [[gnu::always_inline]] Value direct_field(std::size_t number) const {
    return Value::view(direct_text(number), Kind::Input, flags_);
  }
  // For any number; 0 is the whole record.
  Value field(std::int64_t number);
  void set_field(std::int64_t number, const Value& value);

  [[gnu::always_inline]] std::size_t count() { return count_ != unknown ? count_ : count_fields(); }
  // NF, which keeps a fraction that was assigned to it.
  [[gnu::always_inline]] text::Number shown_count() {
    if (count_ == unknown && listed_) [[unlikely]] {
      return text::Number::of(fractional_count_);
    }
    return text::Number::of(static_cast<std::int64_t>(count()));
  }
  void set_count(text::Number count);
  // Adds empty fields up to this one, and leaves $0 as it is.
  void reach(std::int64_t number);

  // These leave the current record as the old setting makes it. Call finish_splitting() before
  // the old separator's matcher goes.
  void finish_splitting() {
    const std::size_t wanted = wanted_;
    count();
    wanted_ = wanted;
  }
  // From now on, a rebuilt record is CSV.
  void quote_with(const records::CsvOutput* csv) { csv_ = csv; }
  void use_structure(Structure* structure) { structure_ = structure; }
  [[nodiscard]] bool has_structure() const { return structure_ != nullptr; }
  // Whether the Structure has examined this text, and accepted it.
  bool is_structured() { return structure_ != nullptr && (count(), structured_ && !listed_); }
  void set_separator(const records::FieldSeparator& separator) {
    splitter_.set_separator(separator);
  }
  [[nodiscard]] const records::FieldSeparator& separator() const { return splitter_.separator(); }
  void use_index(const simd::CsvIndex* index) { splitter_.use_index(index); }
  void set_output_separator(Value text);
  [[nodiscard]] const Value& output_separator() const { return output_separator_; }

  // Where machine code finds what whole(), direct_field() and count() read.
  struct Addresses {
    const char* const* text;
    const std::size_t* size;
    const unsigned* flags;
    const Kind* kind;
    const bool* stale;
    const std::size_t* direct_count;
    const std::size_t* count;
    const records::FieldEdges* edges;
  };
  [[nodiscard]] Addresses addresses() const {
    return {&text_, &size_, &flags_, &kind_, &stale_, &direct_count_, &count_, &splitter_.edges()};
  }

 private:
  static constexpr std::size_t unknown = SIZE_MAX;

  [[nodiscard]] std::string_view stored() const { return {text_, size_}; }
  [[nodiscard]] bool owns(const char* at) const {
    return std::less_equal<>()(own_.data(), at) &&
           std::less_equal<>()(at, own_.data() + own_.size());
  }
  bool is_member(std::size_t number) {
    return structure_ != nullptr && (number >= first_name || is_structured());
  }
  bool split_to(std::size_t number);
  std::size_t count_fields();
  void make_list(std::size_t count);
  void drop_list();
  void rebuild();

  ops::Context& context_;
  const char* text_;
  std::size_t size_ = 0;
  std::size_t direct_count_ = 0;  // the fields that the splitter's edges give
  std::size_t count_ = 0;
  std::size_t wanted_ = 1;  // the furthest field that the program has asked for
  unsigned flags_ = Value::borrowed_flag;
  Kind kind_ = Kind::Input;
  bool listed_ = false;  // the fields are in list_
  bool stale_ = false;   // text_ is older than they are, or only a rounding of number_
  records::FieldSplitter splitter_;
  std::pmr::vector<Value> list_;  // those that were not assigned still borrow the old text
  Value output_separator_;
  Buffer own_;
  Buffer rebuilt_;
  const records::CsvOutput* csv_ = nullptr;
  Structure* structure_ = nullptr;
  bool structured_ = false;  // if count_ is known
  std::optional<double> number_;
  double fractional_count_ = 0;  // NF, while count_ is unknown although the fields are listed
};

}  // namespace hawk::vm
