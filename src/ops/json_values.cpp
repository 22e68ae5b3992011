#include "ops/json_values.hpp"

#include <algorithm>
#include <cmath>
#include <memory_resource>
#include <vector>

#include "json/strings.hpp"
#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "value/array.hpp"
#include "value/map.hpp"

namespace hawk::ops {
namespace {

using json::Type;

// A container is still empty.
Value shallow_from_json(value::Heap& heap, const char* text, const json::Token& token,
                        json::Outline& outline) {
  switch (token.type) {
    case Type::Number: return Value::copy_of_padded(heap, token.in(text), Kind::Input);
    case Type::Text:
    case Type::EscapedText:
      return Value::copy_of_padded(heap, outline.characters(text, token), Kind::String);
    case Type::True:
    case Type::False: return Value::boolean(token.type == Type::True);
    case Type::Object: return value::Map::make(heap);
    case Type::Array: return value::Array::make(heap);
    default: return {};
  }
}

class JsonWriter {
 public:
  JsonWriter(value::Heap& heap, const Context* context, Buffer& out, const NumberFormat& format)
      : context_(context), out_(out), format_(format), open_(&heap), members_(&heap) {}

  bool write_all(const Value& root) {
    write(root);
    while (!open_.empty()) {
      Open& level = open_.back();
      if (level.next == members_.size()) {
        out_.push(level.container->is_array() ? ']' : '}');
        members_.resize(level.first);
        open_.pop_back();
        continue;
      }
      if (level.next != level.first) out_.push(',');
      const auto& [key, member] = members_[level.next++];
      if (!level.container->is_array()) write_key(key);
      write(*member);
    }
    return exact_;
  }

 private:
  struct Open {
    const value::Container* container;
    std::size_t first;  // of its part of members_
    std::size_t next;
  };

  void write(const Value& value) {
    switch (value.kind()) {
      case Kind::Nil: return out_.append("null");
      case Kind::Bool: return out_.append(value.as_integer() != 0 ? "true" : "false");
      case Kind::Integer: return append_converted(out_, value, format_);
      case Kind::Float: return write_real(value.as_float());
      case Kind::Function: throw Fault("JSON cannot hold a function");
      case Kind::Undecided:
        return value.settled().is_nil() ? out_.append("null") : open(value.settled());
      case Kind::Map:
      case Kind::Array: return open(value);
      case Kind::Input:
        if (write_as_number(value)) return;
        [[fallthrough]];
      default: exact_ &= json::append_quoted(out_, value.text());
    }
  }

  bool write_as_number(const Value& input) {
    const std::string_view text = input.text();
    // Where a comma is the decimal mark, 1.234 is not what JSON means by it.
    if (context_ != nullptr && context_->other_notation && text.find_first_of(".,") != text.npos) {
      const std::optional<Number> number = numeric_value(*context_, input);
      if (number) write(from_number(*number));
      return number.has_value();
    }
    if (!json::spells_number(text)) return false;
    out_.append(text);
    return true;
  }

  void write_real(double number) {
    if (!std::isfinite(number)) {
      exact_ = false;
      return out_.append("null");
    }
    if (const std::size_t begin = out_.size(); format_.is_chosen()) {
      format_.append(out_, number);
      if (json::spells_number(out_.view().substr(begin))) return;
      out_.truncate(begin);
    }
    json::append_real(out_, number);
  }

  void write_key(const Value& key) {
    if (key.is_text()) {
      exact_ &= json::append_quoted(out_, key.text());
    } else {
      out_.push('"');
      write(key);
      out_.push('"');
    }
    out_.push(':');
  }

  void open(const Value& holder) {
    const value::Container& container = holder.container();
    if (open_.size() == json::deepest || std::ranges::count(open_, &container, &Open::container)) {
      throw Fault("JSON cannot hold a value that holds itself, or nests more than " +
                  std::to_string(json::deepest) + " deep");
    }
    // Shared members can make the text vastly larger than the value.
    if (container.heap->halt_requested()) throw Interrupted();
    out_.push(container.is_array() ? '[' : '{');
    open_.push_back({&container, members_.size(), members_.size()});
    if (!container.is_array()) {
      return value::Map::of(holder).for_each(
          [&](const Value& key, const Value& member) { members_.emplace_back(key, &member); });
    }
    for (const Value& element : container.run()) {
      if (!element.is_hole()) members_.emplace_back(Value(), &element);
    }
  }

  const Context* context_;
  Buffer& out_;
  const NumberFormat& format_;
  std::pmr::vector<Open> open_;
  std::pmr::vector<std::pair<Value, const Value*>> members_;
  bool exact_ = true;
};

}  // namespace

Value from_json(value::Heap& heap, const char* text, const json::Token& token,
                json::Outline& outline) {
  Value whole = shallow_from_json(heap, text, token, outline);
  if (!token.is_container()) return whole;
  outline.parse(token.in(text), json::Lines::Many);
  text += token.begin;
  // Each with the node after its last.
  std::pmr::vector<std::pair<Value, std::uint32_t>> open(&heap);
  open.emplace_back(whole, outline.size());
  for (std::uint32_t at = 1; at < outline.size(); ++at) {
    while (open.back().second == at) open.pop_back();
    const json::Node& node = outline[at];
    const Value member = shallow_from_json(heap, text, node.value, outline);
    if (const Value& holder = open.back().first; holder.is_map()) {
      const std::string_view name = outline.characters(text, node.name);
      value::Map::of(holder).at(Value::view(name, Kind::String, Value::borrowed_flag)) = member;
    } else {
      value::Array::of(holder).at(holder.container().size() + 1) = member;
    }
    if (node.value.is_container()) open.emplace_back(member, node.next);
  }
  return whole;
}

bool append_json(const Context& context, Buffer& out, const Value& value,
                 const NumberFormat& format) {
  return JsonWriter(context.heap, &context, out, format).write_all(value);
}

void append_container_as_json(Buffer& out, const Value& container, const NumberFormat& format) {
  JsonWriter(*container.container().heap, nullptr, out, format).write_all(container);
}

}  // namespace hawk::ops
