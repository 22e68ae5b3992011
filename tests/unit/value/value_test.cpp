// Values, containers and the operations on them, against plain models.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <random>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "hash/hash.hpp"
#include "ops/compare.hpp"
#include "ops/convert.hpp"
#include "ops/strings.hpp"
#include "value/array.hpp"
#include "value/map.hpp"

namespace hawk::value {
namespace {

// Fails the nth allocation, and checks that all the others are returned.
class CountingAllocator {
 public:
  explicit CountingAllocator(std::size_t failing = SIZE_MAX) : failing_(failing) {}
  CountingAllocator(const CountingAllocator&) = delete;
  CountingAllocator& operator=(const CountingAllocator&) = delete;
  ~CountingAllocator() { EXPECT_EQ(held_, 0U); }

  Allocator allocator() {
    return {[](void* context, void* block, std::size_t old_size, std::size_t new_size) -> void* {
              auto& self = *static_cast<CountingAllocator*>(context);
              if (new_size != 0 && self.failing_-- == 0) return nullptr;
              self.held_ += new_size - old_size;
              return Allocator::system_resize(nullptr, block, old_size, new_size);
            },
            this};
  }

 private:
  std::size_t failing_;
  std::size_t held_ = 0;
};

using Model = std::vector<std::pair<std::string, std::int64_t>>;

Model contents(const Map& map) {
  Model model;
  map.for_each([&](const Value& key, const Value& element) {
    model.emplace_back(
        key.is_integer() ? std::to_string(key.as_integer()) : std::string(key.text()),
        element.as_integer());
  });
  return model;
}

// Mostly near the ends of the run of integers, where the map changes its form.
std::string random_key(std::mt19937& random, int& next) {
  switch (random() % 12) {
    case 0: return "k" + std::to_string(random() % 20);
    case 1: return "a key of more than fourteen bytes " + std::to_string(random() % 20);
    case 2: return "0" + std::to_string(random() % 5);
    case 3:
    case 4:
    case 5: return std::to_string(next - static_cast<int>(random() % 12));
    default: return std::to_string(++next);
  }
}

TEST(Map, AgreesWithAListOfPairs) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    std::mt19937 random(seed);
    CountingAllocator memory;
    Heap heap(SIZE_MAX, memory.allocator());
    const Value holder = Map::make(heap);
    Map& map = Map::of(holder);
    Model model;
    int next = -3;
    for (int step = 0; step < 400; ++step) {
      const bool queue = seed % 3 == 0;
      const bool erase = random() % 5 < 2;
      const std::string name = !queue  ? random_key(random, next)
                               : erase ? std::to_string(next - static_cast<int>(random() % 3))
                                       : std::to_string(++next);
      const auto number = text::parse_canonical_integer(name);
      const Value key =
          number && random() % 2 == 0 ? Value::integer(*number) : Value::copy_of(heap, name);
      const auto found = std::ranges::find(model, name, &Model::value_type::first);
      ASSERT_EQ(map.find(key) != nullptr, found != model.end()) << seed << " " << name;
      if (erase) {
        map.erase(key);
        if (found != model.end()) model.erase(found);
      } else {
        map.at(key) = Value::integer(step);
        (found != model.end() ? *found : model.emplace_back(name, 0)).second = step;
      }
      if (random() % 150 == 0) {
        model.clear();
        for (Value& element : map.renumber(random() % 9)) {
          element = Value::integer(-1);
          model.emplace_back(std::to_string(model.size() + 1), -1);
        }
      }
      ASSERT_EQ(map.size(), model.size()) << seed;
      if (step % 10 == 0) {
        ASSERT_EQ(contents(map), model) << seed;
      }
    }
  }
}

TEST(Map, KeepsItsContentsWhenAnAllocationFails) {
  bool failed = true;
  for (std::size_t failing = 1; failed; ++failing) {
    CountingAllocator memory(failing);
    Heap heap(SIZE_MAX, memory.allocator());
    const Value holder = Map::make(heap);
    Model model;
    failed = false;
    for (int number = 0; number < 300; ++number) {
      const std::string name = (number < 150 ? "" : "a rather long key ") + std::to_string(number);
      try {
        Map::of(holder).at(Value::copy_of(heap, name)) = Value::integer(number);
        model.emplace_back(name, number);
      } catch (const std::bad_alloc&) {
        failed = true;
      }
    }
    ASSERT_EQ(contents(Map::of(holder)), model) << failing;
  }
}

// The statement of a death test runs in a new process, which inherits the environment.
TEST(Hash, DiffersFromProcessToProcessForEveryKindOfKey) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  std::vector<std::uint64_t> hashes(process_seed().begin(), process_seed().end());
  for (const std::size_t size : {15, 17, 129, 241, 2000}) {
    hashes.push_back(hash_key(std::string(size, 'k')));
  }
  int same = 0;
  for (std::size_t index = 0; index < hashes.size(); ++index) {
    const std::string name = "HAWK_FIRST_HASH_" + std::to_string(index);
    const std::string own = std::to_string(hashes[index]);
    ::setenv(name.c_str(), own.c_str(), 0);
    same += own == std::getenv(name.c_str()) ? 1 : 0;
  }
  EXPECT_EXIT(std::_Exit(same), testing::ExitedWithCode(0), "");
}

// Even a random function would fill only 63% of the slots. Half of that is far beyond chance.
TEST(Hash, SpreadsKeysThatDifferInAFewBitsAnywhere) {
  constexpr std::uint64_t count = 256;
  std::mt19937_64 random(1);
  for (int shift = 0; shift <= 56; shift += 4) {
    const std::array seed{random(), random()};
    std::array<std::set<std::uint64_t>, 3> slots;
    for (std::uint64_t key = 0; key < count; ++key) {
      std::string text(300, ' ');
      text[shift * 5] = static_cast<char>(key);
      slots[0].insert((hash_words(seed[0] ^ key << shift, seed[1]) >> 32) % count);
      slots[1].insert((hash_words(seed[0], seed[1] ^ key << shift) >> 32) % count);
      slots[2].insert((hash_key(text) >> 32) % count);
    }
    for (const auto& taken : slots) EXPECT_GT(taken.size(), count * 0.3) << shift;
  }
}

TEST(Collector, FreesCyclesAndKeepsWhatTheyShareWithTheLiving) {
  Heap heap;
  const Value shared = Array::make(heap);
  const Value living = Array::make(heap);
  Array::of(living).push(living);
  {
    const Value first = Map::make(heap);
    const Value second = Array::make(heap);
    Map::of(first).at(Value::inlined("next")) = second;
    Array::of(second).push(first);
    Array::of(second).push(shared);
  }
  EXPECT_EQ(shared.references(), 2U);
  heap.collector().collect(0);
  EXPECT_EQ(shared.references(), 1U);
  EXPECT_EQ(living.container().size(), 1U);
}

TEST(Heap, RefusesToPassItsLimitAndGoesOn) {
  Heap heap(100'000);
  EXPECT_THROW(heap.take(100'001), MemoryLimitReached);
  void* block = heap.take(90'000);
  EXPECT_THROW(heap.resize(block, 90'000, 110'000), MemoryLimitReached);
  heap.give(block, 90'000);
  EXPECT_EQ(heap.footprint(), 0U);
}

TEST(Heap, KeepsTheContentsOfABlockThatCrossesTheHugePageSize) {
  Heap heap;
  const std::string text(Allocator::huge_page / 2, 'x');
  std::size_t size = text.size();
  void* block = std::memcpy(heap.take(size), text.data(), size);
  for (const std::size_t next : {size * 2, size * 5 + 1, size * 3, size}) {
    block = heap.resize(block, std::exchange(size, next), next);
    static_cast<char*>(block)[size - 1] = 'x';
    EXPECT_TRUE(std::string_view(static_cast<char*>(block), text.size()) == text) << size;
  }
  heap.give(block, size);
}

class Strings : public testing::Test {
 protected:
  Heap heap;
  Interrupt interrupt;
  ops::Context context{heap, interrupt, {}};
};

TEST_F(Strings, ConcatenationNeverChangesAnotherValue) {
  std::mt19937 random(1);
  std::vector<std::pair<Value, std::string>> texts(6);
  for (int step = 0; step < 5000; ++step) {
    const auto [left, start] = texts[random() % texts.size()];
    const std::string more(random() % 20, static_cast<char>('a' + step % 26));
    auto& [value, model] = texts[random() % texts.size()];
    if (start.size() > 700) {
      value = Value();
      model.clear();
    } else if (step % 2 == 0 && value.append_in_place(Value::copy_of(heap, more))) {
      model += more;
    } else {
      value = ops::concat(context, left, Value::copy_of(heap, more));
      model = start + more;
    }
    for (const auto& [each, expected] : texts)
      ASSERT_EQ(ops::AsText(context, each).view(), expected);
  }
}

TEST_F(Strings, SubstringsCountCharactersFromAnyDirection) {
  const std::vector<std::string> alphabet = {"a", "é", "€", "😀", "\xff"};
  std::mt19937 random(2);
  std::vector<std::string> characters;
  Value text = Value::inlined("");
  for (int step = 0; step < 400; ++step) {
    characters.push_back(alphabet[random() % alphabet.size()]);
    text = ops::concat(context, text, Value::inlined(characters.back()));
    ASSERT_EQ(ops::length(context, text), characters.size());
    const std::size_t start = random() % (characters.size() + 2);
    const std::size_t count = random() % 4;
    std::string expected;
    for (std::size_t at = start; at < std::min(start + count, characters.size()); ++at) {
      expected += characters[at];
    }
    ASSERT_EQ(ops::substring(context, text, start + 1, count).text(), expected);
  }
}

TEST_F(Strings, PartsThatShareABlockStayApart) {
  const std::string_view alphabet[] = {"a", "bcdefghij", "é", "€", "😀", "\xe2", "\x82", "\xac"};
  std::mt19937 random(3);
  std::vector<std::pair<Value, std::string>> texts(5, {Value::inlined(""), ""});
  for (int step = 0; step < 30000; ++step) {
    auto& [value, model] = texts[random() % texts.size()];
    const auto& [source, spelled] = texts[random() % 3 == 0 ? random() % texts.size() : 0];
    if (random() % 3 == 0) {
      const std::size_t start = random() % 9;
      const std::size_t count = text::count_characters(spelled) - random() % 12;
      const char* end = spelled.data() + spelled.size();
      const char* from = text::advance(spelled.data(), end, start);
      const Value cut = ops::substring(context, source, start + 1, count & INT64_MAX);
      model = std::string(from, text::advance(from, end, count));
      value = cut;
    } else {
      const std::string_view more = alphabet[random() % (step / 3000 % 2 == 0 ? 8 : 2)];
      if (step % 2 == 0 || !value.append_in_place(Value::inlined(more))) {
        value = ops::concat(context, value, Value::inlined(more));
      }
      model += more;
    }
    // The index holds references, so it is kept away at times.
    if (step / 500 % 2 == 0) {
      ASSERT_EQ(ops::length(context, value), text::count_characters(model));
    }
    for (const auto& [each, expected] : texts) ASSERT_EQ(each.text(), expected);
  }
}

TEST(Numbers, IntegersAndFloatsCompareExactly) {
  using text::Number;
  EXPECT_TRUE(ops::compare_numbers(Number::of(std::int64_t{1} << 53 | 1), Number::of(0x1p53)) > 0);
  EXPECT_TRUE(ops::compare_numbers(Number::of(INT64_MAX), Number::of(0x1p63)) < 0);
  EXPECT_TRUE(ops::compare_numbers(Number::of(INT64_MIN), Number::of(-0x1p63)) == 0);
}

}  // namespace
}  // namespace hawk::value
