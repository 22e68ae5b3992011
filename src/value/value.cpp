#include "value/value.hpp"

#include <utility>

#include "support/buffer.hpp"
#include "text/utf8.hpp"
#include "value/map.hpp"

namespace hawk::value {
namespace {

// Counted text. Each Value that shares the block sees a part of it, and bytes that are seen never
// change; so one that ends where the `used` bytes do, or that is alone, may append in place.
struct TextBlock {
  std::size_t used;
  Object object;

  static TextBlock& of(Object& object) {
    return *reinterpret_cast<TextBlock*>(reinterpret_cast<char*>(&object) -
                                         offsetof(TextBlock, object));
  }

  static TextBlock& make(Heap& heap, std::size_t used, std::size_t capacity) {
    std::size_t size = sizeof(TextBlock) + capacity;
    if (size > Heap::largest_pooled) size += Heap::granule;
    const std::size_t granules = (size + Heap::granule - 1) / Heap::granule;
    if (granules > UINT32_MAX) throw std::bad_alloc();
    return *new (heap.take(granules * Heap::granule))
        TextBlock{used, {&heap, 1, static_cast<std::uint32_t>(granules)}};
  }

  char* bytes() { return reinterpret_cast<char*>(this + 1); }
  std::size_t offset_of(const char* at) { return at - bytes(); }
  [[nodiscard]] std::size_t size() const { return object.extra * Heap::granule; }
  [[nodiscard]] std::size_t capacity() const {
    return size() - sizeof(TextBlock) - (size() > Heap::largest_pooled ? Heap::granule : 0);
  }
};

[[gnu::noinline]] void copy_in_steps(const Heap& heap, char* to, std::string_view text) {
  for (std::size_t done = 0; done < text.size(); done += Buffer::step) {
    if (heap.halt_requested()) throw Interrupted();
    text.copy(to + done, Buffer::step, done);
  }
}

// A Value must own the block by now, in case this is interrupted.
void copy_text(const Heap& heap, char* to, std::string_view text) {
  if (text.size() <= Buffer::step) [[likely]] {
    copy_bytes(to, text.data(), text.size());
  } else {
    copy_in_steps(heap, to, text);
  }
}

}  // namespace

Value Value::undecided(Heap& heap) {
  Value map = Map::make(heap);
  map.container().decided_ = false;
  map.head_ = tag_of(Kind::Undecided, counted_flag);
  return map;
}

Value Value::settled() const {
  return container().decided_ ? sharing(container()) : Value(head_ & used_mark, 0);
}

Value Value::inlined(std::string_view text, Kind kind) {
  std::array<char, 16> padded{};
  copy_bytes(padded.data(), text.data(), std::min(text.size(), inline_capacity));
  return inlined_padded({padded.data(), text.size()}, kind);
}

Value Value::copy_of(Heap& heap, std::string_view text, Kind kind) {
  return text.size() <= inline_capacity ? inlined(text, kind) : counted(heap, text, kind, 0);
}

Value Value::counted(Heap& heap, std::string_view text, Kind kind, unsigned flags) {
  TextBlock& block = TextBlock::make(heap, text.size(), text.size());
  Value result = view({block.bytes(), text.size()}, kind, flags | counted_flag);
  copy_text(heap, block.bytes(), text);
  return result;
}

Value Value::long_part(Heap& heap, std::string_view piece, Kind kind) const {
  const unsigned ascii = tag() & ascii_flag;
  if (is_counted()) {
    TextBlock& block = TextBlock::of(object());
    const std::size_t inset = block.offset_of(piece.data()) / 8;
    if (piece.size() >= block.capacity() / 2 && inset <= largest_inset) {
      ++block.object.references;
      return {piece.size() << size_shift | inset << 8 | tag_of(kind, ascii | counted_flag),
              address(piece.data())};
    }
  }
  return counted(heap, piece, kind, ascii);
}

Value Value::appended(Heap& heap, const Value& left, std::string_view more, Kind kind,
                      bool growing) {
  const std::string_view start = left.text();
  const std::size_t size = start.size() + more.size();
  TextBlock* block = left.is_counted() ? &TextBlock::of(left.object()) : nullptr;
  const bool at_end =
      block != nullptr && block->used == block->offset_of(start.data()) + start.size();
  const bool ascii = left.known_ascii() && more.size() <= Buffer::step && text::is_ascii(more);
  const unsigned flags = counted_flag | (ascii ? ascii_flag : 0);
  if (at_end && block->used + more.size() <= block->capacity()) {
    ++block->object.references;
    Value result(size << size_shift | (left.head_ & largest_inset << 8) | tag_of(kind, flags),
                 left.body_);
    copy_text(heap, block->bytes() + std::exchange(block->used, block->used + more.size()), more);
    return result;
  }
  // Spare room goes only to text that is known or seen to grow.
  block = &TextBlock::make(heap, size,
                           at_end || growing ? size + start.size() / 2 + 4 * Heap::granule : size);
  Value result = view({block->bytes(), size}, kind, flags);
  copy_text(heap, block->bytes(), start);
  copy_text(heap, block->bytes() + start.size(), more);
  return result;
}

bool Value::append_in_place(const Value& more) {
  if ((tag() & ~ascii_flag) != tag_of(Kind::String, counted_flag)) return false;
  TextBlock& block = TextBlock::of(object());
  const std::size_t end = block.offset_of(pointer<const char>(body_)) + (head_ >> size_shift);
  if (block.used != end && block.object.references != 1) return false;
  // A copy of a fixed size writes beyond the text, and a large block ends in a spare granule.
  if (!more.is_inlined() || sizeof(TextBlock) + end + 2 * Heap::granule > block.size()) {
    return append_exactly(more, end);
  }
  const Value piece = plain(more.head_ & ~std::uint64_t{counted_flag}, more.body_);
  head_ = (piece.known_ascii() ? head_ : head_ & ~std::uint64_t{ascii_flag}) +
          (piece.size() << size_shift);
  block.used = end + piece.size();
  piece.write_inlined(block.bytes() + end);
  return true;
}

[[gnu::noinline]] bool Value::append_exactly(const Value& more, std::size_t end) {
  TextBlock& block = TextBlock::of(object());
  const std::string_view added = more.text();
  if (end + added.size() > block.capacity()) return false;
  if (!more.known_ascii()) head_ &= ~std::uint64_t{ascii_flag};
  copy_bytes(block.bytes() + end, added.data(), added.size());
  block.used = end + added.size();
  head_ += added.size() << size_shift;
  return true;
}

void Value::replace_counted(std::uint64_t head, std::uint64_t body) noexcept {
  // The old value goes last: freeing it may free the container that holds this one.
  const std::uint64_t old_head = std::exchange(head_, head);
  release(old_head, std::exchange(body_, body));
}

void Value::destroy(std::uint64_t head, Object& object) noexcept {
  if ((head & 8) != 0) {
    TextBlock& block = TextBlock::of(object);
    object.heap->give(&block, block.size());
  } else {
    object.heap->collector().dispose(static_cast<Container&>(object));
  }
}

}  // namespace hawk::value
