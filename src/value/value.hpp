// A value in two words. The low byte of the first is the tag: a Kind and four flags.
//
// Text takes one of four forms, and all but the first read alike (size in the first word,
// address in the second):
//   inlined   up to 14 bytes, in the value itself, zero-filled: equal texts are equal words
//   counted   in a reference-counted block of the Heap; always longer than 14 bytes
//   constant  in the Program, which outlives its runtimes
//   borrowed  in the current record. Only the interpreter's temporaries hold these; whatever
//             keeps a value calls owned() first.
// Text that is not inlined is followed by 16 readable bytes. Counted text may start anywhere in its
// block: between its tag and its size it has an inset, which leads back to the block's head.
//
// A Value may be moved with memcpy.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>

#include "value/heap.hpp"

namespace hawk::value {

static_assert(std::endian::native == std::endian::little && sizeof(void*) == 8);

enum class Kind : std::uint8_t {
  Nil,
  Integer,
  Float,
  Bool,
  Function,
  // An unset variable that was passed to a function. Caller and callee share an empty Map, and
  // both count as nil until one of them indexes it.
  Undecided,
  Map,
  Array,
  String,
  Input,  // a string from outside, which compares as a number if it looks like one
  Bytes,
  Char,
  ByteChar,
  Regex,  // constant if it is a literal
};

// The head of a counted block. A Value without an inset points just past it.
struct Object {
  Heap* heap;
  std::uint32_t references;
  std::uint32_t extra;  // text: the block's size in granules; container: the collector's count
};

// What a function value points to.
struct Callable {
  std::string_view name;
};

class Value {
 public:
  static constexpr std::size_t inline_capacity = 14;
  static constexpr std::uint8_t ascii_flag = 0x10;  // known to be ASCII; on inlined text, a mark
  static constexpr std::uint8_t inlined_flag = 0x20;
  static constexpr std::uint8_t borrowed_flag = 0x40;
  static constexpr std::uint8_t counted_flag = 0x80;
  static constexpr int size_shift = 28;  // in the first word of text that is not inlined

  static constexpr std::uint8_t tag_of(Kind kind, unsigned flags = 0) {
    return static_cast<std::uint8_t>(static_cast<unsigned>(kind) | flags);
  }

  Value() = default;
  Value(const Value& other) noexcept : head_(other.head_), body_(other.body_) { retain(); }
  Value(Value&& other) noexcept : head_(other.head_), body_(other.body_) { other.forget(); }
  [[gnu::always_inline]] Value& operator=(
      const Value& other) noexcept {  // NOLINT(*-self-assignment)
    other.retain();
    replace(other.head_, other.body_);
    return *this;
  }
  [[gnu::always_inline]] Value& operator=(Value&& other) noexcept {
    const std::uint64_t head = other.head_;
    const std::uint64_t body = other.body_;
    other.forget();
    replace(head, body);
    return *this;
  }
  [[gnu::always_inline]] ~Value() {
    if (is_counted()) release(head_, body_);
  }

  static Value integer(std::int64_t number) {
    return {tag_of(Kind::Integer), static_cast<std::uint64_t>(number)};
  }
  static Value count(std::size_t number) { return {tag_of(Kind::Integer), number}; }
  static Value real(double number) {
    return {tag_of(Kind::Float), std::bit_cast<std::uint64_t>(number)};
  }
  static Value boolean(bool truth) { return {tag_of(Kind::Bool), truth ? 1U : 0U}; }
  static Value function(const Callable& callable) {
    return {tag_of(Kind::Function), address(&callable)};
  }
  // From the two words of a value that is not counted.
  static Value plain(std::uint64_t head, std::uint64_t body) { return {head, body}; }
  static Value sharing(Container& container);
  static Value undecided(Heap& heap);
  // Marks a gap in a container. It is nil in every other respect.
  static Value hole() { return {tag_of(Kind::Nil, ascii_flag), 0}; }
  // It differs from empty input only for typeof.
  static Value absent_field() { return {tag_of(Kind::Input, inlined_flag | ascii_flag), 0}; }

  static Value copy_of(Heap& heap, std::string_view text, Kind kind = Kind::String);
  // Faster, for a text that is followed by 16 readable bytes.
  static Value copy_of_padded(Heap& heap, std::string_view text, Kind kind, unsigned flags = 0) {
    return text.size() <= inline_capacity ? inlined_padded(text, kind)
                                          : counted(heap, text, kind, flags);
  }
  static Value inlined(std::string_view text, Kind kind = Kind::String);
  static Value inlined_padded(std::string_view text, Kind kind) {
    std::uint64_t low = 0;
    std::uint64_t high = 0;
    std::memcpy(&low, text.data(), 8);
    std::memcpy(&high, text.data() + 6, 8);
    return inlined_words(low << 16, high, text.size(), kind);
  }
  // A view of padded text: constant without flags, or borrowed.
  static Value view(std::string_view text, Kind kind, unsigned flags) {
    return {tag_of(kind, flags) | text.size() << size_shift, address(text.data())};
  }
  // `left`, which is text, followed by `more`; together too long to be inlined. Repeated appending
  // takes amortised constant time per byte, whoever else holds `left`.
  static Value appended(Heap& heap, const Value& left, std::string_view more, Kind kind,
                        bool growing = false);

  // A `piece` of this text, which is padded. It shares the block if it fills half of that, so
  // cutting a text down bit by bit takes linear time, and a short piece pins no large block.
  [[nodiscard]] Value part(Heap& heap, std::string_view piece, Kind kind) const {
    return piece.size() <= inline_capacity ? inlined_padded(piece, kind)
                                           : long_part(heap, piece, kind);
  }

  // Appends the text `more` to this string, if its block has the room.
  bool append_in_place(const Value& more);

  [[nodiscard]] std::uint8_t tag() const { return static_cast<std::uint8_t>(head_); }
  [[nodiscard]] Kind kind() const { return static_cast<Kind>(tag() & 0xf); }
  [[nodiscard]] bool is_nil() const { return kind() == Kind::Nil; }
  [[nodiscard]] bool is_hole() const { return tag() == tag_of(Kind::Nil, ascii_flag); }
  // A value that is nil or undecided can note that it has been used, which typeof and RS heed.
  void mark_used() { head_ |= used_mark; }
  [[nodiscard]] bool is_unassigned() const {
    return head_ == used_mark || head_ == absent_field().head_;
  }
  // A short string from for-in, which compares with a number as a number.
  [[nodiscard]] bool is_integer_key() const {
    return tag() == tag_of(Kind::String, inlined_flag | ascii_flag);
  }
  void mark_integer_key() { head_ |= ascii_flag; }
  [[nodiscard]] bool is_regex_literal() const {
    return (tag() & ~ascii_flag) == tag_of(Kind::Regex);
  }
  [[nodiscard]] bool is_integer() const { return tag() == tag_of(Kind::Integer); }
  [[nodiscard]] bool is_float() const { return tag() == tag_of(Kind::Float); }
  [[nodiscard]] bool is_number() const { return is_integer() || is_float(); }
  [[nodiscard]] bool is_text() const { return (tag() & 8) != 0; }
  [[nodiscard]] bool is_bytes() const { return kind() == Kind::Bytes || kind() == Kind::ByteChar; }
  [[nodiscard]] bool is_map() const { return tag() == tag_of(Kind::Map, counted_flag); }
  [[nodiscard]] bool is_container() const {
    return (tag() | 1) == tag_of(Kind::Array, counted_flag);
  }
  [[nodiscard]] bool is_undecided() const { return kind() == Kind::Undecided; }
  [[nodiscard]] bool refers_to_container() const { return is_counted() && !is_text(); }
  [[nodiscard]] bool is_inlined() const { return (tag() & inlined_flag) != 0; }
  [[nodiscard]] bool is_borrowed() const { return (tag() & borrowed_flag) != 0; }
  [[nodiscard]] bool is_counted() const { return (tag() & counted_flag) != 0; }
  // Copying the two words is all that it takes to keep this value.
  [[nodiscard]] bool is_plain() const { return (tag() & (counted_flag | borrowed_flag)) == 0; }

  [[nodiscard]] std::int64_t as_integer() const { return static_cast<std::int64_t>(body_); }
  [[nodiscard]] double as_float() const { return std::bit_cast<double>(body_); }
  [[nodiscard]] const Callable& callable() const { return *pointer<const Callable>(body_); }
  [[nodiscard]] Container& container() const;
  [[nodiscard]] std::uint32_t references() const { return is_counted() ? object().references : 0; }

  [[nodiscard]] std::size_t size() const {
    return is_inlined() ? (head_ >> 8) & 0xff : head_ >> size_shift;
  }
  // Inlined text lives only as long as this Value stays where and what it is.
  [[nodiscard]] std::string_view text() const {
    return {is_inlined() ? reinterpret_cast<const char*>(this) + 2 : pointer<const char>(body_),
            size()};
  }
  [[nodiscard]] bool known_ascii() const {
    if (is_inlined()) return (((head_ >> 16) | body_) & 0x8080808080808080) == 0;
    return (tag() & ascii_flag) != 0;
  }
  void note_ascii() {
    if (!is_inlined()) head_ |= ascii_flag;
  }
  // Writes inlined text, zero-filled to 16 bytes. Going by the words avoids a load that would
  // stall on the two stores that made them.
  void write_inlined(char* to) const {
    const std::uint64_t low = head_ >> 16 | body_ << 48;
    const std::uint64_t high = body_ >> 16;
    std::memcpy(to, &low, 8);
    std::memcpy(to + 8, &high, 8);
  }

  [[nodiscard]] std::uint64_t head() const { return head_; }
  [[nodiscard]] std::uint64_t body() const { return body_; }
  [[nodiscard]] bool same_words(const Value& other) const {
    return ((head_ ^ other.head_) | (body_ ^ other.body_)) == 0;
  }
  // Inlined text from its two words; whatever they hold beyond `size` bytes is dropped.
  static Value inlined_words(std::uint64_t head, std::uint64_t body, std::size_t size, Kind kind) {
    const auto& mask = inline_masks[size];
    return {(head & mask[0]) | size << 8 | tag_of(kind, inlined_flag), body & mask[1]};
  }

  // Two inlined texts that fit in one.
  static Value joined(const Value& left, const Value& right, Kind kind) {
    const auto words = [](const Value& text) {
      return static_cast<__uint128_t>(text.body_) << 64 | (text.head_ & ~std::uint64_t{0xffff});
    };
    const __uint128_t both = words(left) | words(right) << (8 * left.size());
    return {static_cast<std::uint64_t>(both) | (left.size() + right.size()) << 8 |
                tag_of(kind, inlined_flag),
            static_cast<std::uint64_t>(both >> 64)};
  }

  // This text, which is short enough.
  [[nodiscard]] Value as_inlined() const {
    return is_inlined() ? Value(head_, body_) : inlined_padded(text(), kind());
  }

  // The same text as another kind.
  [[nodiscard]] Value as(Kind kind) const {
    retain();
    return {(head_ & ~std::uint64_t{0xf}) | tag_of(kind), body_};
  }
  // For inlined text.
  [[nodiscard]] Value unmarked_string() const {
    return {(head_ & ~std::uint64_t{0xff}) | tag_of(Kind::String, inlined_flag), body_};
  }
  // A copy that can be kept: neither borrowed nor undecided.
  [[nodiscard]] [[gnu::always_inline]] Value owned(Heap& heap) const {
    if (is_borrowed()) return copy_of_padded(heap, text(), kind(), tag() & ascii_flag);
    return is_undecided() ? settled() : *this;
  }
  // What an undecided value is by now: its map, or nil.
  [[nodiscard]] Value settled() const;

  [[gnu::always_inline]] void set_integer(std::int64_t number) {
    replace(tag_of(Kind::Integer), static_cast<std::uint64_t>(number));
  }
  [[gnu::always_inline]] void set_float(double number) {
    replace(tag_of(Kind::Float), std::bit_cast<std::uint64_t>(number));
  }
  [[gnu::always_inline]] void set_plain(const Value& plain) { replace(plain.head_, plain.body_); }
  // Adds 1 and returns true, if this is an integer that allows it.
  [[gnu::always_inline]] bool increment() {
    if (!is_integer() || as_integer() == INT64_MAX) [[unlikely]] {
      return false;
    }
    ++body_;
    return true;
  }
  [[gnu::always_inline]] void reset() { replace(0, 0); }

 private:
  static constexpr std::uint64_t used_mark = std::uint64_t{1} << size_shift;
  // An inset counts words. Text that starts further into its block is copied.
  static constexpr std::uint64_t largest_inset = (std::uint64_t{1} << (size_shift - 8)) - 1;

  // The bits of each word that hold text, by size.
  static constexpr auto inline_masks = [] {
    std::array<std::array<std::uint64_t, 2>, inline_capacity + 1> masks{};
    for (std::size_t size = 1; size <= inline_capacity; ++size) {
      const std::size_t byte = size + 1;
      masks[size] = masks[size - 1];
      masks[size][byte / 8] |= std::uint64_t{0xff} << (byte % 8 * 8);
    }
    return masks;
  }();

  Value(std::uint64_t head, std::uint64_t body) : head_(head), body_(body) {}

  static std::uint64_t address(const void* target) { return std::bit_cast<std::uint64_t>(target); }
  template <typename Target>
  static Target* pointer(std::uint64_t body) {
    return std::bit_cast<Target*>(body);
  }

  static Value counted(Heap& heap, std::string_view text, Kind kind, unsigned flags);
  [[nodiscard]] Value long_part(Heap& heap, std::string_view piece, Kind kind) const;
  bool append_exactly(const Value& more, std::size_t end);
  static void destroy(std::uint64_t head, Object& object) noexcept;

  static Object& object_before(std::uint64_t body) {
    return *pointer<Object>(body - sizeof(Object));
  }
  static Object& object_of(std::uint64_t head, std::uint64_t body) {
    return object_before((body & ~std::uint64_t{7}) - (head >> 8 & largest_inset) * 8);
  }
  [[nodiscard]] Object& object() const { return object_of(head_, body_); }
  void forget() { head_ = 0; }
  [[gnu::always_inline]] void retain() const {
    if (is_counted()) ++object().references;
  }
  [[gnu::always_inline]] static void release(std::uint64_t head, std::uint64_t body) noexcept {
    Object& object = object_of(head, body);
    if (--object.references == 0) destroy(head, object);
  }
  [[gnu::always_inline]] void replace(std::uint64_t head, std::uint64_t body) noexcept {
    if (is_counted()) [[unlikely]] {
      replace_counted(head, body);
    } else {
      head_ = head;
      body_ = body;
    }
  }
  void replace_counted(std::uint64_t head, std::uint64_t body) noexcept;

  std::uint64_t head_ = 0;
  std::uint64_t body_ = 0;
};

}  // namespace hawk::value
