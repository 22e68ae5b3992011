// The searches within a whole text.
#include "regex/searcher.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace hawk::regex {
namespace {

using enum Direction;

constexpr Hits no_hits{unmatched, 0};

// Trying one start after another is fastest when a try soon succeeds or fails. It is given up for
// a single pass once the failures have cost more steps than that pass would have.
constexpr std::size_t cost_of_a_try = 6;
constexpr std::size_t free_steps = 48;

constexpr std::size_t longest_line = 512;

constexpr std::size_t harmless_overscan = 64;
// Building a MatchTable costs about as much as this many passes of the DFA.
constexpr std::size_t max_overscan_passes = 16;

// Moves the cursor past `matches`, none of them empty, and returns their number.
std::size_t advance(Cursor& cursor, std::span<const Span> matches, bool are_the_last) {
  cursor.done = are_the_last;
  if (!are_the_last) {
    cursor.position = matches.back().end;
    cursor.after_match = true;
  }
  return matches.size();
}

// Beyond ASCII, a byte may be only a part of the character that ended the scan.
void learn_edge(std::array<bool, 256>& hopeless, char byte) {
  if (static_cast<std::uint8_t>(byte) < 0x80) hopeless[static_cast<std::uint8_t>(byte)] = true;
}

}  // namespace

Searcher::Searcher(const Compiled& pattern, std::pmr::memory_resource* memory,
                   const Interrupt* interrupt, std::size_t cache_bytes)
    : workspace_{pattern, memory, interrupt, kernels_for(simd::best_level())},
      pattern_(pattern),
      strategy_(strategy_for(pattern)),
      probe_kernel_(pattern.filter.probes_single_bytes ? workspace_.kernels.find_bytes
                                                       : workspace_.kernels.find_probed),
      forward_(workspace_, Forward, cache_bytes),
      backward_(workspace_, Backward, cache_bytes),
      cache_bytes_(cache_bytes),
      bits_(memory),
      stream_{Dfa::Key(memory)} {
  const bool has_fallback = !pattern.with_references && BitNfa::can_run(pattern);
  forward_.throw_when_full(has_fallback);
  backward_.throw_when_full(has_fallback);
  // One of the two ends decides, so the other always agrees.
  if (pattern.always_at_begin) {
    edges_.last.fill(true);
  } else if (pattern.always_at_end) {
    edges_.first.fill(true);
  }
  if (strategy_ != Strategy::ExactAtEdge) return;
  const FixedSequence& exact = pattern.filter.exact;
  const std::size_t place = pattern.always_at_begin ? 0 : exact.size - 1;
  std::ranges::transform(exact.offsets_of,
                         (pattern.always_at_begin ? edges_.first : edges_.last).begin(),
                         [&](std::uint32_t offsets) { return (offsets >> place & 1) == 0; });
}

Searcher::Strategy Searcher::strategy_for(const Compiled& pattern) {
  if (pattern.with_references) return Strategy::Backtrack;
  if (pattern.filter.exact.size != 0) {
    return pattern.always_at_an_edge ? Strategy::ExactAtEdge : Strategy::Exact;
  }
  if (pattern.always_at_begin) return Strategy::AtBegin;
  // A backward scan of a.*$ would read every byte, where the filter reads many at a time.
  const bool filter_is_faster = pattern.has_broad_loop && pattern.filter.kind != Filter::Kind::None;
  if (!pattern.always_at_an_edge || filter_is_faster) return Strategy::Filtered;
  return pattern.always_at_end ? Strategy::AtEnd : Strategy::AtEdges;
}

inline void Searcher::note_overscan(std::size_t bytes) {
  if (bytes > harmless_overscan) overscan_ += bytes;
}

inline Hits Searcher::run_filter(const char* text, std::size_t from, std::size_t to) const {
  const Filter& filter = pattern_.filter;
  if (filter.kind == Filter::Kind::Probed) return probe_kernel_(filter.probes, text, from, to);
  return {workspace_.kernels.find_member(filter.members, text, from, to), 1};
}

// The first positions from `from` on that pass the filter.
[[gnu::always_inline]] inline Hits Searcher::next_hits(std::string_view text, std::size_t from) {
  if (text.size() - from < pattern_.filter.width) return no_hits;
  const std::size_t to = text.size() - pattern_.filter.width + 1;
  if (to - from > poll_interval) [[unlikely]] {
    return next_hits_far(text, from, to);
  }
  const Hits hits = run_filter(text.data(), from, to);
  return hits.first == to ? no_hits : hits;
}

Hits Searcher::next_hits_far(std::string_view text, std::size_t from, std::size_t to) {
  while (from != to) {
    workspace_.poll();
    const std::size_t end = std::min(to, from + poll_interval);
    const Hits hits = run_filter(text.data(), from, end);
    if (hits.first != end) return hits;
    from = end;
  }
  return no_hits;
}

// Fills `out` with successive matches, unless there are fewer.
[[gnu::always_inline]] inline std::size_t Searcher::list_exact(std::string_view text,
                                                               std::size_t from,
                                                               std::span<Span> out) {
  const FixedSequence& exact = pattern_.filter.exact;
  for (std::size_t count = 0;; workspace_.poll()) {
    Hits hits = next_hits(text, from);
    if (hits.first == unmatched) return count;
    for (; hits.bits != 0; hits.bits &= hits.bits - 1) {
      const std::size_t start = hits.first + std::countr_zero(hits.bits);
      if (start < from) continue;
      from = start + 1;
      if (!exact.is_at(text.data() + start)) continue;
      from = start + exact.size;
      out[count++] = {start, from};
      if (count == out.size()) return count;
    }
  }
}

[[gnu::always_inline]] inline bool Searcher::search_exact_at_edge(std::string_view text,
                                                                  std::size_t from,
                                                                  Span& match) const {
  const FixedSequence& exact = pattern_.filter.exact;
  if (text.size() < exact.size) return false;
  match.begin = pattern_.always_at_begin ? 0 : text.size() - exact.size;
  match.end = match.begin + exact.size;
  if (match.begin < from || (pattern_.always_at_end && match.end != text.size())) return false;
  return exact.is_at(text.data() + match.begin);
}

template <Goal Wanted>
[[gnu::always_inline]] inline bool Searcher::search_at_begin(std::string_view text,
                                                             std::size_t from, Span& match) {
  if (from != 0) return false;
  // In a long text the scan may well end at once, where the filter would read on.
  if (pattern_.has_broad_loop && pattern_.filter.lead == Filter::Lead::Anything &&
      text.size() <= longest_line && next_hits(text, 0).first == unmatched) {
    return false;
  }
  const Scan scan = forward_.scan<Forward, Wanted>(text, 0, text.size(), Seeding::Once);
  if (!scan.matched() && scan.stop == 0 && !text.empty()) learn_edge(edges_.first, text.front());
  match = {0, scan.match};
  return scan.matched();
}

template <Goal Wanted>
[[gnu::always_inline]] inline bool Searcher::search_at_end(std::string_view text, std::size_t from,
                                                           Span& match) {
  const std::size_t end = text.size();
  const Scan scan = backward_.scan<Backward, Wanted>(text, end, from, Seeding::Once);
  if (!scan.matched() && scan.stop == end && from != end) learn_edge(edges_.last, text.back());
  match = {scan.match, end};
  return scan.matched();
}

// One pass finds where the match ends, and one back from there where it begins.
template <Goal Wanted>
[[gnu::noinline]] bool Searcher::search_unanchored(std::string_view text, std::size_t from,
                                                   Span& match) {
  constexpr Seeding seeding = Wanted == Goal::FirstMatch ? Seeding::Anywhere : Seeding::Leftmost;
  const Scan scan = forward_.scan<Forward, Wanted>(text, from, text.size(), seeding);
  if (Wanted == Goal::FirstMatch || !scan.matched()) return scan.matched();
  note_overscan(scan.stop - scan.match);
  const Scan back =
      backward_.scan<Backward, Goal::LastMatch>(text, scan.match, from, Seeding::Once);
  match = {back.match, scan.match};
  return true;
}

template <Goal Wanted>
[[gnu::always_inline]] inline bool Searcher::search_filtered(std::string_view text,
                                                             std::size_t from, Span& match) {
  const Filter& filter = pattern_.filter;
  const bool has_filter = filter.kind != Filter::Kind::None;
  std::size_t start = from;
  for (std::size_t wasted = 0; wasted <= start - from + free_steps;) {
    const std::size_t candidate = has_filter ? next_hits(text, start).first : start;
    if (candidate == unmatched) return false;
    if (has_filter && filter.lead != Filter::Lead::Anything) {
      const std::size_t earliest = std::exchange(start, candidate);
      if (filter.lead == Filter::Lead::Listed) {
        while (start != earliest && filter.lead_bytes.contains(text[start - 1])) {
          if (--start % poll_interval == 0) workspace_.poll();
        }
      }
    } else if (Wanted == Goal::FirstMatch) {
      break;
    }
    for (; start <= candidate && wasted <= start - from + free_steps; ++start) {
      if (pattern_.character_start(text, start) != start) continue;
      const Scan scan = forward_.scan<Forward, Wanted>(text, start, text.size(), Seeding::Once);
      if (scan.matched()) {
        if (Wanted == Goal::LastMatch) note_overscan(scan.stop - scan.match);
        match = {start, scan.match};
        return true;
      }
      if (start == text.size()) return false;
      if (Wanted == Goal::LastMatch) note_overscan(scan.stop - start);
      wasted += cost_of_a_try + scan.stop - start;
      workspace_.poll();
    }
  }
  return search_unanchored<Wanted>(text, pattern_.character_start(text, start), match);
}

bool Searcher::search_bits(std::string_view text, std::size_t from, Goal goal, Span& match) {
  using enum BitNfa::Mode;
  BitNfas& bits = bits_.empty() ? bits_.emplace_back(workspace_) : bits_.front();
  if (pattern_.always_at_begin) {
    match = {0, from == 0 ? bits.forward.scan(text, 0, text.size(), Anchored).match : unmatched};
    return match.end != unmatched;
  }
  if (pattern_.filter.kind != Filter::Kind::None && next_hits(text, from).first == unmatched) {
    return false;
  }
  const bool first = goal == Goal::FirstMatch;
  const Scan cover = bits.forward.scan(text, from, text.size(), first ? FirstMatch : Leftmost);
  if (first || !cover.matched()) return cover.matched();
  match.begin = bits.backward.scan(text, cover.match, from, Everywhere).match;
  match.end = bits.forward.scan(text, match.begin, cover.match, Anchored).match;
  note_overscan(cover.stop - match.end);
  return true;
}

// The DFA takes a back-reference for any text, so it can only rule a match out.
bool Searcher::search_backtracking(std::string_view text, std::size_t from, Span& match) {
  if (!forward_.scan<Forward, Goal::FirstMatch>(text, from, text.size(), Seeding::Anywhere)
           .matched()) {
    return false;
  }
  if (!backtracker_) backtracker_.emplace(workspace_);
  backtracker_->begin(text);
  const Filter& filter = pattern_.filter;
  const bool finds_starts = filter.kind != Filter::Kind::None && filter.lead == Filter::Lead::None;
  const std::size_t last = pattern_.always_at_begin ? 0 : text.size();
  for (std::size_t start = from; start <= last; ++start) {
    if (finds_starts && (start = next_hits(text, start).first) == unmatched) break;
    if (pattern_.character_start(text, start) != start) continue;
    match = {start, backtracker_->match_at(start, text.size())};
    if (match.end != unmatched) return true;
  }
  return false;
}

template <Searcher::Strategy How, Goal Wanted>
[[gnu::always_inline]] inline bool Searcher::search(std::string_view text, std::size_t from,
                                                    Span& match) {
  using enum Strategy;
  if constexpr (How == Exact) return list_exact(text, from, {&match, 1}) != 0;
  if constexpr (How == ExactAtEdge) return search_exact_at_edge(text, from, match);
  if constexpr (How == Backtrack) return search_backtracking(text, from, match);
  if (How != Bits && strategy_ != Bits) [[likely]] {
    try {
      if constexpr (How == AtBegin) return search_at_begin<Wanted>(text, from, match);
      if constexpr (How == AtEnd) return search_at_end<Wanted>(text, from, match);
      if constexpr (How == AtEdges) {
        return search_at_begin<Wanted>(text, from, match) ||
               search_at_end<Wanted>(text, from, match);
      }
      if constexpr (How == Filtered) return search_filtered<Wanted>(text, from, match);
    } catch (const CacheFull&) {
      strategy_ = Bits;
    }
  }
  return search_bits(text, from, Wanted, match);
}

// Calls `use` with the strategy as a template argument.
template <class Use>
[[gnu::always_inline]] inline auto Searcher::with_strategy(Use use) const {
  using enum Strategy;
  switch (strategy_) {
    case Exact: return use.template operator()<Exact>();
    case ExactAtEdge: return use.template operator()<ExactAtEdge>();
    case AtBegin: return use.template operator()<AtBegin>();
    case AtEnd: return use.template operator()<AtEnd>();
    case AtEdges: return use.template operator()<AtEdges>();
    case Filtered: return use.template operator()<Filtered>();
    case Backtrack: return use.template operator()<Backtrack>();
    case Bits: break;
  }
  return use.template operator()<Bits>();
}

// The earliest place for each piece leaves the most room for the rest, so no automaton is needed.
inline bool Searcher::test_chain(std::string_view text) {
  if (Span unused; text.size() > poll_interval) return find_function()(*this, text, 0, unused);
  const Kernels& kernels = workspace_.kernels;
  std::size_t from = 0;
  for (const Filter& piece : pattern_.chain) {
    if (text.size() - from < piece.width) return false;
    const std::size_t to = text.size() - piece.width + 1;
    const ProbeKernel probe = piece.probes_single_bytes ? kernels.find_bytes : kernels.find_probed;
    for (;; ++from) {
      if (from == to) return false;
      from = piece.kind == Filter::Kind::Probed
                 ? probe(piece.probes, text.data(), from, to).first
                 : kernels.find_member(piece.members, text.data(), from, to);
      if (from == to) return false;
      if (piece.exact.is_at(text.data() + from)) break;
    }
    from += piece.exact.size;
  }
  return true;
}

Searcher::Test Searcher::test_function() const {
  if (!pattern_.chain.empty()) {
    return [](Searcher& searcher, std::string_view text) { return searcher.test_chain(text); };
  }
  return with_strategy([]<Strategy How>() -> Test {
    return [](Searcher& searcher, std::string_view text) {
      Span unused;
      return searcher.search<How, Goal::FirstMatch>(text, 0, unused);
    };
  });
}

Searcher::Find Searcher::find_function() const {
  return with_strategy([]<Strategy How>() -> Find {
    return [](Searcher& searcher, std::string_view text, std::size_t from, Span& match) {
      if (from != 0) {
        if (from > text.size()) return false;
        while (searcher.pattern_.character_start(text, from) != from) ++from;
      }
      Span found;
      const bool matched = searcher.search<How, Goal::LastMatch>(text, from, found);
      if (matched) match = found;
      return matched;
    };
  });
}

// Lists matches straight from the bit masks of the set, or declines to.
inline std::optional<std::size_t> Searcher::list_lone_set(std::string_view text, Cursor& cursor,
                                                          std::span<Span> out) {
  const LoneSet& set = *pattern_.lone_set;
  if ((set.nullable && !cursor.skip_empty) || cursor.not_ascii) return std::nullopt;
  const std::size_t to = std::min(text.size(), cursor.position + poll_interval);
  const ListKernel kernel =
      set.repeated ? workspace_.kernels.list_runs : workspace_.kernels.list_members;
  auto [count, complete, ascii] =
      kernel(set.members, text.data(), cursor.position, to, out, set.needs_ascii);
  if (!ascii) {
    cursor.not_ascii = true;
    return std::nullopt;
  }
  if (to != text.size()) {
    // The last run may go on past the part that was searched.
    if (count != 0 && out[count - 1].end == to) --count;
    if (count == 0) return std::nullopt;
    complete = false;
  }
  return advance(cursor, out.first(count), complete);
}

bool Searcher::find_in_table(std::string_view text, Cursor& cursor, std::size_t from, Span& match) {
  if (!table_ || cursor.table_serial != table_serial_) {
    table_.emplace(workspace_, text, cursor.position);
    cursor.table_serial = ++table_serial_;
  }
  return table_->find(from, match);
}

// The cursor moves only at the end, so an exception loses no matches.
template <Searcher::Strategy How>
std::size_t Searcher::list(std::string_view text, Cursor& cursor, std::span<Span> out) {
  std::size_t position = cursor.position;
  bool after_match = cursor.after_match;
  bool done = false;
  std::size_t count = 0;
  overscan_ = cursor.overscan;
  while (!done && count != out.size()) {
    Span match;
    const bool rereads_too_much = overscan_ > max_overscan_passes * text.size();
    done = !(rereads_too_much ? find_in_table(text, cursor, position, match)
                              : search<How, Goal::LastMatch>(text, position, match));
    if (done) break;
    done = match.end == text.size();
    if (match.begin != match.end) [[likely]] {
      out[count++] = match;
      position = match.end;
      after_match = true;
    } else {
      if (!cursor.skip_empty && !(after_match && match.begin == position)) out[count++] = match;
      if (!done) position = match.end + pattern_.character<Forward>(text, match.end).size;
      after_match = false;
    }
    workspace_.poll();
  }
  cursor.position = position;
  cursor.after_match = after_match;
  cursor.done = done;
  cursor.overscan = overscan_;
  if (done && cursor.table_serial != 0) table_.reset();
  return count;
}

std::size_t Searcher::find_all(std::string_view text, Cursor& cursor, std::span<Span> out) {
  if (cursor.position > text.size()) cursor.done = true;
  if (cursor.done) return 0;
  workspace_.poll();
  if (pattern_.lone_set) {
    if (const auto count = list_lone_set(text, cursor, out)) return *count;
  }
  return with_strategy([&]<Strategy How>() {
    if constexpr (How == Strategy::Exact) {
      const std::size_t count = list_exact(text, cursor.position, out);
      return advance(cursor, out.first(count), count < out.size());
    } else {
      return list<How>(text, cursor, out);
    }
  });
}

std::size_t Searcher::next_candidate(std::string_view text, std::size_t from) {
  if (from > text.size()) return unmatched;
  return pattern_.filter.kind == Filter::Kind::None ? from : next_hits(text, from).first;
}

void Searcher::captures(std::string_view text, Span whole, std::span<Span> groups) {
  if (groups.empty()) return;
  std::ranges::fill(groups, Span{unmatched, unmatched});
  groups.front() = whole;
  if (groups.size() == 1 || pattern_.tree.group_count == 0) return;
  if (pattern_.with_references) {
    if (!backtracker_) backtracker_.emplace(workspace_);
    backtracker_->begin(text);
    if (backtracker_->match_at(whole.begin, whole.end) != unmatched) {
      backtracker_->get_groups(groups);
    }
    return;
  }
  if (!capturer_) capturer_.emplace(workspace_, cache_bytes_);
  capturer_->capture(text, whole, groups);
}

}  // namespace hawk::regex
