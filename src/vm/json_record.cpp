#include "vm/json_record.hpp"

#include <algorithm>
#include <utility>

#include "json/strings.hpp"
#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "ops/json_values.hpp"
#include "text/quoted.hpp"
#include "vm/json_rows.hpp"
#include "vm/runtime.hpp"

namespace hawk::vm {
namespace {

using json::Type;

// Computed names may come from the input, so they are neither all kept nor all watched.
constexpr std::size_t most_computed_names = 4096;
constexpr std::size_t most_watched_names = 4;

}  // namespace

JsonRecord::JsonRecord(Runtime& runtime)
    : runtime_(runtime),
      record_(runtime.record()),
      findings_(std::make_shared<records::JsonFindings>()),
      indices_(&runtime.heap()),
      names_(&runtime.heap()),
      outline_(&runtime.heap()),
      scratch_(&runtime.heap()),
      row_names_(&runtime.heap()),
      row_(&runtime.heap()) {
  const Program& program = runtime.program();
  for (std::size_t index = compiler::special_count; index < program.globals.size(); ++index) {
    const std::string_view global = program.texts[program.globals[index]];
    if (!global.starts_with(compiler::column_mark)) continue;
    indices_.emplace(global.substr(1), names_.size());
    names_.push_back(global.substr(1));
  }
  constant_count_ = names_.size();
  findings_->names.assign(names_.begin(), names_.end());
  findings_->had.resize(constant_count_);
  noted_.resize(constant_count_);
  record_.use_structure(this);
  ops::Context& context = runtime.context();
  context.conversion_format.append_container = context.output_format.append_container =
      ops::append_container_as_json;
}

void JsonRecord::start_file(records::RecordReader& reader, std::string name) {
  const TableOptions& options = runtime_.options().tables;
  reader.read_json({.name = std::move(name),
                    .lines = options.json == JsonForm::Lines ? json::Lines::One : json::Lines::Many,
                    .skip_bad = options.skip_bad,
                    .skipped_lines = options.skipped_lines,
                    .findings = findings_});
}

void JsonRecord::follow(const JsonRecord& leader) {
  *findings_ = *leader.findings_;
  findings_->is_copy = true;
  uses_ = leader.uses_;
  noted_ = leader.noted_;
  row_names_ = leader.row_names_;
  left_out_ = leader.left_out_;
  inexact_ = leader.inexact_;
}

void JsonRecord::forget() {
  std::fill(findings_->had.begin(), findings_->had.end(), false);
  findings_->skipped = 0;
  findings_->first_skipped.clear();
  uses_.clear();
  std::fill(noted_.begin(), noted_.end(), false);
  row_names_.clear();
  left_out_.reset();
  inexact_ = false;
}

void JsonRecord::report() {
  runtime_.flush();  // or the warnings would stand above the last of the output
  const bool by_lines = runtime_.options().tables.json == JsonForm::Lines;
  std::string missing;
  for (const auto& [name, found] : uses_) {
    const std::size_t index = std::ranges::find(findings_->names, name) - findings_->names.begin();
    if (found || (index < constant_count_ && findings_->had[index])) continue;
    missing += (missing.empty() ? "" : " or ") + text::quoted(name);
  }
  if (!missing.empty()) {
    const bool is_array = by_lines && record_.text().starts_with('[');
    runtime_.warn("no record had the member " + missing +
                  (is_array ? "; to read the elements of an array, use --json" : ""));
  }
  if (left_out_) {
    runtime_.warn("members that the first row lacked were left out of the CSV, such as " +
                  text::quoted(*left_out_));
  }
  if (inexact_) runtime_.warn(inexact_json_warning);
  if (const std::uint64_t count = findings_->skipped) {
    runtime_.warn("skipped " + std::to_string(count) + (by_lines ? " bad line" : " bad value") +
                  (count == 1 ? ": " : "s; the first was ") + findings_->first_skipped);
  }
}

std::size_t JsonRecord::number_of(std::string_view name) {
  std::pmr::string key(name, &runtime_.heap());
  if (const auto known = indices_.find(key); known != indices_.end())
    return Record::first_name + known->second;
  // A number is used by the statement that asked for it, so those of earlier records are free.
  const Value& counter = runtime_.special(Special::NR);
  const std::int64_t record = counter.is_integer() ? counter.as_integer() : computed_in_;
  if (std::exchange(computed_in_, record) != record &&
      names_.size() > constant_count_ + most_computed_names) {
    std::erase_if(indices_, [&](const auto& entry) { return entry.second >= constant_count_; });
    names_.resize(constant_count_);
  }
  names_.emplace_back();
  names_.back() = indices_.emplace(std::move(key), names_.size() - 1).first->first;
  return Record::first_name + names_.size() - 1;
}

std::string_view JsonRecord::name_of(std::size_t number) const {
  if (number - Record::first_name >= names_.size())
    throw ops::Fault("the field number " + std::to_string(number) + " is too large");
  return names_[number - Record::first_name];
}

std::optional<std::size_t> JsonRecord::examine(std::string_view text) {
  cursor_ = {};
  scan_ = outline_.parse_whole(text);
  if (scan_.problem != json::Problem::None) return std::nullopt;
  return outline_[0].value.is_container() ? outline_.member_count(0) : 1;
}

[[gnu::always_inline]] inline Value JsonRecord::value_of(const json::Token& token) {
  const Value whole = record_.whole();
  const char* const text = whole.text().data();
  const unsigned flags = whole.tag() & (Value::borrowed_flag | Value::ascii_flag);
  if (token.type == Type::Text) return Value::view(token.inside(text), Kind::String, flags);
  if (token.type == Type::Number) return Value::view(token.in(text), Kind::Input, flags);
  return ops::from_json(runtime_.heap(), text, token, scratch_);
}

Value JsonRecord::member(std::size_t number) {
  const std::size_t name = number - Record::first_name;
  const records::RecordReader* const reader = runtime_.input().reader();
  if (name < constant_count_ && reader != nullptr) [[likely]] {
    if (const json::Token* slots = reader->json_slots(record_.text())) [[likely]] {
      if (slots[name].type > Type::Unknown) [[likely]] {
        return value_of(slots[name]);
      }
      if (slots[name].type == Type::Missing) {
        note_use(name, false);
        return {};
      }
    }
  }
  return member_in_outline(number);
}

Value JsonRecord::member_in_outline(std::size_t number) {
  if (number < Record::first_name)
    return number <= record_.count() ? value_of(outline_[node_at(number)].value) : Value();
  const std::string_view name = name_of(number);
  if (!outline_record()) return {};
  const json::Outline::Place place = outline_.find(record_.text().data(), name);
  note_use(number - Record::first_name, place.found);
  return place.found ? value_of(outline_[place.node].value) : Value();
}

// False if the record is blank.
bool JsonRecord::outline_record() {
  if (record_.is_structured()) return true;
  const std::string_view text = record_.text();
  if (std::ranges::all_of(text, json::is_blank)) return false;
  // Fields that were split by FS and then changed may have become JSON.
  record_.assign(record_.whole());
  if (record_.is_structured()) return true;
  throw ops::Fault("$0 has no members, since it is not JSON: " +
                   json::describe(record_.text(), scan_));
}

void JsonRecord::note_use(std::size_t name, bool found) {
  if (name < constant_count_) {
    if (findings_->had[name] || (!found && noted_[name])) return;
    findings_->claim();
    if (!found) uses_.emplace_back(names_[name], false);
    (found ? findings_->had : noted_)[name] = true;
    return;
  }
  const auto use =
      std::ranges::find_if(uses_, [&](const auto& old) { return old.first == names_[name]; });
  if (use == uses_.end() ? uses_.size() >= most_watched_names : use->second || !found) return;
  findings_->claim();
  (use == uses_.end() ? uses_.emplace_back(names_[name], false) : *use).second = found;
}

// A record that is no container is its own first member.
std::uint32_t JsonRecord::node_at(std::size_t position) {
  if (!outline_[0].value.is_container()) return 0;
  if (cursor_.first == 0 || cursor_.first > position) cursor_ = {1, 1};
  std::uint32_t node = cursor_.second;
  for (std::size_t reached = cursor_.first; reached < position; ++reached)
    node = outline_[node].next;
  cursor_ = {position, node};
  return node;
}

Buffer& JsonRecord::start_edit(std::size_t kept) {
  Buffer& out = runtime_.context().start();
  out.append(record_.text().substr(0, kept));
  return out;
}

void JsonRecord::finish_edit(std::size_t resumed) {
  runtime_.context().scratch.append(record_.text().substr(resumed));
  record_.assign_scratch(Kind::Input);
}

void JsonRecord::append_value(Buffer& out, const Value& value) {
  const ops::Context& context = runtime_.context();
  if (ops::append_json(context, out, value, context.conversion_format) || inexact_) return;
  findings_->claim();
  inexact_ = true;
}

void JsonRecord::set_member(std::size_t number, const Value& value) {
  json::Outline::Place place{0, true};
  if (number >= Record::first_name) {
    const std::string_view name = name_of(number);
    if (!outline_record()) {
      const Value kept = value.owned(runtime_.heap());
      record_.assign(Value::inlined("{}", Kind::Input));
      return set_member(number, kept);
    }
    place = outline_.find(record_.text().data(), name);
    if (!place.found) return add_member(place, name, value);
  } else if (number <= record_.count()) {
    place.node = node_at(number);
  } else if (const std::string position = std::to_string(number);
             outline_[0].value.type == Type::Array) {
    return add_member({0, false, position}, position, value);
  } else {
    throw ops::Fault(ErrorCode::Runtime, "this JSON record has no field " + position,
                     "a new member needs a name, as in @\"name\" = 1");
  }
  const json::Token old = outline_[place.node].value;
  append_value(start_edit(old.begin), value);
  finish_edit(old.end());
}

// Each further part of the name makes an object.
void JsonRecord::add_member(const json::Outline::Place& place, std::string_view name,
                            const Value& value) {
  const json::Token holder = outline_[place.node].value;
  const std::size_t count = outline_.member_count(place.node);
  std::string_view rest = place.rest;
  const auto refuse = [&](const std::string& why) {
    const std::string_view outer = name.substr(0, name.size() - place.rest.size());
    return ops::Fault(
        "cannot add the member " + text::quoted(name) + ": " +
        (outer.empty() ? "the record" : text::quoted(outer.substr(0, outer.size() - 1))) + why);
  };
  if (!holder.is_container() && holder.type != Type::Null) throw refuse(" is not an object");
  std::size_t kept = holder.begin;
  if (holder.is_container()) {
    const std::string_view text = record_.text();
    for (kept = holder.end() - 1; json::is_blank(text[kept - 1]);) --kept;
  }
  Buffer& out = start_edit(kept);
  if (count != 0) out.push(',');
  std::size_t opened = 0;
  bool more = true;
  for (Type type = holder.type; more; type = Type::Null) {
    const std::string_view part = rest.substr(0, rest.find('.'));
    more = part.size() < rest.size();
    rest.remove_prefix(part.size() + (more ? 1 : 0));
    if (type == Type::Array) {
      if (part == std::to_string(count + 1)) continue;
      throw refuse(" is an array, whose next element is " + std::to_string(count + 1));
    }
    if (type == Type::Null) {
      out.push('{');
      ++opened;
    }
    append_value(out, Value::copy_of(runtime_.heap(), part));
    out.push(':');
  }
  append_value(out, value);
  out.fill('}', opened);
  finish_edit(holder.is_container() ? kept : holder.end());
}

void JsonRecord::keep_members(std::size_t count) {
  if (count == record_.count()) return;
  const json::Token whole = outline_[0].value;
  if (count > record_.count() || !whole.is_container())
    throw ops::Fault("in a JSON record, NF can only drop the last members of an object or array");
  start_edit(count == 0 ? whole.begin + 1 : outline_[node_at(count)].value.end());
  finish_edit(whole.end() - 1);
}

std::optional<std::span<const Value>> JsonRecord::as_row() {
  if (!record_.is_structured() || outline_[0].value.type != Type::Object) return std::nullopt;
  const bool is_first = row_names_.empty();
  if (is_first) findings_->claim();
  row_.assign(row_names_.size(), Value());
  std::size_t column = 0;
  for (std::uint32_t at = 1; at < outline_.size(); at = outline_[at].next, ++column) {
    const std::string_view name = outline_.characters(record_.text().data(), outline_[at].name);
    if (column >= row_.size() || row_names_[column] != name)
      column = std::ranges::find(row_names_, name) - row_names_.begin();
    if (column == row_.size() && is_first) {
      row_names_.emplace_back(name);
      row_.emplace_back();
    }
    if (column < row_.size()) {
      row_[column] = value_of(outline_[at].value);
    } else if (!left_out_) {
      findings_->claim();
      left_out_ = name;
    }
  }
  return row_;
}

}  // namespace hawk::vm
