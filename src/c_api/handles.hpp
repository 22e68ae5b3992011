// What a hawk_val_t* is, and how long it lasts.
//
// Nil and most integers are coded in the pointer itself. Any other value is a pooled, counted
// handle on an engine Value. A handle that is stored or lent gets a count from its keeper:
//   - while a native runs, the innermost Scope, which lets go on return. This costs one push.
//   - otherwise the global or the container handle concerned, which lets go when that place is
//     next seen to hold something else. So polling a variable takes no more memory over time.
// A new handle has a count of 0. A Scope frees those made within it that never got one.
#pragma once

#include <cstdint>
#include <forward_list>
#include <memory>
#include <memory_resource>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "hash/hash.hpp"
#include "hawk/c/types.h"
#include "value/value.hpp"

struct hawk_val_t {  // NOLINT(readability-identifier-naming)
  static constexpr std::uint32_t unlisted = UINT32_MAX;
  using Members = std::unordered_map<std::string, hawk_val_t*, hawk::KeyHash>;

  hawk::value::Value value;
  hawk::value::Value derived;  // of a text, a NUL-terminated copy; of a map, the keys to iterate
  std::uint32_t count = 0;
  std::uint32_t slot = unlisted;  // where a Scope lists it while it has never had a count
  bool is_free = false;
  bool is_reference = false;
  bool is_assigned = false;          // a reference has a new value for its variable
  std::unique_ptr<Members> members;  // the handles that this container keeps
  hawk_val_t* next = nullptr;        // among the free or the dying
};

namespace hawk::api {

using value::Value;

class Handles {
 public:
  explicit Handles(value::Heap& heap) : heap_(heap), pool_(&heap), listed_(&heap) {}

  class Scope {
   public:
    explicit Scope(Handles& handles)
        : handles_(handles), outer_(std::exchange(handles.floor_, handles.listed_.size())) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() {
      if (handles_.listed_.size() > handles_.floor_) handles_.empty_scope();
      handles_.floor_ = outer_;
    }

   private:
    Handles& handles_;
    std::size_t outer_;
  };

  static hawk_val_t* nil() { return reinterpret_cast<hawk_val_t*>(nil_bits); }
  // Null counts as nil.
  static bool is_handle(const hawk_val_t* value) {
    return (bits(value) & 3) == 0 && value != nullptr;
  }
  static bool is_reference(const hawk_val_t* value) {
    return is_handle(value) && value->is_reference;
  }
  static Value value_of(const hawk_val_t* value) {
    if (is_handle(value)) return value->value;
    return (bits(value) & 1) != 0 ? Value::integer(bits(value) >> 1) : Value();
  }

  // These throw std::bad_alloc. `value` is neither borrowed nor undecided.

  // With a count of 0.
  hawk_val_t* make(Value value) {
    if (hawk_val_t* coded = immediate(value)) return coded;
    return allocate(std::move(value));
  }
  // For the current scope, which there must be.
  hawk_val_t* lend(Value value) { return hold(make(std::move(value))); }
  hawk_val_t* lend_reference(Value value);
  hawk_val_t* hold(hawk_val_t* value);

  // For a global, or a member of a container, that holds `current` or has been given `stored`.
  hawk_val_t* lend_global(std::size_t index, Value current);
  void keep_global(std::size_t index, hawk_val_t* stored);
  hawk_val_t* lend_member(hawk_val_t& container, std::string_view key, Value current);
  void keep_member(hawk_val_t& container, std::string_view key, hawk_val_t* stored);
  // A NUL-terminated copy of a key, lent like its member.
  const char* lend_key(hawk_val_t& container, const Value& key);

  // The text of a handle, NUL-terminated. It lasts while the handle keeps its value.
  const char* terminated(hawk_val_t& text);

  void retain(hawk_val_t* value) noexcept {
    if (is_handle(value) && value->count++ == 0) unlist(*value);
  }
  // Frees a handle whose count is 0 too.
  void release(hawk_val_t* value) noexcept {
    if (!is_handle(value)) return;
    if (value->count > 1) {
      --value->count;
    } else {
      free(*value);
    }
  }
  static void release_and_keep(hawk_val_t* value) noexcept {
    if (is_handle(value) && value->count > 0) --value->count;
  }
  void free_if_uncounted(hawk_val_t* value) noexcept {
    if (is_handle(value) && value->count == 0) free(*value);
  }

  [[nodiscard]] bool in_scope() const { return floor_ != no_scope; }

 private:
  static constexpr std::intptr_t nil_bits = 2;
  static constexpr std::size_t no_scope = SIZE_MAX;

  static std::intptr_t bits(const hawk_val_t* value) {
    return reinterpret_cast<std::intptr_t>(value);
  }
  static hawk_val_t* immediate(const Value& value) {
    if (value.is_integer() && (value.as_integer() << 1 >> 1) == value.as_integer()) {
      return reinterpret_cast<hawk_val_t*>(value.as_integer() << 1 | 1);
    }
    return value.is_nil() ? nil() : nullptr;
  }

  hawk_val_t* allocate(Value value);
  void free(hawk_val_t& handle) noexcept;
  void unlist(hawk_val_t& handle) noexcept;
  void empty_scope() noexcept;
  hawk_val_t* lend_from(hawk_val_t*& place, Value current);
  void replace(hawk_val_t*& place, hawk_val_t* value) noexcept;
  hawk_val_t*& global_place(std::size_t index);

  value::Heap& heap_;
  std::pmr::forward_list<hawk_val_t> pool_;
  hawk_val_t* free_ = nullptr;
  // For each open scope: the handles that it holds a count on, its new ones, and gaps.
  std::pmr::vector<hawk_val_t*> listed_;
  std::size_t floor_ = no_scope;  // where the innermost scope starts
  std::vector<hawk_val_t*> globals_;
};

}  // namespace hawk::api
