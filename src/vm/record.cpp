#include "vm/record.hpp"

#include <algorithm>
#include <string>

#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "ops/joiner.hpp"

namespace hawk::vm {
namespace {

void check_not_negative(std::int64_t number) {
  if (number < 0) throw ops::Fault("the field number " + std::to_string(number) + " is negative");
}

}  // namespace

Record::Record(ops::Context& context)
    : context_(context),
      splitter_(&context.heap),
      list_(&context.heap),
      own_(&context.heap),
      rebuilt_(&context.heap) {
  text_ = own_.room(0);
}

void Record::detach() {
  if (listed_) {
    for (Value& field : list_) {
      if (field.is_borrowed()) field = field.owned(context_.heap);
    }
  } else if (!owns(text_)) {
    own_.clear();
    own_.append(stored());
    text_ = own_.data();
    splitter_.move_text(text_);
  }
  context_.characters.record_changed();
}

void Record::clear() {
  static constexpr char nothing[Buffer::padding] = {};
  borrow({nothing, nothing}, true);
}

void Record::assign(const Value& value) {
  const Kind kind = value.is_text() && value.kind() != Kind::Input ? Kind::String : Kind::Input;
  if (value.is_borrowed() && !listed_ && owns(value.text().data())) {
    // A part of the record stays where it is, so cutting $0 down bit by bit takes linear time.
    text_ = value.text().data();
    size_ = value.size();
    flags_ = value.tag() & (Value::borrowed_flag | Value::ascii_flag);
    kind_ = kind;
    direct_count_ = 0;
    count_ = unknown;
    return;
  }
  ops::append_value(context_.start(), value, context_.conversion_format);
  assign_scratch(kind, value.is_text() && value.known_ascii());
  if (!value.is_float() || text::prints_as_whole(value.as_float()) || structure_ != nullptr) return;
  // As a list, the record is off the quick paths, so they need not look for the number.
  finish_splitting();
  make_list(count_);
  number_ = value.as_float();
}

void Record::assign_scratch(Kind kind, bool ascii) {
  if (context_.scratch.size() > UINT32_MAX) throw ops::Fault("a record must be shorter than 4 GiB");
  own_.swap(context_.scratch);
  borrow(own_.view(), ascii);
  kind_ = kind;
}

bool Record::split_to(std::size_t number) {
  if (count_ != unknown || listed_ || number == 0) return false;
  if (structure_ != nullptr) [[unlikely]] {
    return !is_member(number) && number <= direct_count_;
  }
  wanted_ = std::max(wanted_, number);
  // A second try goes all the way, so that walking the fields takes linear time.
  const records::FieldEdges& edges =
      splitter_.split(stored(), direct_count_ == 0 ? wanted_ : records::FieldSplitter::all_fields);
  direct_count_ = edges.count;
  if (edges.complete) count_ = edges.count;
  return number <= direct_count_;
}

std::size_t Record::count_fields() {
  if (listed_) return list_.size();
  if (structure_ != nullptr) [[unlikely]] {
    const std::optional<std::size_t> members = structure_->examine(stored());
    if ((structured_ = members.has_value())) return count_ = *members;
  }
  wanted_ = records::FieldSplitter::all_fields;
  return count_ = direct_count_ = splitter_.split(stored()).count;
}

Value Record::field(std::int64_t number) {
  check_not_negative(number);
  if (number == 0) return whole();
  const auto wanted = static_cast<std::size_t>(number);
  if (is_member(wanted)) return structure_->member(wanted);
  if (is_direct(wanted)) return direct_field(wanted);
  return wanted <= list_.size() ? list_[wanted - 1] : Value::absent_field();
}

// Makes the fields a list of this many.
void Record::make_list(std::size_t count) {
  if (count > most_fields && count > this->count()) {
    throw ops::Fault("a record can be extended to " + std::to_string(most_fields) +
                     " fields, not " + std::to_string(count));
  }
  if (count > list_.capacity()) list_.reserve(std::max(count, list_.capacity() * 2));
  if (!listed_) {
    list_.resize(std::min(count, count_));
    const records::FieldEdges edges = splitter_.edges();
    std::size_t number = 0;
    for (const unsigned flags = flags_; Value & field : list_) {
      new (&field) Value(Value::view(edges.field(++number), Kind::Input, flags));
    }
  }
  if (list_.size() != count) list_.resize(count, Value::absent_field());
  listed_ = stale_ = true;
  number_.reset();
  direct_count_ = 0;
  count_ = count;
}

void Record::drop_list() {
  list_.clear();
  listed_ = stale_ = false;
  number_.reset();
}

void Record::set_field(std::int64_t number, const Value& value) {
  check_not_negative(number);
  if (number == 0) {
    assign(value);
    return;
  }
  if (is_member(number)) return structure_->set_member(number, value);
  Value kept = value.owned(context_.heap);
  if (kept.is_container()) throw ops::Fault("cannot store an array in a field");
  if (static_cast<std::size_t>(number) <= list_.size()) {
    stale_ = true;
    number_.reset();
  } else {
    make_list(std::max(count(), static_cast<std::size_t>(number)));
  }
  list_[number - 1] = std::move(kept);
}

void Record::set_count(text::Number count) {
  const std::int64_t whole = ops::to_integer(count);
  if (whole < 0) throw ops::Fault("NF cannot be set to " + std::to_string(whole));
  if (is_structured()) return structure_->keep_members(whole);
  finish_splitting();
  make_list(whole);
  if (count.to_double() == static_cast<double>(whole)) return;
  fractional_count_ = count.to_double();
  count_ = unknown;
}

void Record::reach(std::int64_t number) {
  if (number <= static_cast<std::int64_t>(count()) || is_member(number)) return;
  const bool rebuild_due = stale_ && !number_;
  detach();
  make_list(number);
  stale_ = rebuild_due;
}

void Record::set_output_separator(Value text) {
  if (stale_) rebuild();
  output_separator_ = std::move(text);
}

void Record::rebuild() {
  if (number_) return;
  rebuilt_.clear();
  if (csv_ != nullptr) [[unlikely]] {
    rebuilt_.room(0);
    for (const Value& field : list_) {
      const std::size_t begin = rebuilt_.size();
      ops::append_value(rebuilt_, field, context_.conversion_format);
      csv_->finish_field(rebuilt_, begin);
      ops::append_text(rebuilt_, output_separator_);
    }
  } else {
    // A copy, which the bytes that are written cannot alias.
    const Value separator = output_separator_;
    ops::Joiner text(rebuilt_, context_.conversion_format);
    for (const Value& field : list_) {
      text.add(field);
      text.add_separator(separator);
    }
    text.finish();
  }
  if (!list_.empty()) rebuilt_.truncate(rebuilt_.size() - output_separator_.size());
  text_ = rebuilt_.data();
  size_ = rebuilt_.size();
  flags_ = Value::borrowed_flag;
  kind_ = Kind::String;  // joined text is never a numeric string
  stale_ = false;
  context_.characters.record_changed();
}

}  // namespace hawk::vm
