#include "records/column_names.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include "io/error.hpp"
#include "records/white_space.hpp"
#include "text/quoted.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace hawk::records {
namespace {

// In lower case and without blanks, the invisible ones that spreadsheets leave included.
std::pmr::string fold(std::string_view name) {
  constexpr std::u32string_view invisible = U"\u00A0\u200B\u202F\u3000\uFEFF";
  std::pmr::string folded;
  while (!name.empty()) {
    const auto [code, size] = text::decode(name);
    name.remove_prefix(size);
    if (is_white_space(code) || invisible.find(code) != std::u32string_view::npos) continue;
    std::array<char, text::max_encoded_size> bytes{};
    folded.append(bytes.data(), text::encode(bytes.data(), text::to_lower(code)));
  }
  return folded;
}

}  // namespace

void ColumnNames::assign(const FieldEdges& header, std::string position, std::string_view row) {
  row_ = row;
  position_ = std::move(position);
  exact_.clear();
  folded_.clear();
  names_.clear();
  names_.reserve(header.count);  // The keys of exact_ point into them.
  for (std::size_t number = 1; number <= header.count; ++number) {
    const std::string_view name = names_.emplace_back(header.field(number));
    if (const auto [at, fresh] = exact_.emplace(name, number); !fresh) at->second = several;
    if (const auto [at, fresh] = folded_.emplace(fold(name), number); !fresh) at->second = several;
  }
}

bool ColumnNames::has(std::string_view name) const { return folded_.contains(fold(name)); }

std::size_t ColumnNames::number_of(std::string_view name) const {
  const auto exact = exact_.find(name);
  if (exact != exact_.end() && exact->second != several) return exact->second;
  const auto folded = folded_.find(fold(name));
  if (folded == folded_.end() || folded->second == several) refuse(name, folded != folded_.end());
  return folded->second;
}

void ColumnNames::refuse(std::string_view name, bool ambiguous) const {
  constexpr std::size_t most_listed = 40;
  std::string message = position_ + (ambiguous ? ": several columns are" : ": no column is");
  message.append(" named ")
      .append(text::quoted(name))
      .append(ambiguous ? ":" : "; the columns are");
  const std::pmr::string folded = fold(name);
  std::size_t listed = 0;
  for (std::size_t number = 1; number <= size(); ++number) {
    if ((ambiguous && fold(this->name(number)) != folded) || ++listed > most_listed) continue;
    message.append(listed == 1 ? " " : ", ").append(text::quoted(this->name(number)));
    if (ambiguous) message.append(" is $").append(std::to_string(number));
  }
  if (listed > most_listed) message += " and " + std::to_string(listed - most_listed) + " more";
  if (!ambiguous) message += "; if titles stand above the header, use --skip N";
  throw io::Error(message, EINVAL);
}

}  // namespace hawk::records
