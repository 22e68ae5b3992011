// Items are not compared in pairs. Each gets a 64-bit code for the first thing that can tell them
// apart, such as its number or seven bytes of its text, and the codes are sorted. Those that are
// left with equal codes go on to the next thing. What no code can settle is compared after all.
#include "ops/sort.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <compare>
#include <numeric>
#include <utility>

#include "ops/compare.hpp"
#include "ops/convert.hpp"

namespace hawk::ops {
namespace {

using As = Order::As;

struct Rank {
  enum class Group : std::uint8_t { Unset, Number, NotANumber, Text, Other };

  Rank(const Context& context, const Value& ranked, As as) {
    if (as == As::Type && ranked.is_nil()) {
      group = Group::Unset;
    } else if (ranked.refers_to_container() || ranked.kind() == Kind::Function) {
      group = Group::Other;
    } else if (const auto numeric = as == As::Number ? to_number(context, ranked)
                                    : as == As::Type ? numeric_value(context, ranked)
                                                     : std::nullopt) {
      number = *numeric;
      group = std::isnan(number.to_double()) ? Group::NotANumber : Group::Number;
    } else {
      text = to_text(context, ranked);
    }
  }

  [[nodiscard]] std::partial_ordering compare(const Context& context, const Rank& other) const {
    if (group != other.group) return group <=> other.group;
    if (group == Group::Number) {
      if (const auto order = compare_numbers(number, other.number); order != 0) return order;
    }
    if (!text.is_text() || !other.text.is_text()) return std::partial_ordering::equivalent;
    const std::partial_ordering order = compare_texts(context, text, other.text);
    // Under IGNORECASE, case still settles a tie.
    return order != 0 ? order : text.text().compare(other.text.text()) <=> 0;
  }

  Value text;
  Number number;
  Group group = Group::Text;
};

struct Coded {
  std::uint64_t code;
  std::size_t place;
};

std::uint64_t code_of_number(double number) {
  const auto bits = std::bit_cast<std::uint64_t>(number + 0.0);  // -0 becomes 0
  return number < 0 ? ~bits : bits | std::uint64_t{1} << 63;
}

constexpr std::size_t bytes_per_code = 7;

// The bytes from `depth` on, and then how many there are: one more if the text goes on.
std::uint64_t code_of_text(const Value& text, std::size_t depth) {
  if (!text.is_text()) return 0;
  Spill spill;
  const std::string_view rest = padded_text(text, spill).substr(depth);
  const std::uint64_t word = __builtin_bswap64(text::load_word(rest.data()));
  const std::size_t count = std::min(rest.size(), bytes_per_code);
  return (word & ~(UINT64_MAX >> 8 * count)) | std::min(rest.size(), bytes_per_code + 1);
}

// Stable. Deals the run out by the highest bits in which its codes differ.
void sort_codes(std::span<Coded> run, Coded* spare, const Interrupt& interrupt) {
  if (run.size() <= 32) {
    for (std::size_t next = 1; next < run.size(); ++next) {
      const Coded moved = run[next];
      std::size_t at = next;
      for (; at > 0 && moved.code < run[at - 1].code; --at) run[at] = run[at - 1];
      run[at] = moved;
    }
    return;
  }
  interrupt.poll();
  std::uint64_t differing = 0;
  for (const Coded& each : run) differing |= each.code ^ run[0].code;
  if (differing == 0) return;
  const int bits = run.size() < 256 ? 6 : 8;
  const int shift = std::max(static_cast<int>(std::bit_width(differing)) - bits, 0);
  const std::size_t piles = std::size_t{1} << bits;
  std::array<std::size_t, 256> ends{};
  for (const Coded& each : run) ++ends[each.code >> shift & (piles - 1)];
  std::exclusive_scan(ends.begin(), ends.begin() + piles, ends.begin(), std::size_t{0});
  for (const Coded& each : run) spare[ends[each.code >> shift & (piles - 1)]++] = each;
  std::copy_n(spare, run.size(), run.begin());
  std::size_t begin = 0;
  for (const std::size_t end : std::span(ends).first(piles)) {
    if (end - begin > 1) sort_codes(run.subspan(begin, end - begin), spare, interrupt);
    begin = end;
  }
}

class Sorter {
 public:
  Sorter(Context& context, std::span<const Item> items, Order order)
      : context_(context),
        items_(items),
        order_(order),
        ranks_(&context.heap),
        spare_(items.size(), &context.heap) {
    ranks_.reserve(items.size());
    for (const Item& item : items) {
      context.interrupt.poll();  // any number of elements can share one long text
      ranks_.emplace_back(context, item.*order.part, order.as);
    }
  }

  void by_group(std::span<Coded> all) {
    refine(
        all, [&](std::size_t place) { return static_cast<std::uint64_t>(ranks_[place].group); },
        [&](std::span<Coded> tied) {
          ranks_[tied[0].place].group == Rank::Group::Number ? by_number(tied) : by_spelling(tied);
        });
  }

 private:
  // Texts that agree for longer are compared.
  static constexpr std::size_t deepest = 16 * bytes_per_code;

  template <typename Code, typename Next>
  void refine(std::span<Coded> run, Code code, Next next) {
    context_.interrupt.poll();
    for (Coded& each : run) each.code = code(each.place);
    sort_codes(run, spare_.data(), context_.interrupt);
    for (std::size_t begin = 0, end = 0; begin < run.size(); begin = end) {
      while (end < run.size() && run[end].code == run[begin].code) ++end;
      if (end - begin > 1) next(run.subspan(begin, end - begin));
    }
  }

  void by_number(std::span<Coded> run) {
    const auto number = [&](std::size_t place) { return ranks_[place].number.to_double(); };
    refine(
        run, [&](std::size_t place) { return code_of_number(number(place)); },
        [&](std::span<Coded> tied) {
          // Large integers may differ although they round alike.
          std::abs(number(tied[0].place)) < 0x1p53 ? by_spelling(tied) : by_comparing(tied);
        });
  }

  // In a numeric order, what counts as the same number is told apart by its spelling.
  void spell(std::span<const Coded> run) {
    if (order_.as != As::Number) return;
    for (const Coded& each : run) {
      Rank& rank = ranks_[each.place];
      if (rank.group != Rank::Group::Other && !rank.text.is_text()) {
        rank.text = to_text(context_, items_[each.place].*order_.part);
      }
    }
  }

  void by_spelling(std::span<Coded> run) {
    if (context_.ignore_case) return by_comparing(run);
    spell(run);
    by_text(run, 0, false);
  }

  void by_key(std::span<Coded> run) {
    const auto is_string = [&](const Coded& each) {
      return items_[each.place].key.kind() == Kind::String;
    };
    std::ranges::all_of(run, is_string) ? by_text(run, 0, true) : by_comparing(run);
  }

  void by_text(std::span<Coded> run, std::size_t depth, bool of_key) {
    if (depth > deepest) return by_comparing(run);
    refine(
        run,
        [&](std::size_t place) {
          return code_of_text(of_key ? items_[place].key : ranks_[place].text, depth);
        },
        [&](std::span<Coded> tied) {
          if ((tied[0].code & 0xff) > bytes_per_code) {
            by_text(tied, depth + bytes_per_code, of_key);
          } else if (order_.ties_by_key && !of_key) {
            by_key(tied);
          }
        });
  }

  void by_comparing(std::span<Coded> run) {
    spell(run);
    Places places(run.size(), &context_.heap);
    std::ranges::transform(run, places.begin(), &Coded::place);
    merge_sort(places, context_.interrupt, [&](std::size_t x, std::size_t y) {
      const std::partial_ordering found = ranks_[x].compare(context_, ranks_[y]);
      if (found != 0 || !order_.ties_by_key) return found < 0;
      return compare(context_, items_[x].key, items_[y].key) < 0;
    });
    for (std::size_t at = 0; at < run.size(); ++at) run[at].place = places[at];
  }

  Context& context_;
  std::span<const Item> items_;
  Order order_;
  std::pmr::vector<Rank> ranks_;
  std::pmr::vector<Coded> spare_;
};

}  // namespace

Places sort(Context& context, std::span<const Item> items, Order order) {
  std::pmr::vector<Coded> coded(items.size(), &context.heap);
  for (std::size_t place = 0; place < coded.size(); ++place) coded[place].place = place;
  Sorter(context, items, order).by_group(coded);
  Places places(coded.size(), &context.heap);
  std::ranges::transform(coded, places.begin(), &Coded::place);
  if (order.descending) std::ranges::reverse(places);
  return places;
}

}  // namespace hawk::ops
