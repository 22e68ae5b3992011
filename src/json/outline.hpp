// All the values of one JSON text, and which of them a name such as "user.tags.1" means.
//
// In an object, a member with exactly that name comes first. Failing that, the name is cut at a
// dot, the later the better, and its rest is looked for in the member that its start names. Of
// equal names the last counts. In an array, a name is a position from 1. "." is the whole.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <string>
#include <string_view>
#include <vector>

#include "json/scanner.hpp"
#include "support/buffer.hpp"

namespace hawk::json {

// Why a text is no JSON, and the text up to there, in words.
[[nodiscard]] std::string describe(std::string_view text, const Scan& scan);

class Outline {
 public:
  // Where a search has ended: at the value, or else at the furthest one on the way to it.
  struct Place {
    std::uint32_t node = 0;
    bool found = false;
    std::string_view rest = {};  // of the name
  };

  explicit Outline(std::pmr::memory_resource* memory, simd::Level level = simd::best_level())
      : scanner_(scanner(level)), nodes_(memory), decoded_(memory) {}

  // As Scanner::parse. The rest of this class needs that to have found no problem.
  Scan parse(std::string_view text, Lines lines);
  // The same, where only blanks may follow the value.
  Scan parse_whole(std::string_view text);
  // Only the scratch of the outline is used, and it is no longer that of any text.
  Scan follow(std::string_view text, Lines lines, const Step* steps, Token* slots) {
    return scanner_.follow(text, lines, nodes_, steps, slots);
  }

  // Node 0 is the whole.
  [[nodiscard]] const Node& operator[](std::uint32_t node) const { return nodes_[node]; }
  [[nodiscard]] std::uint32_t size() const { return nodes_[0].next; }
  [[nodiscard]] std::size_t member_count(std::uint32_t container) const;

  // `text` is the one that was parsed, or a copy. `entered` gets the nodes that were looked into.
  Place find(const char* text, std::string_view name,
             std::pmr::vector<std::uint32_t>* entered = nullptr);

  // A string's characters, padded. They last until the next call of this or find().
  std::string_view characters(const char* text, const Token& string) {
    return string.type == Type::Text ? string.inside(text) : decode(string.inside(text));
  }

 private:
  struct Search;

  std::string_view decode(std::string_view escaped);

  const Scanner& scanner_;
  std::pmr::vector<Node> nodes_;
  Buffer decoded_;
};

}  // namespace hawk::json
