#include "parallel/names.hpp"

#include <bit>
#include <cstring>
#include <utility>

#include "ops/convert.hpp"

namespace hawk::parallel {
namespace {

// Each costs about 100 bytes on the two sides together, beside its text.
constexpr std::size_t most_names = 65'000;
constexpr std::size_t most_text_bytes = std::size_t{2} << 20;
constexpr std::size_t first_size = 1024;
// Up to here, a collision costs more than a cache miss.
constexpr std::size_t roomy_size = 8192;

// After so many keys of one family, it is clear whether they come back.
constexpr std::size_t trial_names = 8000;

constexpr std::uint64_t long_key = value::Value::borrowed_flag;

}  // namespace

Names::Names(ops::Context& context, std::size_t variables)
    : context_(context),
      usage_(variables, &context.heap),
      entries_(&context.heap),
      next_name_(static_cast<Name>(variables)),
      texts_(&context.heap) {
  resize(first_size);
}

void Names::resize(std::size_t size) {
  const std::pmr::vector<Entry> old =
      std::exchange(entries_, std::pmr::vector<Entry>(size, &context_.heap));
  mask_ = size - 1;
  shift_ = 64 - std::countr_zero(size);
  for (const Entry& entry : old) {
    if (entry.head != 0) insert(entry);
  }
}

Names::Entry& Names::insert(const Entry& entry) {
  std::size_t place =
      place_of(entry.head, (entry.head & long_key) != 0 ? 0 : entry.body, entry.parent);
  while (entries_[place].head != 0) place = next(place);
  return entries_[place] = entry;
}

void Names::start_chunk(Journal& journal, bool lasting) {
  journal_ = &journal;
  for (Usage& usage : usage_) usage.is_on = lasting && usage.lasts;
  // Keys that drift, such as times, leave the table full of ones that will not return.
  if (!lasting || refused_ < most_names * 8) return;
  refused_ = text_bytes_ = 0;
  entries_.assign(entries_.size(), {});
  texts_.release();
  next_name_ = static_cast<Name>(usage_.size());
  journal.forgets_names = true;
}

NewName Names::describe(Name parent, const value::Value& key) {
  value::Map::Probe probe = value::Map::probe(context_.heap, key);
  if (probe.key.is_borrowed()) probe.key = journal_->keep(probe.key);
  return {std::move(probe), parent};
}

Names::Entry& Names::give_passing(Name parent, const value::Value& key) {
  passing_ = {.name = static_cast<Name>(passing_name + journal_->passing.size())};
  journal_->passing.push_back(describe(parent, key));
  return passing_;
}

Names::Entry& Names::find_slowly(Usage& usage, Name parent, const value::Value& key) {
  if (!key.is_text() && !key.is_integer()) {
    return find(&usage - usage_.data(), parent, ops::convert_to_key(context_, key));
  }
  if (!usage.is_on) return give_passing(parent, key);
  const std::string_view text = key.text();
  const std::uint64_t head = (hash_key(text) & ~std::uint64_t{0xff'ffff'ffff}) |
                             (text.size() & UINT32_MAX) << 8 | long_key;
  for (std::size_t place = place_of(head, 0, parent); entries_[place].head != 0;
       place = next(place)) {
    Entry& entry = entries_[place];
    if (entry.head == head && entry.parent == parent &&
        std::memcmp(std::bit_cast<const char*>(entry.body), text.data(), text.size()) == 0) {
      ++usage.hits;
      return entry;
    }
  }
  return add(usage, {head, 0, parent}, key);
}

Names::Entry& Names::add(Usage& usage, Entry fresh, const value::Value& key) {
  if (fresh.parent >= passing_name) return give_passing(fresh.parent, key);
  const std::size_t text_size = (fresh.head & long_key) != 0 ? key.size() : 0;
  if (next_name_ >= most_names || text_bytes_ + text_size > most_text_bytes) {
    ++refused_;
    return give_passing(fresh.parent, key);
  }
  ++usage.added;
  if (usage.added >= trial_names && usage.hits < usage.added / 16)
    usage.lasts = usage.is_on = false;
  if (next_name_ >= entries_.size() / (entries_.size() < roomy_size ? 4 : 2))
    resize(entries_.size() * 2);
  if (text_size != 0) {
    fresh.body = std::bit_cast<std::uint64_t>(
        std::memcpy(texts_.allocate(text_size, 1), key.text().data(), text_size));
    text_bytes_ += text_size;
  }
  journal_->lasting.push_back(describe(fresh.parent, key));
  fresh.name = next_name_++;
  return insert(fresh);
}

}  // namespace hawk::parallel
