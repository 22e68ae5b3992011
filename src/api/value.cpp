// The public Value, and how it crosses into an engine and out.
#include <string>

#include "api/engine.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "value/container.hpp"

namespace hawk {
namespace {

using api::Access;
using detail::Held;
using value::Kind;

bool is_text(const Value& given) {
  return given.type() == Type::String || given.type() == Type::Bytes;
}

Value held_text(std::string_view text, Kind kind) {
  const bool bytes = kind == Kind::Bytes || kind == Kind::ByteChar;
  return api::translating_errors([&] {
    return Access::value(bytes ? Type::Bytes : Type::String,
                         new Held{.kind = kind, .text = std::string(text)});
  });
}

[[noreturn]] void refuse(const Value& given, std::string_view use) {
  const std::string_view what = given.is_nil()                   ? "an unset value"
                                : given.type() <= Type::Float    ? "a number"
                                : is_text(given)                 ? "a string"
                                : given.type() == Type::Function ? "a function"
                                                                 : "an array";
  throw Error(api::translating_errors(
      [&] { return "cannot use " + std::string(what) + " as " + std::string(use); }));
}

text::Number number_in(const Value& given) {
  if (given.is_nil()) return {};
  if (Access::is_boolean(given))
    return text::Number::of(static_cast<std::int64_t>(Access::bits(given)));
  if (!is_text(given)) refuse(given, "a number");
  return text::parse_prefix(Access::held(given).text);
}

// Calls use(engine, container), and throws its failures as Error.
template <typename Use>
auto with_container(const Value& given, Use use) {
  if (given.type() != Type::Map && given.type() != Type::Array) refuse(given, "an array");
  Held& held = Access::held(given);
  return api::translating_errors([&] { return use(*held.engine, held.shared); });
}

}  // namespace

value::Value api::Engine::import_rest(const Value& given) {
  if (given.is_nil()) return {};
  if (Access::is_boolean(given)) {
    // These two dialects have no such type.
    const bool plain = context().fawk || context().posix;
    return plain ? value::Value::integer(given.integer()) : value::Value::boolean(given.truth());
  }
  const Held& held = Access::held(given);
  if (is_text(given)) return value::Value::copy_of(context().heap, held.text, held.kind);
  if (held.engine.get() != this) {
    throw ops::Fault(std::string(ops::describe(held.shared)) +
                     " from another runtime, or from before a reset, cannot be used here");
  }
  return held.shared;
}

Value api::Engine::share_rest(const value::Value& own) {
  if (own.is_text()) {
    return held_text(own.text(), own.kind() == Kind::Regex ? Kind::String : own.kind());
  }
  switch (own.kind()) {
    case Kind::Nil: return {};
    case Kind::Bool: return own.as_integer();
    case Kind::Undecided: return share(own.settled());
    default:
      return Access::value(own.is_map()         ? Type::Map
                           : own.is_container() ? Type::Array
                                                : Type::Function,
                           new Held{.engine = shared_from_this(), .shared = own});
  }
}

Value::Value(std::string_view text) : Value(held_text(text, Kind::String)) {}
Value Value::bytes(std::string_view bytes) { return held_text(bytes, Kind::Bytes); }
Value Value::input(std::string_view text) { return held_text(text, Kind::Input); }

void Value::retain() const noexcept {
  Access::held(*this).references.fetch_add(1, std::memory_order_relaxed);
}

void Value::release() noexcept {
  Held* held = &Access::held(*this);
  if (held->references.fetch_sub(1, std::memory_order_acq_rel) == 1) delete held;
}

double Value::converted_number() const { return number_in(*this).to_double(); }

std::int64_t Value::converted_integer() const {
  return ops::to_integer(type_ == Type::Float ? text::Number::of(number()) : number_in(*this));
}

bool Value::truth() const {
  if (type() <= Type::Float) return number() != 0;
  if (!is_text(*this)) refuse(*this, "a condition");
  const Held& held = Access::held(*this);
  const auto spelled = held.kind == Kind::Input ? text::parse_whole(held.text) : std::nullopt;
  return spelled ? spelled->to_double() != 0 : !held.text.empty();
}

std::string Value::string() const try {
  if (is_text(*this)) return Access::held(*this).text;
  if (type_ == Type::Nil) return {};
  if (type() == Type::Integer) return std::to_string(integer());
  if (type_ != Type::Float) refuse(*this, "a string");
  Buffer text;
  text::NumericLocale unused;
  ops::NumberFormat(std::pmr::new_delete_resource(), unused).append(text, number());
  return std::string(text.view());
} catch (...) {
  api::rethrow_for_host();
}

Runtime& Value::runtime() const {
  if (!is_held() || is_text(*this)) refuse(*this, "a function or an array");
  Runtime* const owner = Access::held(*this).engine->handle;
  if (owner == nullptr) throw Error("the value's runtime has been reset or destroyed");
  return *owner;
}

std::size_t Value::size() const {
  if (is_nil()) return 0;
  return with_container(*this, [](api::Engine& /*engine*/, const value::Value& holder) {
    return holder.container().size();
  });
}

bool Value::contains(const Value& key) const {
  return !is_nil() && with_container(*this, [&](api::Engine& engine, const value::Value& holder) {
    return ops::contains(engine.context(), holder, {engine.import(key)});
  });
}

Value Value::get(const Value& key) const {
  if (!contains(key)) return {};
  return with_container(*this, [&](api::Engine& engine, value::Value& holder) {
    return engine.share(ops::element(engine.context(), holder, {engine.import(key)}));
  });
}

std::vector<std::pair<Value, Value>> Value::items() const {
  if (is_nil()) return {};
  return with_container(*this, [](api::Engine& engine, value::Value& holder) {
    std::vector<std::pair<Value, Value>> items;
    items.reserve(holder.container().size());
    const value::Value keys = ops::keys(engine.context(), holder);
    for (const value::Value& key : keys.container().run()) {
      items.emplace_back(engine.share(key),
                         engine.share(ops::element(engine.context(), holder, {key})));
    }
    return items;
  });
}

void Value::set(const Value& key, const Value& element) const {
  with_container(*this, [&](api::Engine& engine, value::Value& holder) {
    value::Value stored = engine.import(element);
    ops::element(engine.context(), holder, {engine.import(key)}) = std::move(stored);
  });
}

void Value::erase(const Value& key) const {
  with_container(*this, [&](api::Engine& engine, value::Value& holder) {
    ops::erase(engine.context(), holder, {engine.import(key)});
  });
}

}  // namespace hawk
