#include "regex/bit_nfa.hpp"

#include <algorithm>
#include <bit>

namespace hawk::regex {
namespace {

constexpr std::size_t byte_values = 256;

Side side_for(bool edge) { return edge ? Side::Edge : Side::Other; }

void set_bit(std::span<std::uint64_t> words, std::size_t bit) {
  words[bit / 64] |= std::uint64_t{1} << bit % 64;
}

}  // namespace

bool BitNfa::can_run(const Compiled& pattern) {
  const auto count = std::ranges::count(pattern.forward.insts, Inst::Op::Consume, &Inst::op);
  return !pattern.sees_words() && static_cast<std::size_t>(count) <= 64 * max_words;
}

BitNfa::BitNfa(Workspace& workspace, Direction direction)
    : workspace_(workspace),
      direction_(direction),
      sets_(workspace.memory),
      octets_(workspace.memory),
      successors_(workspace.memory),
      consumers_(workspace.pattern.narrow_columns_end, workspace.memory) {
  const Nfa& nfa = workspace.pattern.nfa(direction);
  std::pmr::vector<InstId> ids(workspace.memory);
  for (InstId id = 0; id < nfa.insts.size(); ++id) {
    if (nfa.insts[id].op != Inst::Op::Consume) continue;
    ids.push_back(id);
    sets_.push_back(&workspace.pattern.tree.sets[nfa.insts[id].value]);
  }
  words_ = ids.size() <= 64 ? 1 : max_words;

  Closure closure(nfa, workspace.memory);
  const auto follow = [&](InstId from, bool edge_behind, bool edge_ahead, Bits& reached) {
    workspace.poll();
    closure.restart();
    const unsigned holding = assertions_between(side_for(edge_behind), side_for(edge_ahead));
    return closure.follow(from, holding, [&](InstId id, const Inst& /*inst*/) {
      set_bit(reached, static_cast<std::size_t>(std::ranges::lower_bound(ids, id) - ids.begin()));
    });
  };

  Bits past_the_edge{};
  for (const bool behind : {false, true}) {
    accepts_empty_[behind] = {follow(nfa.start, behind, false, first_[behind]),
                              follow(nfa.start, behind, true, past_the_edge)};
  }
  for (std::size_t bit = 0; bit < ids.size(); ++bit) {
    const InstId next = nfa.insts[ids[bit]].next;
    Bits reached{};
    if (follow(next, false, false, reached)) set_bit(last_[0], bit);
    if (follow(next, false, true, past_the_edge)) set_bit(last_[1], bit);
    add_successors(bit, reached);
  }
}

// Bits must come in increasing order.
void BitNfa::add_successors(std::size_t bit, const Bits& successors) {
  Bits one_lower{};
  if (bit > 0) set_bit(one_lower, bit - 1);
  if (successors == one_lower) return set_bit(shifting_, bit);
  if (successors == Bits{}) return;
  if (octets_.empty() || octets_.back().first_bit != bit / 8 * 8) {
    octets_.push_back({bit / 8 * 8, successors_.size()});
    successors_.resize(successors_.size() + byte_values * words_);
  }
  for (std::size_t value = 0; value < byte_values; ++value) {
    if ((value >> bit % 8 & 1) == 0) continue;
    std::uint64_t* row = &successors_[octets_.back().rows + value * words_];
    for (std::size_t i = 0; i < words_; ++i) row[i] |= successors[i];
  }
}

inline const BitNfa::Bits& BitNfa::consumers_of(char32_t code) {
  const Compiled& pattern = workspace_.pattern;
  Column column = pattern.column_of_byte[std::min<char32_t>(code, 0xFF)];
  if (column == wide_column) [[unlikely]] {
    column = workspace_.wide_columns.column_of(code);
    if (column >= consumers_.size()) consumers_.resize(column + 1);
  }
  Consumers& consumers = consumers_[column];
  if (!consumers.known) [[unlikely]] {
    for (std::size_t bit = 0; bit < sets_.size(); ++bit) {
      if (sets_[bit]->contains(code)) set_bit(consumers.bits, bit);
    }
    consumers.known = true;
  }
  return consumers.bits;
}

template <Direction Way, std::size_t Words>
Scan BitNfa::run(std::string_view text, std::size_t at, std::size_t limit, Mode mode) {
  constexpr bool forward = Way == Direction::Forward;
  const std::size_t near_edge = forward ? 0 : text.size();
  const std::size_t far_edge = forward ? text.size() : 0;
  std::array<std::uint64_t, Words> consumed{};
  std::size_t match = unmatched;
  for (bool seeding = true;;) {
    const bool behind = at == near_edge;
    const bool ahead = at == far_edge;
    bool matched = seeding && accepts_empty_[behind][ahead];
    for (std::size_t i = 0; i < Words; ++i) matched |= (consumed[i] & last_[ahead][i]) != 0;
    // Whether it matched is often a toss-up, so nothing branches on that.
    match ^= (match ^ at) & -std::size_t{matched};
    if (at == limit || (mode == Mode::FirstMatch && match != unmatched)) break;

    std::array<std::uint64_t, Words> ready{};
    if (seeding) std::copy_n(first_[behind].begin(), Words, ready.begin());
    for (std::size_t i = 0; i < Words; ++i) {
      ready[i] |= (consumed[i] & shifting_[i]) >> 1;
      if (i + 1 < Words) ready[i] |= (consumed[i + 1] & shifting_[i + 1]) << 63;
    }
    for (const auto [first_bit, rows] : octets_) {
      const std::uint64_t value = consumed[first_bit / 64 % Words] >> first_bit % 64 & 0xFF;
      for (std::size_t i = 0; i < Words; ++i) ready[i] |= successors_[rows + value * Words + i];
    }
    seeding &= mode != Mode::Anchored && (mode != Mode::Leftmost || match == unmatched);

    const auto [code, size] = workspace_.pattern.character<Way>(text, at);
    const Bits& consumers = consumers_of(code);
    std::uint64_t alive = 0;
    for (std::size_t i = 0; i < Words; ++i) alive |= consumed[i] = ready[i] & consumers[i];
    if (!seeding && alive == 0) break;
    at = forward ? at + size : at - size;
    workspace_.poll();
  }
  return {match, at};
}

Scan BitNfa::scan(std::string_view text, std::size_t from, std::size_t limit, Mode mode) {
  if (direction_ == Direction::Forward) {
    return words_ == 1 ? run<Direction::Forward, 1>(text, from, limit, mode)
                       : run<Direction::Forward, max_words>(text, from, limit, mode);
  }
  return words_ == 1 ? run<Direction::Backward, 1>(text, from, limit, mode)
                     : run<Direction::Backward, max_words>(text, from, limit, mode);
}

}  // namespace hawk::regex
