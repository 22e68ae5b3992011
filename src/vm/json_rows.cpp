#include "vm/json_rows.hpp"

#include <unordered_set>

#include "json/strings.hpp"
#include "ops/convert.hpp"
#include "ops/json_values.hpp"
#include "records/json_input.hpp"
#include "vm/runtime.hpp"

namespace hawk::vm {

JsonRows::JsonRows(Runtime& runtime)
    : runtime_(runtime), names_(&runtime.heap()), outline_(&runtime.heap()) {}

// A name that is empty or taken gets the column's number, or a reader would lose the cell.
void JsonRows::name_columns(const records::ColumnNames* columns) {
  names_.clear();
  has_header_ = columns != nullptr;
  if (!has_header_) return;
  std::pmr::unordered_set<std::pmr::string, KeyHash> taken(&runtime_.heap());
  for (std::size_t number = 1; number <= columns->size(); ++number) {
    std::pmr::string name(columns->name(number), &runtime_.heap());
    while (name.empty() || !taken.insert(name).second)
      name.append(name.empty() ? "" : "_").append(std::to_string(number));
    names_.push_back(Value::copy_of(runtime_.heap(), name));
  }
}

void JsonRows::follow(const JsonRows& leader) {
  is_follower_ = true;
  inexact_ = leader.inexact_;
}

void JsonRows::report() {
  if (!inexact_) return;
  runtime_.flush();
  runtime_.warn(inexact_json_warning);
}

void JsonRows::append(Buffer& out, ops::Operands items) {
  if (items.size() == 0) return append_record(out);
  if (items.size() == 1) return append_item(out, items[0]);
  for (std::size_t index = 0; index < items.size(); ++index) {
    out.push(index == 0 ? '[' : ',');
    append_item(out, items[index]);
  }
  out.push(']');
}

void JsonRows::append_item(Buffer& out, const Value& item) {
  Record& record = runtime_.record();
  if (!item.is_text() || item.size() == 0) return append_value(out, item);
  const bool reads_json = runtime_.options().tables.json != JsonForm::None;
  // The only cell of a row cannot be told from $0, and is taken as the cell.
  if (item.text() == record.text() && item.kind() == record.whole().kind() &&
      (reads_json || record.count() > 1)) {
    return append_record(out);
  }
  // A record that was kept is still input, which no JSON string is.
  const bool is_kept_record = reads_json && item.kind() == Kind::Input &&
                              item.text().find_first_of("{[") != std::string::npos;
  if (!is_kept_record || !append_if_json(out, item)) append_value(out, item);
}

void JsonRows::append_record(Buffer& out) {
  Record& record = runtime_.record();
  const TableOptions& options = runtime_.options().tables;
  if (options.json != JsonForm::None && append_if_json(out, record.whole())) return;
  if (!has_header_ && options.csv_separator == 0) return append_value(out, record.whole());
  out.push(has_header_ ? '{' : '[');
  for (std::size_t number = 1; number <= record.count(); ++number) {
    if (number > 1) out.push(',');
    if (has_header_) {
      const auto position = static_cast<std::int64_t>(number);
      append_value(out, number <= names_.size() ? names_[number - 1]
                                                : ops::integer_text(runtime_.heap(), position));
      out.push(':');
    }
    append_value(out, record.field(static_cast<std::int64_t>(number)));
  }
  out.push(has_header_ ? '}' : ']');
}

bool JsonRows::append_if_json(Buffer& out, const Value& text) {
  const records::RecordReader* const reader = runtime_.input().reader();
  if (reader == nullptr || reader->json_slots(text.text()) == nullptr) {
    Buffer& padded = runtime_.context().start();
    padded.append(text.text());
    if (outline_.parse_whole(padded.view()).problem != json::Problem::None) return false;
  }
  json::append_compact(out, text.text());
  return true;
}

void JsonRows::append_value(Buffer& out, const Value& value) {
  const ops::Context& context = runtime_.context();
  if (ops::append_json(context, out, value, context.output_format) || inexact_) return;
  if (is_follower_) throw records::LeaderNeeded();
  inexact_ = true;
}

}  // namespace hawk::vm
