// POSIX regular expressions: leftmost-longest, and unless they have back-references, linear in the
// text.
//
// A Pattern is the immutable result of compiling and may be shared by threads. A Matcher holds
// what one thread learns while it searches with that Pattern.
//
// A text is any run of bytes: nothing outside it is read, and NUL is an ordinary character. In
// UTF-8 mode each invalid byte is one character, and no match begins or ends inside a valid one.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory_resource>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

#include "support/interrupt.hpp"

namespace hawk::regex {

enum class Syntax : unsigned char {
  Awk,       // Extended, with gawk's escapes.
  SedBasic,  // These two have GNU sed's escapes, and back-references.
  SedExtended,
};

struct Options {
  bool utf8 = true;
  bool ignore_case = false;
  bool intervals = true;  // Whether {n,m} repeats.
  Syntax syntax = Syntax::Awk;

  // ^ and $ also hold next to `line_end`, which is ASCII. A dot and [^x] match neither that nor a
  // newline.
  bool multiline = false;
  char line_end = '\n';

  // These concern only sed's syntaxes.
  bool gnu_operators = true;    // \w, \b and the like, and in a basic pattern \+, \? and \|.
  bool bracket_escapes = true;  // [\t] is a tab.
  bool perl_groups = false;     // (?:x) and (?i).

  bool unicode_escapes = true;  // In awk's syntax, \u and \U name code points.
};

// Byte offsets into a text, `end` being one past the last byte.
struct Span {
  std::size_t begin;
  std::size_t end;

  friend bool operator==(const Span&, const Span&) = default;
};

// Both offsets of a group that took no part in a match.
inline constexpr std::size_t unmatched = std::string_view::npos;

// what() is the plain reason, such as "unmatched (".
class SyntaxError : public std::runtime_error {
 public:
  SyntaxError(const std::string& reason, std::size_t offset)
      : std::runtime_error(reason), offset_(offset) {}

  // In bytes from the start of the pattern.
  [[nodiscard]] std::size_t offset() const { return offset_; }

 private:
  std::size_t offset_;
};

// A search with back-references has used up its budget of steps.
class TooComplex : public std::runtime_error {
 public:
  TooComplex() : std::runtime_error("a search with back-references takes too many steps") {}
};

// For a pattern whose every match touches an end of the text: the bytes that are known to allow
// none at that end.
struct Edges {
  std::array<bool, 256> first;
  std::array<bool, 256> last;
};

struct Compiled;
class Searcher;

class Pattern {
 public:
  // `source` still has its escapes, as between the slashes of /.../. Throws SyntaxError.
  explicit Pattern(std::string_view source, Options options = {},
                   std::pmr::memory_resource* memory = std::pmr::new_delete_resource());
  // Moving leaves the Matchers of `other` valid.
  Pattern(Pattern&& other) noexcept;
  Pattern& operator=(Pattern&& other) noexcept;
  ~Pattern();

  // The number of parenthesised groups.
  [[nodiscard]] std::size_t group_count() const;

  // Opaque outside this folder.
  [[nodiscard]] const Compiled& compiled() const { return *compiled_; }

 private:
  Compiled* compiled_;
};

// Keeps the patterns of one program, taken together, in proportion to their text: repetition lets
// a dozen bytes take tens of megabytes.
class Budget {
 public:
  // Throws SyntaxError if the pattern is one too many.
  void charge(const Pattern& pattern, std::string_view source);

 private:
  static constexpr std::size_t parts_per_byte = 100;

  std::size_t parts_left_ = 2'000'000;
};

// Where Matcher::find_all goes on. Use a new one for each text.
struct Cursor {
  bool skip_empty = false;   // Report only matches of at least one character, as splitting needs.
  std::size_t position = 0;  // The next match starts here or later.
  bool after_match = false;  // A match ended at `position`, so an empty one there does not count.
  bool done = false;         // There are no more matches.

  // The Matcher's own notes on this text.
  bool not_ascii = false;
  std::size_t overscan = 0;
  std::size_t table_serial = 0;
};

// What is known about the bytes around the buffer given to Matcher::find_in_stream.
struct StreamEdges {
  bool at_start = false;  // The buffer starts where the stream does, so ^ holds there.
  bool at_end = false;    // No more bytes will come, so $ holds at the buffer's end.
};

enum class StreamResult : unsigned char {
  Found,
  NeedMore,  // Never when the buffer is `at_end`.
  NotFound,  // Only when the buffer is `at_end`.
};

// Any search may throw Interrupted, TooComplex, or whatever the memory resource throws; the Matcher
// stays usable afterwards.
class Matcher {
 public:
  static constexpr std::size_t default_cache_bytes = std::size_t{2} << 20;

  // So that `matchers` of them, with all their caches full, take a small part of that much memory.
  static constexpr std::size_t cache_bytes_within(std::size_t memory, std::size_t matchers) {
    return std::min(default_cache_bytes, memory / 32 / (matchers + 1));
  }

  // The pattern, the resource and the interrupt (which may be null) must outlive the Matcher.
  // Each of its automata starts afresh when it outgrows `cache_bytes`.
  explicit Matcher(const Pattern& pattern,
                   std::pmr::memory_resource* memory = std::pmr::new_delete_resource(),
                   const Interrupt* interrupt = nullptr,
                   std::size_t cache_bytes = default_cache_bytes);
  Matcher(Matcher&& other) noexcept;
  Matcher& operator=(Matcher&& other) noexcept;
  ~Matcher();

  // Whether the text has a match. Faster than find().
  bool test(std::string_view text) { return !rules_out(text) && test_(*searcher_, text); }

  // A glance at the first and last byte, which is all that most texts need if the pattern has ^ or
  // $.
  [[nodiscard]] bool rules_out(std::string_view text) const {
    return edges_ != nullptr && !text.empty() &&
           edges_->first[static_cast<unsigned char>(text.front())] &&
           edges_->last[static_cast<unsigned char>(text.back())];
  }

  // The leftmost-longest match that starts at or after `from`. ^ holds only at offset 0, and word
  // boundaries see the text before `from`.
  bool find(std::string_view text, std::size_t from, Span& match) {
    return !rules_out(text) && find_(*searcher_, text, from, match);
  }

  // Stores the next matches in `out`, which must not be empty, and returns how many. They do not
  // overlap, and none is an empty match at the end of the one before. Call it with the same text
  // until `cursor.done`; the Matcher may be used for other texts in between. All of `out` may be
  // overwritten; room for 64 or more is fastest.
  std::size_t find_all(std::string_view text, Cursor& cursor, std::span<Span> out);

  // Lets a caller pass over many records at once: no part of `text` that starts at or after `from`
  // and ends before the result has a match, even when taken as a text of its own. Gives `unmatched`
  // if that holds for the whole rest, and `from` if the pattern offers no shortcut.
  std::size_t next_candidate(std::string_view text, std::size_t from);

  // Given a match from find() or find_all(), sets groups[0] to it and groups[n] to what the nth
  // group matched, or to {unmatched, unmatched}. `groups` may have any size.
  void captures(std::string_view text, Span whole, std::span<Span> groups);

  // Looks for the first non-empty match in a buffer that is still being filled, and answers as
  // soon as further bytes could not change the answer. After NeedMore, call it again with the same
  // bytes, at any address, followed by more: the search resumes where it stopped. After any other
  // outcome the next call starts a new search. A Matcher follows one stream at a time.
  // Word boundaries take what precedes the buffer not to be a word. Not for back-references.
  StreamResult find_in_stream(std::string_view buffer, StreamEdges edges, Span& match);

  // Abandons a search that returned NeedMore.
  void reset_stream();

 private:
  Searcher* searcher_;
  const Edges* edges_;
  bool (*test_)(Searcher&, std::string_view);
  bool (*find_)(Searcher&, std::string_view, std::size_t, Span&);
};

}  // namespace hawk::regex
