// The sets of callbacks that a host has pushed on an object, newest first. The host owns them.
#pragma once

#include <utility>

#include "c_api/errors.hpp"

namespace hawk::api {

template <typename Set>
class Callbacks {
 public:
  void push(Set* set) {
    remove(set);
    set->next = std::exchange(first_, set);
  }
  Set* pop() { return first_ != nullptr ? std::exchange(first_, first_->next) : nullptr; }
  void remove(const Set* set) {
    Set** link = &first_;
    while (*link != nullptr && *link != set) link = &(*link)->next;
    if (*link != nullptr) *link = set->next;
  }
  [[nodiscard]] const Set* first() const { return first_; }

  // A callback may remove and free its own set. No exception leaves, since nothing can fail here.
  template <typename Object>
  void tell(void (*Set::*callback)(Object*, void*), Object* object) const noexcept {
    for (const Set* next = first_; next != nullptr;) {
      const Set& set = *std::exchange(next, next->next);
      try {
        if (set.*callback != nullptr) (set.*callback)(object, set.ctx);
      } catch (...) {
        object->error.set_from_exception(HAWK_EOTHER);
      }
    }
  }

 private:
  Set* first_ = nullptr;
};

}  // namespace hawk::api
