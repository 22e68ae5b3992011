#include "value/collector.hpp"

#include <algorithm>

#include "value/array.hpp"
#include "value/map.hpp"

namespace hawk::value {
namespace {

Container& container_of(Ring* member) { return *static_cast<Container*>(member); }

template <typename Visit>
void for_each_inner(Container& container, Visit visit) {
  const auto visit_value = [&](const Value& element) {
    if (element.refers_to_container()) visit(element.container());
  };
  for (const Value& element : container.run()) visit_value(element);
  if (container.is_array()) return;
  for (const Map::Entry& entry : static_cast<Map&>(container).entries()) visit_value(entry.value);
}

}  // namespace

void Ring::unlink() {
  previous_->next_ = next_;
  next_->previous_ = previous_;
  previous_ = next_ = this;
}

void Ring::move_to_end_of(Ring& list) {
  unlink();
  previous_ = list.previous_;
  next_ = &list;
  previous_->next_ = list.previous_ = this;
}

void Ring::take_all_from(Ring& list) {
  if (list.alone()) return;
  list.next_->previous_ = previous_;
  previous_->next_ = list.next_;
  list.previous_->next_ = this;
  previous_ = list.previous_;
  list.previous_ = list.next_ = &list;
}

void Collector::track(Container& container) {
  container.move_to_end_of(members_[0]);
  ++pressure_[0];
}

void Collector::dispose(Container& container) noexcept {
  container.move_to_end_of(dying_);
  // Inner containers queue up here, so that depth costs no stack.
  if (disposing_) return;
  disposing_ = true;
  while (!dying_.alone()) {
    Container& next = container_of(dying_.next_);
    next.unlink();
    next.destroy();
    if (pressure_[0] > 0) --pressure_[0];
  }
  disposing_ = false;
}

int Collector::generation_due() const {
  if (pressure_[2] >= threshold_[2] && promoted_weight_ >= old_weight_ / 4) return 2;
  return pressure_[1] >= threshold_[1] ? 1 : 0;
}

void Collector::subtract_inner_references(Ring& candidates) {
  for (Ring* member = candidates.next_; member != &candidates; member = member->next_) {
    Container& container = container_of(member);
    container.suspected_ = true;
    container.extra = container.references;
  }
  for (Ring* member = candidates.next_; member != &candidates; member = member->next_) {
    for_each_inner(container_of(member), [](Container& inner) {
      if (inner.suspected_) --inner.extra;
    });
  }
}

// Returns the weight of the survivors.
std::size_t Collector::separate_garbage(Ring& candidates, Ring& garbage) {
  for (Ring* member = candidates.next_; member != &candidates;) {
    Container& container = container_of(std::exchange(member, member->next_));
    if (container.extra == 0) {
      container.move_to_end_of(garbage);
    } else {
      container.suspected_ = false;
    }
  }
  std::size_t weight = 0;
  for (Ring* member = candidates.next_; member != &candidates; member = member->next_) {
    weight += container_of(member).size() + 1;
    for_each_inner(container_of(member), [&](Container& inner) {
      if (std::exchange(inner.suspected_, false)) inner.move_to_end_of(candidates);
    });
  }
  return weight;
}

void Collector::collect(int generation) noexcept {
  Ring candidates;
  for (int younger = 0; younger <= generation; ++younger) {
    candidates.take_all_from(members_[younger]);
    pressure_[younger] = 0;
  }
  Ring garbage;
  subtract_inner_references(candidates);
  const std::size_t weight = separate_garbage(candidates, garbage);

  constexpr int oldest = generations - 1;
  Ring& survivors = members_[std::min(generation + 1, oldest)];
  survivors.take_all_from(candidates);
  if (generation == oldest) {
    old_weight_ = weight;
    promoted_weight_ = 0;
  } else {
    ++pressure_[generation + 1];
    if (generation + 1 == oldest) promoted_weight_ += weight;
  }

  // Emptying a container breaks its cycles; reference counting does the rest.
  while (!garbage.alone()) {
    Container& container = container_of(garbage.next_);
    container.suspected_ = false;
    container.move_to_end_of(survivors);
    const Value held = Value::sharing(container);
    container.clear();
  }
}

}  // namespace hawk::value
