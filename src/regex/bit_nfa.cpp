#include "regex/bit_nfa.hpp"

#include <algorithm>
#include <bit>

namespace hawk::regex {
namespace {

constexpr std::size_t byte_values = 256;

void set_bit(std::span<std::uint64_t> words, std::size_t bit) {
  words[bit / 64] |= std::uint64_t{1} << bit % 64;
}

}  // namespace

bool BitNfa::can_run(const Compiled& pattern) {
  const auto count = std::ranges::count(pattern.forward.insts, Inst::Op::Consume, &Inst::op);
  return static_cast<std::size_t>(count) <= 64 * max_words;
}

BitNfa::BitNfa(Workspace& workspace, Direction direction)
    : workspace_(workspace),
      direction_(direction),
      ids_(workspace.memory),
      octets_(workspace.memory),
      successors_(workspace.memory),
      consumers_(workspace.pattern.narrow_columns_end, workspace.memory) {
  const Nfa& nfa = workspace.pattern.nfa(direction);
  for (InstId id = 0; id < nfa.insts.size(); ++id) {
    if (nfa.insts[id].op == Inst::Op::Consume) ids_.push_back(id);
  }
  words_ = ids_.size() <= 64 ? 1 : max_words;
}

BitNfa::Moves BitNfa::find_moves(unsigned holding) {
  const Nfa& nfa = workspace_.pattern.nfa(direction_);
  Closure closure(nfa, workspace_.memory);
  const auto follow = [&](InstId from, Bits& reached) {
    workspace_.poll();
    closure.restart();
    return closure.follow(from, holding, [&](InstId id, const Inst& /*inst*/) {
      set_bit(reached, static_cast<std::size_t>(std::ranges::lower_bound(ids_, id) - ids_.begin()));
    });
  };
  Moves moves{.first_octet = octets_.size(), .known = true};
  moves.accepts_empty = follow(nfa.start, moves.first);
  for (std::size_t bit = 0; bit < ids_.size(); ++bit) {
    Bits reached{};
    if (follow(nfa.insts[ids_[bit]].next, reached)) set_bit(moves.last, bit);
    add_successors(moves, bit, reached);
  }
  moves.end_octet = octets_.size();
  return moves;
}

inline const BitNfa::Moves& BitNfa::moves_between(Side behind, Side ahead) {
  Moves& moves = moves_[static_cast<std::size_t>(behind)][static_cast<std::size_t>(ahead)];
  if (!moves.known) [[unlikely]] {
    moves = find_moves(assertions_between(behind, ahead));
  }
  return moves;
}

// Bits must come in increasing order.
void BitNfa::add_successors(Moves& moves, std::size_t bit, const Bits& successors) {
  Bits one_lower{};
  if (bit > 0) set_bit(one_lower, bit - 1);
  if (successors == one_lower) return set_bit(moves.shifting, bit);
  if (successors == Bits{}) return;
  if (octets_.size() == moves.first_octet || octets_.back().first_bit != bit / 8 * 8) {
    octets_.push_back({bit / 8 * 8, successors_.size()});
    successors_.resize(successors_.size() + byte_values * words_);
  }
  for (std::size_t value = 0; value < byte_values; ++value) {
    if ((value >> bit % 8 & 1) == 0) continue;
    std::uint64_t* row = &successors_[octets_.back().rows + value * words_];
    for (std::size_t i = 0; i < words_; ++i) row[i] |= successors[i];
  }
}

inline const BitNfa::Consumers& BitNfa::consumers_of(char32_t code) {
  const Compiled& pattern = workspace_.pattern;
  Column column = pattern.column_of_byte[std::min<char32_t>(code, 0xFF)];
  if (column == wide_column) [[unlikely]] {
    column = workspace_.wide_columns.column_of(code);
    if (column >= consumers_.size()) consumers_.resize(column + 1);
  }
  Consumers& consumers = consumers_[column];
  if (!consumers.known) [[unlikely]] {
    for (std::size_t bit = 0; bit < ids_.size(); ++bit) {
      const Inst& inst = pattern.nfa(direction_).insts[ids_[bit]];
      if (pattern.tree.sets[inst.value].contains(code)) set_bit(consumers.bits, bit);
    }
    consumers.side = pattern.side_of(code);
    consumers.known = true;
  }
  return consumers;
}

template <Direction Way, std::size_t Words>
Scan BitNfa::run(std::string_view text, std::size_t at, std::size_t limit, Mode mode) {
  constexpr bool forward = Way == Direction::Forward;
  const Compiled& pattern = workspace_.pattern;
  const std::size_t far_edge = forward ? text.size() : 0;
  std::array<std::uint64_t, Words> consumed{};
  std::size_t match = unmatched;
  Side behind = forward ? pattern.side_before(text, at) : pattern.side_after(text, at);
  static constexpr Consumers edge{.side = Side::Edge};
  for (bool seeding = true;;) {
    const auto [code, size] = at == far_edge ? text::Decoded{} : pattern.character<Way>(text, at);
    const Consumers& consumers = at == far_edge ? edge : consumers_of(code);
    const Moves& moves = moves_between(behind, consumers.side);
    behind = consumers.side;
    bool matched = seeding && moves.accepts_empty;
    for (std::size_t i = 0; i < Words; ++i) matched |= (consumed[i] & moves.last[i]) != 0;
    // Whether it matched is often a toss-up, so nothing branches on that.
    match ^= (match ^ at) & -std::size_t{matched};
    if (at == limit || (mode == Mode::FirstMatch && match != unmatched)) break;

    std::array<std::uint64_t, Words> ready{};
    if (seeding) std::copy_n(moves.first.begin(), Words, ready.begin());
    for (std::size_t i = 0; i < Words; ++i) {
      ready[i] |= (consumed[i] & moves.shifting[i]) >> 1;
      if (i + 1 < Words) ready[i] |= (consumed[i + 1] & moves.shifting[i + 1]) << 63;
    }
    for (std::size_t octet = moves.first_octet; octet != moves.end_octet; ++octet) {
      const auto [first_bit, rows] = octets_[octet];
      const std::uint64_t value = consumed[first_bit / 64 % Words] >> first_bit % 64 & 0xFF;
      for (std::size_t i = 0; i < Words; ++i) ready[i] |= successors_[rows + value * Words + i];
    }
    seeding &= mode != Mode::Anchored && (mode != Mode::Leftmost || match == unmatched);

    std::uint64_t alive = 0;
    for (std::size_t i = 0; i < Words; ++i) alive |= consumed[i] = ready[i] & consumers.bits[i];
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
