// The search in a buffer that is still being filled.
//
// The forward DFA reads each byte once, and is put to sleep between calls as the key of its state.
// When it knows where the match ends, a backward scan finds where it begins.
#include <bit>
#include <utility>

#include "regex/searcher.hpp"

namespace hawk::regex {
namespace {

// The size of `buffer` without a last character that more bytes may yet complete.
std::size_t size_of_whole_characters(std::string_view buffer) {
  for (std::size_t have = 1; have < text::max_encoded_size && have <= buffer.size(); ++have) {
    const char byte = buffer[buffer.size() - have];
    if (text::is_continuation(byte)) continue;
    const auto needed = static_cast<std::size_t>(std::countl_one(static_cast<std::uint8_t>(byte)));
    return needed > have && needed <= text::max_encoded_size ? buffer.size() - have : buffer.size();
  }
  return buffer.size();
}

}  // namespace

StreamResult Searcher::find_in_stream(std::string_view buffer, StreamEdges edges, Span& match) {
  // A BitNfa cannot tell when a match is final.
  forward_.throw_when_full(false);
  backward_.throw_when_full(false);

  Dfa::Progress progress{};
  if (std::exchange(stream_.suspended, false)) {
    progress = stream_.progress;
    progress.state = forward_.restore(stream_.state);
  } else {
    const Side behind = edges.at_start ? Side::Edge : Side::Other;
    progress.state = forward_.start(Seeding::LeftmostNonEmpty, behind);
  }

  const bool may_be_cut = pattern_.utf8 && !edges.at_end;
  const std::size_t limit = may_be_cut ? size_of_whole_characters(buffer) : buffer.size();
  if (!forward_.advance<Direction::Forward, Goal::LastMatch>(buffer, progress, limit)) {
    if (!edges.at_end && !forward_.is_settled(progress.state)) {
      forward_.save(progress.state, stream_.state);
      stream_.progress = progress;
      stream_.suspended = true;
      return StreamResult::NeedMore;
    }
    if (forward_.accepts_at(progress.state, edge_column)) progress.match = limit;
  }
  const std::size_t end = progress.match;
  if (end == unmatched) return StreamResult::NotFound;

  // At the end of the buffer a settled match is the same whatever follows, even an edge.
  Dfa::Progress back{backward_.start(Seeding::Once, pattern_.side_after(buffer, end)), end};
  if (!backward_.advance<Direction::Backward, Goal::LastMatch>(buffer, back, 0) &&
      backward_.accepts_at(back.state, edges.at_start ? edge_column : cut_column)) {
    back.match = 0;
  }
  match = {back.match, end};
  return StreamResult::Found;
}

}  // namespace hawk::regex
