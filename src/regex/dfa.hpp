// A deterministic automaton whose states are built as texts reach them.
//
// A state is the set of instructions that threads stand at just after consuming a character.
// Empty edges are followed only once the next character is known, so assertions need no special
// states, and "a match ends before this character" is a tag on the transition.
//
// When the cache is full it is emptied. A State is therefore valid only until the next call.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <exception>
#include <memory_resource>
#include <span>
#include <string_view>
#include <vector>

#include "regex/workspace.hpp"

namespace hawk::regex {

// Where threads start.
enum class Seeding : std::uint8_t {
  Once,              // Only where the scan does.
  Anywhere,          // At each position: the scan finds the match that ends first.
  Leftmost,          // The same, earlier threads outranking later: it finds the leftmost-longest.
  LeftmostNonEmpty,  // The same, ignoring empty matches.
};

enum class Goal : std::uint8_t { FirstMatch, LastMatch };

// Thrown in place of emptying the cache, if the owner has something better to run.
struct CacheFull : std::exception {};

class Dfa {
 public:
  using State = std::uint32_t;  // The index of its row in the table.
  // A state's identity: a header, then ranks of instructions, each ended by end_of_rank.
  using Key = std::pmr::vector<std::uint32_t>;

  struct Progress {
    State state;
    std::size_t position;
    std::size_t match = unmatched;
  };

  Dfa(Workspace& workspace, Direction direction, std::size_t cache_bytes);

  void throw_when_full(bool enabled) { throws_when_full_ = enabled; }

  // Runs from `from` to `limit`, or until the goal is reached or no thread is left.
  template <Direction Way, Goal Wanted>
  [[gnu::always_inline]] Scan scan(std::string_view text, std::size_t from, std::size_t limit,
                                   Seeding seeding) {
    constexpr bool forward = Way == Direction::Forward;
    const Side behind =
        forward ? pattern_.side_before(text, from) : pattern_.side_after(text, from);
    Progress progress{start(seeding, behind), from};
    if (!advance<Way, Wanted>(text, progress, limit)) {
      const bool accepts = limit == (forward ? text.size() : 0)
                               ? accepts_at(progress.state, edge_column)
                               : (resolve<Way>(progress.state, text, limit).entry & match_tag) != 0;
      if (accepts) progress.match = limit;
    }
    return {progress.match, progress.position};
  }

  State start(Seeding seeding, Side behind) {
    const State known = starts_[header(seeding, behind)];
    return known != no_state ? known : add_start(seeding, behind);
  }

  // Reads up to `limit`, which leaves open whether a match ends there. Returns true if the scan
  // is over before that.
  template <Direction Way, Goal Wanted>
  [[gnu::always_inline]] bool advance(std::string_view text, Progress& progress,
                                      std::size_t limit) {
    constexpr bool forward = Way == Direction::Forward;
    if ((forward ? limit - progress.position : progress.position - limit) > poll_interval)
        [[unlikely]] {
      // A copy, so that `progress` can stay in registers.
      Progress far = progress;
      const bool over = run_in_slices<Way, Wanted>(text, far, limit);
      progress = far;
      return over;
    }
    return run<Way, Wanted>(text, progress, limit);
  }

  // `end` is edge_column or cut_column.
  bool accepts_at(State state, Column end) {
    const Entry entry = table_[state + end];
    return ((entry != unknown ? entry : add_ending(state, end)) & match_tag) != 0;
  }

  // Whether the scan ends here, with the same match, whatever comes next.
  bool is_settled(State state);

  void save(State state, Key& key) const;
  State restore(const Key& key);

 private:
  // A transition: the next state and these tags.
  using Entry = std::uint32_t;
  static constexpr Entry match_tag = 1U << 31;
  static constexpr Entry dead_tag = 1U << 30;
  static constexpr Entry skip_tag = 1U << 29;  // A loop that few bytes leave: search for them.
  static constexpr Entry state_mask = skip_tag - 1;
  static constexpr Entry unknown = ~Entry{0};
  static constexpr State no_state = 0;

  // The words before each row.
  static constexpr std::size_t key_word = 1;    // Where in keys_ its size and key are.
  static constexpr std::size_t exits_word = 2;  // Its index in exits_, or one of the next two.
  static constexpr std::size_t row_header_size = 2;
  static constexpr std::uint32_t not_examined = unknown;
  static constexpr std::uint32_t not_skippable = unknown - 1;

  static constexpr std::uint32_t end_of_rank = ~std::uint32_t{0};
  static constexpr std::size_t no_rank = ~std::size_t{0};

  struct Move {
    Entry entry;
    std::uint32_t size;
  };

  static constexpr std::uint32_t header(Seeding seeding, Side behind) {
    return static_cast<std::uint32_t>(seeding) * 4 + static_cast<std::uint32_t>(behind);
  }

  template <Direction Way, Goal Wanted>
  [[gnu::always_inline]] bool run(std::string_view text, Progress& progress, std::size_t limit) {
    constexpr bool forward = Way == Direction::Forward;
    const std::uint16_t* const columns = pattern_.column_of_byte.data();
    const Entry* table = table_.data();
    std::size_t state = progress.state;
    std::size_t at = progress.position;
    while (at != limit) {
      // Adding the column first leaves a single load between one state and the next.
      const Entry* column = table + columns[static_cast<std::uint8_t>(text[forward ? at : at - 1])];
      asm("" : "+r"(column));
      Move move{column[state], 1};
      if (move.entry <= state_mask) [[likely]] {
        state = move.entry;
        at = forward ? at + 1 : at - 1;
        continue;
      }
      if (move.entry == unknown) [[unlikely]] {
        move = resolve<Way>(static_cast<State>(state), text, at);
        table = table_.data();
      }
      if ((move.entry & match_tag) != 0) progress.match = at;
      if ((move.entry & (Wanted == Goal::FirstMatch ? match_tag | dead_tag : dead_tag)) != 0) {
        progress.position = at;
        return true;
      }
      state = move.entry & state_mask;
      at = forward ? at + move.size : at - move.size;
      if (forward && (move.entry & skip_tag) != 0) {
        const ByteTable& exits = exits_[table[state - exits_word]];
        at = workspace_.kernels.find_member(exits, text.data(), at, limit);
      }
    }
    progress.state = static_cast<State>(state);
    progress.position = at;
    return false;
  }

  template <Direction Way, Goal Wanted>
  [[gnu::noinline]] bool run_in_slices(std::string_view text, Progress& progress,
                                       std::size_t limit) {
    while (progress.position != limit) {
      workspace_.poll();
      const std::size_t at = progress.position;
      const std::size_t end = Way == Direction::Forward ? at + std::min(limit - at, poll_interval)
                                                        : at - std::min(at - limit, poll_interval);
      if (run<Way, Wanted>(text, progress, pattern_.character_start(text, end))) return true;
    }
    return false;
  }

  // The transition on a character that is wide, or new to this state.
  template <Direction Way>
  [[gnu::noinline, gnu::flatten]] Move resolve(State state, std::string_view text, std::size_t at) {
    const auto [code, size] = pattern_.character<Way>(text, at);
    const Column column = code < 0x80 || !pattern_.utf8 ? pattern_.column_of_byte[code]
                                                        : workspace_.wide_columns.column_of(code);
    const Entry entry = column < row_size_ ? table_[state + column] : unknown;
    return {entry != unknown ? entry : add_transition(state, column, code), size};
  }

  State add_start(Seeding seeding, Side behind);
  Entry add_ending(State state, Column end);
  Entry add_transition(State state, Column column, char32_t code);

  template <class Accepts>
  std::size_t step(State state, Side ahead, Accepts accepts);
  bool step_on(State state, char32_t code);
  [[nodiscard]] bool next_is_dead() const;
  bool skips(State state, char32_t code);
  std::uint32_t find_exits(State state);

  [[nodiscard]] std::span<const std::uint32_t> key_of(State state) const;
  [[nodiscard]] std::size_t slot_of(std::span<const std::uint32_t> key) const;
  [[nodiscard]] State find_next() const;
  bool make_room();
  State add_next();
  State intern_next();
  void grow_slots();
  void clear();

  const Compiled& pattern_;
  Workspace& workspace_;
  std::pmr::vector<Entry> table_;
  std::array<State, 16> starts_{};
  std::pmr::vector<ByteTable> exits_;
  std::size_t row_size_;

  const Nfa& nfa_;
  Direction direction_;
  bool throws_when_full_ = false;
  std::size_t cache_bytes_;
  Closure closure_;
  Key next_;  // The key under construction.
  std::pmr::vector<std::uint32_t> keys_;
  std::pmr::vector<State> slots_;  // An open-addressing index of the states, by key.
  std::size_t state_count_ = 0;
  std::size_t examined_count_ = 0;
};

}  // namespace hawk::regex
