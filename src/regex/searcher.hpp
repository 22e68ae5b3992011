// The inside of a Matcher: picks the way to search that suits the pattern, and owns the automata.
#pragma once

#include <cstddef>
#include <memory_resource>
#include <optional>
#include <span>
#include <string_view>

#include "regex/backtracker.hpp"
#include "regex/bit_nfa.hpp"
#include "regex/captures.hpp"
#include "regex/dfa.hpp"
#include "regex/match_table.hpp"
#include "regex/workspace.hpp"

namespace hawk::regex {

class Searcher {
 public:
  using Test = bool (*)(Searcher&, std::string_view);
  using Find = bool (*)(Searcher&, std::string_view, std::size_t, Span&);

  Searcher(const Compiled& pattern, std::pmr::memory_resource* memory, const Interrupt* interrupt,
           std::size_t cache_bytes);
  Searcher(const Searcher&) = delete;
  Searcher& operator=(const Searcher&) = delete;

  [[nodiscard]] std::pmr::memory_resource* memory() const { return workspace_.memory; }

  // These are as in Matcher.
  [[nodiscard]] Test test_function() const;
  [[nodiscard]] Find find_function() const;
  [[nodiscard]] const Edges* edges() const {
    return pattern_.always_at_an_edge ? &edges_ : nullptr;
  }
  std::size_t find_all(std::string_view text, Cursor& cursor, std::span<Span> out);
  std::size_t next_candidate(std::string_view text, std::size_t from);
  void captures(std::string_view text, Span whole, std::span<Span> groups);
  StreamResult find_in_stream(std::string_view buffer, StreamEdges edges, Span& match);
  void reset_stream() { stream_.suspended = false; }

 private:
  enum class Strategy : std::uint8_t {
    Exact,        // A fixed sequence of byte sets, such as a literal: the filter does it all.
    ExactAtEdge,  // The same with ^ or $: there is one place to look.
    AtBegin,      // One scan from the start of the text.
    AtEnd,        // One scan back from its end.
    AtEdges,      // Both.
    Filtered,     // Scans from where the filter points.
    Bits,         // The DFA outgrew its cache.
    Backtrack,    // There are back-references.
  };

  struct BitNfas {
    explicit BitNfas(Workspace& workspace)
        : forward(workspace, Direction::Forward), backward(workspace, Direction::Backward) {}
    BitNfa forward;
    BitNfa backward;
  };

  struct Stream {
    Dfa::Key state;
    Dfa::Progress progress{};
    bool suspended = false;
  };

  static Strategy strategy_for(const Compiled& pattern);
  template <class Use>
  auto with_strategy(Use use) const;

  // With Goal::FirstMatch these only say whether there is a match.
  template <Strategy How, Goal Wanted>
  bool search(std::string_view text, std::size_t from, Span& match);
  bool search_exact_at_edge(std::string_view text, std::size_t from, Span& match) const;
  template <Goal Wanted>
  bool search_at_begin(std::string_view text, std::size_t from, Span& match);
  template <Goal Wanted>
  bool search_at_end(std::string_view text, std::size_t from, Span& match);
  template <Goal Wanted>
  bool search_filtered(std::string_view text, std::size_t from, Span& match);
  template <Goal Wanted>
  bool search_unanchored(std::string_view text, std::size_t from, Span& match);
  bool test_chain(std::string_view text);
  bool search_bits(std::string_view text, std::size_t from, Goal goal, Span& match);
  bool search_backtracking(std::string_view text, std::size_t from, Span& match);

  Hits next_hits(std::string_view text, std::size_t from);
  Hits next_hits_far(std::string_view text, std::size_t from, std::size_t to);
  Hits run_filter(const char* text, std::size_t from, std::size_t to) const;
  void note_overscan(std::size_t bytes);

  std::optional<std::size_t> list_lone_set(std::string_view text, Cursor& cursor,
                                           std::span<Span> out);
  std::size_t list_exact(std::string_view text, std::size_t from, std::span<Span> out);
  template <Strategy How>
  std::size_t list(std::string_view text, Cursor& cursor, std::span<Span> out);
  bool find_in_table(std::string_view text, Cursor& cursor, std::size_t from, Span& match);

  Workspace workspace_;
  const Compiled& pattern_;
  Strategy strategy_;
  ProbeKernel probe_kernel_;
  std::size_t overscan_ = 0;  // Bytes that searches read in vain, and that later ones read again.
  Dfa forward_;
  Dfa backward_;

  std::size_t cache_bytes_;
  std::pmr::vector<BitNfas> bits_;  // None or one: they are large, and seldom needed.
  std::optional<Backtracker> backtracker_;
  std::optional<Capturer> capturer_;
  std::optional<MatchTable> table_;
  std::size_t table_serial_ = 0;
  Stream stream_;
  Edges edges_{};  // Learnt from the scans that end at once.
};

}  // namespace hawk::regex
