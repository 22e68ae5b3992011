// What is known at a point in the generated code: the types that registers of the bytecode may
// have, and which of their numbers the processor's registers hold.
//
// The processor's registers are only a cache: every result is stored as well. So leaving for the
// interpreter or calling a helper needs no spilling, and any edge can be made to agree with its
// target by loading.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "jit/types.hpp"

namespace hawk::jit {

// A register of the bytecode, as its offset in the register file.
using Slot = std::int32_t;

class Facts {
 public:
  static constexpr Slot vacant = -1;
  // A slot has one home of each kind, so a variable stays put from turn to turn of a loop.
  template <std::size_t count>
  struct Homes {
    Homes() { holders.fill(vacant); }
    static std::size_t of(Slot slot) {
      return static_cast<std::size_t>(slot) / sizeof(Value) % count;
    }
    [[nodiscard]] bool hold(Slot slot) const { return slot >= 0 && holders[of(slot)] == slot; }
    void drop(Slot slot) {
      if (hold(slot)) holders[of(slot)] = vacant;
    }
    void keep_common(const Homes& other) {
      for (std::size_t home = 0; home < count; ++home) {
        if (holders[home] != other.holders[home]) holders[home] = vacant;
      }
    }

    std::array<Slot, count> holders;
  };

  [[nodiscard]] Types type(Slot slot) const {
    const auto found = std::ranges::find(known_, slot, &Known::slot);
    return found == known_.end() ? type::any : found->types;
  }

  // The value is the same, but more is known of it.
  void narrow(Slot slot, Types types) {
    std::erase_if(known_, [&](const Known& known) { return known.slot == slot; });
    if (types == type::any) return;
    if (known_.size() == most_known) known_.erase(known_.begin());
    known_.push_back({slot, types});
  }

  // The slot has a new value.
  void assign(Slot slot, Types types) {
    narrow(slot, types);
    integers.drop(slot);
    reals.drop(slot);
  }

  void forget_homes() {
    integers = {};
    reals = {};
  }

  // Keeps what holds on both of two paths.
  void merge(const Facts& other) {
    for (Known& known : known_) known.types |= other.type(known.slot);
    std::erase_if(known_, [](const Known& known) { return known.types == type::any; });
    integers.keep_common(other.integers);
    reals.keep_common(other.reals);
  }

  // Whether code made for `other` is right here, once its homes are loaded.
  [[nodiscard]] bool satisfy(const Facts& other) const {
    const auto all_are = [&](const auto& homes, Types types) {
      return std::ranges::all_of(homes.holders,
                                 [&](Slot slot) { return slot == vacant || type(slot) == types; });
    };
    return all_are(other.integers, type::integer) && all_are(other.reals, type::real) &&
           std::ranges::all_of(other.known_, [&](const Known& known) {
             return within(type(known.slot), known.types);
           });
  }

  Homes<8> integers;
  Homes<14> reals;

 private:
  // Forgetting the oldest facts keeps compiling linear.
  static constexpr std::size_t most_known = 64;

  struct Known {
    Slot slot;
    Types types;
  };

  std::vector<Known> known_;
};

}  // namespace hawk::jit
