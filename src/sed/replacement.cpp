#include "sed/replacement.hpp"

#include <algorithm>
#include <utility>

#include "text/unicode.hpp"

namespace hawk::sed {

Replacement::Replacement(std::string_view source, const Scanner& scanner, bool converts_case,
                         std::pmr::memory_resource* memory)
    : pieces_(memory), literals_(memory), encoding_(scanner.encoding()) {
  Piece piece;
  const auto end_piece = [&](std::uint8_t group) {
    piece.size = literals_.size() - piece.begin;
    piece.group = group;
    if (piece.size != 0 || group != no_group) pieces_.push_back(piece);
    if (group != no_group) highest_group_ = std::max<std::size_t>(highest_group_, group);
    piece = {.begin = literals_.size(), .all = piece.all};
  };
  const auto take = [&] {
    const char byte = source.front();
    source.remove_prefix(1);
    return byte;
  };
  while (!source.empty()) {
    const char byte = take();
    if (byte == '&') {
      end_piece(0);
    } else if (byte != '\\' || source.empty()) {
      literals_ += byte;
    } else if (const auto named = scanner.take_escape(source)) {
      literals_ += *named;
    } else if (const char letter = take(); letter >= '0' && letter <= '9') {
      end_piece(static_cast<std::uint8_t>(letter - '0'));
    } else if (converts_case && (letter == 'U' || letter == 'L' || letter == 'E')) {
      end_piece(no_group);
      piece.all = letter == 'U' ? Case::Upper : letter == 'L' ? Case::Lower : Case::Kept;
      changes_case_ = true;
    } else if (converts_case && (letter == 'u' || letter == 'l')) {
      end_piece(no_group);
      piece.first = letter == 'u' ? Case::Upper : Case::Lower;
      changes_case_ = true;
    } else {
      literals_ += letter;
    }
  }
  end_piece(no_group);
  literals_.append(Buffer::padding, '\0');
}

void Replacement::append(std::string_view text, Case wanted, Buffer& out) const {
  switch (wanted) {
    case Case::Kept: return out.append(text);
    case Case::Upper: return text::append_upper(out, text, encoding_);
    case Case::Lower: return text::append_lower(out, text, encoding_);
  }
}

// A \u or \l before an empty group passes to the next piece, and no further.
void Replacement::expand_changing_case(std::string_view text, std::span<const regex::Span> groups,
                                       Buffer& out) const {
  Case carried = Case::Kept;
  for (const Piece& piece : pieces_) {
    Case first = piece.first != Case::Kept ? piece.first : carried;
    const std::string_view group =
        piece.group == no_group ? "" : text_of(text, groups[piece.group]);
    for (std::string_view part : {literal_of(piece), group}) {
      if (first != Case::Kept && !part.empty()) {
        const std::size_t size = character_size(part, encoding_);
        append(part.substr(0, size), std::exchange(first, Case::Kept), out);
        part.remove_prefix(size);
      }
      append(part, piece.all, out);
    }
    carried = piece.first != Case::Kept ? first : Case::Kept;
  }
}

}  // namespace hawk::sed
