// Builds the DFA's states and transitions. Every allocation comes before the change that needs
// it, so the cache is whole after an exception.
#include "regex/dfa.hpp"

#include <algorithm>

namespace hawk::regex {
namespace {

constexpr std::size_t max_cache_bytes = std::size_t{1} << 28;  // Keeps a State within its bits.
constexpr std::size_t first_rows = 8;
constexpr std::size_t max_examined_loops = 32;
// A SIMD search costs about as much as six steps.
constexpr float max_exit_frequency = 0.15F;

Seeding seeding_of(std::uint32_t header) { return static_cast<Seeding>(header / 4); }
Side side_of(std::uint32_t header) { return static_cast<Side>(header % 4); }

std::size_t hash_of(std::span<const std::uint32_t> key) {
  std::uint64_t hash = 0;
  for (const std::uint32_t word : key) hash = (hash + word + (hash >> 32)) * 0x9E3779B97F4A7C15;
  return hash >> 32;
}

}  // namespace

Dfa::Dfa(Workspace& workspace, Direction direction, std::size_t cache_bytes)
    : pattern_(workspace.pattern),
      workspace_(workspace),
      table_(workspace.memory),
      exits_(workspace.memory),
      row_size_(pattern_.narrow_columns_end + 1),
      nfa_(pattern_.nfa(direction)),
      direction_(direction),
      cache_bytes_(std::min(cache_bytes, max_cache_bytes)),
      closure_(nfa_, workspace.memory),
      next_(workspace.memory),
      keys_(workspace.memory),
      slots_(workspace.memory) {}

// Leaves in next_ the state after a character that `accepts` finds in sets. Returns the rank of
// the threads that match before that character, or no_rank.
template <class Accepts>
std::size_t Dfa::step(State state, Side ahead, Accepts accepts) {
  workspace_.poll();
  const auto key = key_of(state);
  Seeding seeding = seeding_of(key.front());
  const unsigned holding = assertions_between(side_of(key.front()), ahead);
  closure_.restart();
  next_.assign(1, 0);

  std::size_t rank_start = next_.size();
  const auto follow = [&](InstId from) {
    return closure_.follow(from, holding, [&](InstId /*id*/, const Inst& inst) {
      if (accepts(pattern_.tree.sets[inst.value])) next_.push_back(inst.next);
    });
  };
  const auto end_rank = [&] {
    if (next_.size() == rank_start) return;
    const auto first = next_.begin() + static_cast<std::ptrdiff_t>(rank_start);
    std::sort(first, next_.end());
    next_.erase(std::unique(first, next_.end()), next_.end());
    next_.push_back(end_of_rank);
    rank_start = next_.size();
  };

  // Threads of a lower rank than a match can no longer win, and neither can new ones.
  bool matched = false;
  std::size_t rank = 0;
  for (const std::uint32_t word : key.subspan(1)) {
    if (word != end_of_rank) {
      matched |= follow(word);
      continue;
    }
    if (matched) break;
    if (seeding != Seeding::Anywhere) end_rank();
    ++rank;
  }
  if (!matched && seeding != Seeding::Once) {
    matched = follow(nfa_.start) && seeding != Seeding::LeftmostNonEmpty;
  }
  end_rank();
  if (matched) seeding = Seeding::Once;
  next_.front() = header(seeding, ahead);
  return matched ? rank : no_rank;
}

bool Dfa::step_on(State state, char32_t code) {
  const auto accepts = [code](const CharSet& set) { return set.contains(code); };
  return step(state, pattern_.side_of(code), accepts) != no_rank;
}

bool Dfa::next_is_dead() const {
  return next_.size() == 1 && seeding_of(next_.front()) == Seeding::Once;
}

Dfa::State Dfa::add_start(Seeding seeding, Side behind) {
  next_.assign(1, header(seeding, behind));
  if (seeding == Seeding::Once) next_.insert(next_.end(), {nfa_.start, end_of_rank});
  const State state = intern_next();
  starts_[header(seeding, behind)] = state;
  return state;
}

Dfa::Entry Dfa::add_ending(State state, Column end) {
  const Side ahead = end == edge_column ? Side::Edge : Side::Other;
  const bool matched = step(state, ahead, [](const CharSet&) { return false; }) != no_rank;
  return table_[state + end] = matched ? dead_tag | match_tag : dead_tag;
}

Dfa::Entry Dfa::add_transition(State state, Column column, char32_t code) {
  const Entry tags = step_on(state, code) ? match_tag : 0;
  if (column >= row_size_) {
    clear();
    row_size_ = 2 * column - pattern_.narrow_columns_end + 2;
    return tags | (next_is_dead() ? dead_tag : add_next());
  }
  if (next_is_dead()) return table_[state + column] = tags | dead_tag;
  State next = find_next();
  if (next == no_state) {
    const bool kept = make_room();
    next = add_next();
    if (!kept) return tags | next;
  } else if (next == state && skips(state, code)) {
    next |= skip_tag;
  }
  return table_[state + column] = tags | next;
}

// Whether the loop of `state` on `code` is worth a search for the bytes that leave it.
bool Dfa::skips(State state, char32_t code) {
  if (direction_ == Direction::Backward) return false;
  std::uint32_t& index = table_[state - exits_word];
  if (index == not_examined) index = find_exits(state);
  if (index == not_skippable) return false;
  return !exits_[index].contains(pattern_.utf8 ? std::min<char32_t>(code, 0x80) : code);
}

std::uint32_t Dfa::find_exits(State state) {
  if (++examined_count_ > max_examined_loops) return not_skippable;
  const auto stays = [&](char32_t code) {
    // Matches that are skipped over do not count as long as the next step finds a longer one,
    // which only a word or line boundary can prevent.
    const bool matched = step_on(state, code);
    return std::ranges::equal(next_, key_of(state)) && !(matched && pattern_.sees_neighbours());
  };
  ByteSet exits;
  if (pattern_.utf8 && !(pattern_.wide_alike && stays(0x80))) exits = ByteSet::beyond_ascii();
  ByteSet fatal;
  const auto& columns = pattern_.column_of_byte;
  bool leaves = false;
  for (unsigned byte = 0; byte < columns.size() && columns[byte] != wide_column; ++byte) {
    if (byte == 0 || columns[byte] != columns[byte - 1]) leaves = !stays(byte);
    if (leaves) exits.add(byte);
    if (next_is_dead()) fatal.add(byte);
  }
  // Bytes that end the scan do not count against a search: they come only once.
  const float fatal_share = frequency(fatal);
  if (frequency(exits) - fatal_share > max_exit_frequency * (1 - fatal_share)) return not_skippable;
  exits_.emplace_back(exits);
  return static_cast<std::uint32_t>(exits_.size() - 1);
}

bool Dfa::is_settled(State state) {
  const auto any_character = [](const CharSet&) { return true; };
  const std::size_t rank = step(state, Side::Other, any_character);
  const auto agrees = [&](Side ahead) {
    return step(state, ahead, any_character) == rank && next_is_dead();
  };
  return next_is_dead() && agrees(Side::Word) && agrees(Side::Edge) && agrees(Side::Line);
}

void Dfa::save(State state, Key& key) const {
  const auto words = key_of(state);
  key.assign(words.begin(), words.end());
}

Dfa::State Dfa::restore(const Key& key) {
  next_ = key;
  return intern_next();
}

std::span<const std::uint32_t> Dfa::key_of(State state) const {
  const std::uint32_t* size = &keys_[table_[state - key_word]];
  return {size + 1, *size};
}

// The slot that holds the state with this key, or the empty one that would.
std::size_t Dfa::slot_of(std::span<const std::uint32_t> key) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = hash_of(key) & mask;
  while (slots_[slot] != no_state && !std::ranges::equal(key, key_of(slots_[slot]))) {
    slot = (slot + 1) & mask;
  }
  return slot;
}

Dfa::State Dfa::find_next() const { return slots_.empty() ? no_state : slots_[slot_of(next_)]; }

// Returns false if that took emptying the cache.
bool Dfa::make_room() {
  const std::size_t words = table_.size() + keys_.size() + 4 * state_count_;
  if (words * sizeof(Entry) <= cache_bytes_) return true;
  if (throws_when_full_) throw CacheFull();
  clear();
  return false;
}

Dfa::State Dfa::add_next() {
  if (slots_.empty()) {
    table_.reserve(first_rows * (row_header_size + row_size_));
    keys_.reserve(first_rows * 8);
  }
  if (2 * state_count_ >= slots_.size()) grow_slots();
  const auto key_start = static_cast<std::uint32_t>(keys_.size());
  keys_.push_back(static_cast<std::uint32_t>(next_.size()));
  keys_.insert(keys_.end(), next_.begin(), next_.end());
  const auto state = static_cast<State>(table_.size() + row_header_size);
  table_.resize(state + row_size_, unknown);
  table_[state - key_word] = key_start;
  slots_[slot_of(next_)] = state;
  ++state_count_;
  return state;
}

Dfa::State Dfa::intern_next() {
  if (const State known = find_next(); known != no_state) return known;
  make_room();
  return add_next();
}

void Dfa::grow_slots() {
  std::pmr::vector<State> old(std::max(2 * slots_.size(), 4 * first_rows), workspace_.memory);
  slots_.swap(old);
  for (const State state : old) {
    if (state != no_state) slots_[slot_of(key_of(state))] = state;
  }
}

void Dfa::clear() {
  table_.clear();
  keys_.clear();
  exits_.clear();
  std::ranges::fill(slots_, no_state);
  starts_.fill(no_state);
  state_count_ = 0;
  examined_count_ = 0;
}

}  // namespace hawk::regex
