#include "regex/match_table.hpp"

#include <algorithm>

namespace hawk::regex {

// A thread remembers where it set out, which is where its match ends. Threads are kept oldest
// first, so the one that wins an instruction is the one with the longest match.
MatchTable::MatchTable(const Workspace& workspace, std::string_view text, std::size_t from)
    : matches_(workspace.memory) {
  struct Thread {
    InstId at;
    std::size_t end;
  };
  const Compiled& pattern = workspace.pattern;
  Closure closure(pattern.backward, workspace.memory);
  std::pmr::vector<Thread> threads(workspace.memory);
  std::pmr::vector<Thread> survivors(workspace.memory);
  for (std::size_t position = text.size();;) {
    workspace.poll();
    const text::Decoded next =
        position > from ? pattern.character<Direction::Backward>(text, position) : text::Decoded{};
    const unsigned holding =
        assertions_between(pattern.side_after(text, position), pattern.side_before(text, position));
    threads.push_back({pattern.backward.start, position});
    survivors.clear();
    closure.restart();
    for (const Thread& thread : threads) {
      const auto consume = [&](InstId /*id*/, const Inst& inst) {
        if (pattern.tree.sets[inst.value].contains(next.code)) {
          survivors.push_back({inst.next, thread.end});
        }
      };
      if (closure.follow(thread.at, holding, consume)) matches_.push_back({position, thread.end});
    }
    if (position <= from) return;
    threads.swap(survivors);
    position -= next.size;
  }
}

bool MatchTable::find(std::size_t from, Span& match) const {
  const auto earlier =
      std::ranges::partition_point(matches_, [&](const Span& span) { return span.begin >= from; });
  if (earlier == matches_.begin()) return false;
  match = earlier[-1];
  return true;
}

}  // namespace hawk::regex
