#include "json/shape.hpp"

#include <algorithm>

#include "text/utf8.hpp"

namespace hawk::json {
namespace {

// A shape is kept through this many records in a row that do not have it.
constexpr unsigned patience = 16;
constexpr std::size_t most_steps = 1024;

}  // namespace

Picker::Picker(std::span<const std::string_view> names, Lines lines,
               std::pmr::memory_resource* memory, simd::Level level)
    : names_(names),
      lines_(lines),
      outline_(memory, level),
      steps_(memory),
      without_hole_(memory),
      entered_(memory),
      wanted_(memory),
      misses_(patience) {}

Scan Picker::pick_slowly(std::string_view text, Token* slots) {
  const Scan scan = outline_.parse(text, lines_);
  if (scan.problem != Problem::None) return scan;
  for (const std::string_view name : names_) {
    const Outline::Place place = outline_.find(text.data(), name);
    *slots++ = place.found ? outline_[place.node].value : Token();
  }
  if (++misses_ > patience && outline_[0].value.is_container()) learn(text.substr(0, scan.end));
  return scan;
}

void Picker::learn(std::string_view text) {
  misses_ = 0;
  has_shape_ = false;
  steps_.clear();
  without_hole_.clear();
  wanted_.clear();
  entered_.assign(1, 0);
  for (std::size_t slot = 0; slot < names_.size(); ++slot) {
    const Outline::Place place = outline_.find(text.data(), names_[slot], &entered_);
    if (place.found) {
      wanted_.emplace_back(place.node, slot);
    } else {
      without_hole_.emplace_back(slot, Type::Missing);
    }
  }
  std::ranges::sort(entered_);
  entered_.erase(std::unique(entered_.begin(), entered_.end()), entered_.end());
  if (entered_.size() >= deepest / 2) return;
  std::ranges::sort(wanted_);

  shape_is_ascii_ = text::is_ascii(text);
  std::size_t done = 0;
  auto wanted = wanted_.begin();
  for (std::uint32_t node = 0; node < outline_.size() && steps_.size() < most_steps;) {
    const Token& value = outline_[node].value;
    const bool is_entered = std::ranges::binary_search(entered_, node);
    const bool is_wanted = wanted != wanted_.end() && wanted->first == node;
    const std::size_t slot = is_wanted ? (wanted++)->second : names_.size();
    if (is_entered && value.is_container()) {
      if (is_wanted) without_hole_.emplace_back(slot, Type::Unknown);
      ++node;
      continue;
    }
    add_steps(text.substr(done, value.begin - done),
              is_entered ? Step::Then::Scalar : Step::Then::Anything, slot);
    done = value.end();
    node = outline_[node].next;
  }
  if (steps_.size() >= most_steps) return;
  add_steps(text.substr(done), Step::Then::End, 0);
  has_shape_ = true;
}

void Picker::add_steps(std::string_view bytes, Step::Then then, std::size_t slot) {
  do {
    Step& step = steps_.emplace_back();
    step.size = static_cast<std::uint32_t>(bytes.copy(step.bytes.data(), Step::longest));
    step.mask = static_cast<std::uint32_t>((std::uint64_t{1} << step.size) - 1);
    bytes.remove_prefix(step.size);
  } while (!bytes.empty());
  steps_.back().slot = static_cast<std::uint32_t>(slot);
  steps_.back().then = then;
}

}  // namespace hawk::json
