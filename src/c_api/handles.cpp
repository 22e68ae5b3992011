#include "c_api/handles.hpp"

#include <utility>

namespace hawk::api {
namespace {

hawk_val_t::Members::value_type& member_of(hawk_val_t& container, std::string_view key) {
  if (!container.members) container.members = std::make_unique<hawk_val_t::Members>();
  return *container.members->try_emplace(std::string(key)).first;
}

}  // namespace

hawk_val_t* Handles::allocate(Value value) {
  if (free_ == nullptr) free_ = &pool_.emplace_front();
  hawk_val_t* handle = free_;
  if (in_scope()) {
    listed_.push_back(handle);
    handle->slot = static_cast<std::uint32_t>(listed_.size() - 1);
  }
  free_ = handle->next;
  handle->is_free = false;
  handle->value = std::move(value);
  return handle;
}

// A loop, not a recursion, because containers nest without limit.
void Handles::free(hawk_val_t& handle) noexcept {
  if (handle.is_free) return;
  unlist(handle);
  handle.next = nullptr;
  for (hawk_val_t* dying = &handle; dying != nullptr;) {
    hawk_val_t& dead = *std::exchange(dying, dying->next);
    if (dead.members) [[unlikely]] {
      for (const auto& [key, member] : *dead.members) {
        if (is_handle(member) && --member->count == 0) member->next = std::exchange(dying, member);
      }
      dead.members.reset();
    }
    dead.value.reset();
    dead.derived.reset();
    dead.count = 0;
    dead.is_reference = dead.is_assigned = false;
    dead.is_free = true;
    dead.next = std::exchange(free_, &dead);
  }
}

void Handles::unlist(hawk_val_t& handle) noexcept {
  if (handle.slot == hawk_val_t::unlisted) return;
  listed_[std::exchange(handle.slot, hawk_val_t::unlisted)] = nullptr;
  while (listed_.size() > floor_ && listed_.back() == nullptr) listed_.pop_back();
}

void Handles::empty_scope() noexcept {
  while (listed_.size() > floor_) {
    hawk_val_t* handle = listed_.back();
    listed_.pop_back();
    if (handle == nullptr) continue;
    handle->slot = hawk_val_t::unlisted;
    release(handle);
  }
}

hawk_val_t* Handles::hold(hawk_val_t* value) {
  if (!is_handle(value)) return value;
  // A new handle's entry becomes the hold.
  if (std::exchange(value->slot, hawk_val_t::unlisted) == hawk_val_t::unlisted) {
    listed_.push_back(value);
  }
  ++value->count;
  return value;
}

hawk_val_t* Handles::lend_reference(Value value) {
  hawk_val_t* reference = hold(allocate(std::move(value)));
  reference->is_reference = true;
  return reference;
}

void Handles::replace(hawk_val_t*& place, hawk_val_t* value) noexcept {
  retain(value);
  release(std::exchange(place, value));
}

hawk_val_t* Handles::lend_from(hawk_val_t*& place, Value current) {
  if (place == nullptr || !value_of(place).same_words(current)) {
    replace(place, make(std::move(current)));
  }
  return place;
}

hawk_val_t*& Handles::global_place(std::size_t index) {
  if (index >= globals_.size()) globals_.resize(index + 1);
  return globals_[index];
}

hawk_val_t* Handles::lend_global(std::size_t index, Value current) {
  if (in_scope()) return lend(std::move(current));
  return lend_from(global_place(index), std::move(current));
}

void Handles::keep_global(std::size_t index, hawk_val_t* stored) {
  if (in_scope()) {
    hold(stored);
  } else {
    replace(global_place(index), stored);
  }
}

hawk_val_t* Handles::lend_member(hawk_val_t& container, std::string_view key, Value current) {
  if (hawk_val_t* coded = immediate(current)) return coded;
  if (in_scope()) return lend(std::move(current));
  return lend_from(member_of(container, key).second, std::move(current));
}

void Handles::keep_member(hawk_val_t& container, std::string_view key, hawk_val_t* stored) {
  if (in_scope()) {
    hold(stored);
  } else if (is_handle(stored) || container.members) {
    replace(member_of(container, key).second, stored);
  }
}

const char* Handles::lend_key(hawk_val_t& container, const Value& key) {
  return in_scope() ? terminated(*lend(key)) : member_of(container, key.text()).first.c_str();
}

const char* Handles::terminated(hawk_val_t& text) {
  // Inlined text is zero-filled.
  if (text.value.is_inlined() && text.value.size() < Value::inline_capacity) {
    return text.value.text().data();
  }
  if (text.derived.is_nil()) {
    constexpr char terminator = 0;
    text.derived = Value::appended(heap_, text.value, {&terminator, 1}, value::Kind::Bytes);
  }
  return text.derived.text().data();
}

}  // namespace hawk::api
