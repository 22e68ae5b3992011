#include "regex/compiled.hpp"

#include <algorithm>
#include <utility>

namespace hawk::regex {
namespace {

// Whether every match of `node` passes one of `assertions`.
bool always_asserts(const Tree& tree, const Node& node, unsigned assertions) {
  const auto child_does = [&](NodeId id) {
    return always_asserts(tree, tree.nodes[id], assertions);
  };
  if ((tree.assertions & assertions) == 0) return false;
  if (node.kind == Node::Kind::Assert) return (node.value & assertions) != 0;
  if (node.kind == Node::Kind::Choice) return std::ranges::all_of(tree.children(node), child_does);
  if (node.kind == Node::Kind::Repeat && node.min == 0) return false;
  return std::ranges::any_of(tree.children(node), child_does);
}

const Node& without_groups(const Tree& tree, const Node& node) {
  return node.kind == Node::Kind::Group ? without_groups(tree, tree.child(node)) : node;
}

bool is_broad_loop(const Tree& tree, const Node& node) {
  if (node.kind != Node::Kind::Repeat || node.max != unbounded) return false;
  const Node& body = without_groups(tree, tree.child(node));
  return body.kind == Node::Kind::Set && frequency(~tree.sets[body.value].bytes()) < 0.005F;
}

std::optional<LoneSet> find_lone_set(const Tree& tree) {
  const Node& root = without_groups(tree, tree.root());
  const bool repeated = root.kind == Node::Kind::Repeat && root.min <= 1 && root.max == unbounded;
  const Node& body = repeated ? without_groups(tree, tree.child(root)) : root;
  if (body.kind != Node::Kind::Set) return std::nullopt;
  const CharSet& set = tree.sets[body.value];
  if (set.sole_wide_member()) return std::nullopt;
  // Within a run it does not matter where one wide character ends and the next begins.
  const bool bytes_suffice =
      set.wide() == CharSet::Wide::None || (repeated && set.wide() == CharSet::Wide::All);
  return LoneSet{ByteTable(set.bytes()), repeated, repeated && root.min == 0, !bytes_suffice};
}

constexpr ByteSet ascii_word_bytes = [] {
  ByteSet bytes = ByteSet::of('_');
  for (char32_t code = 0; code < 0x80; ++code) {
    if (text::is_in_ascii_class(code, text::CharClass::Alnum)) bytes.add(code);
  }
  return bytes;
}();

}  // namespace

Compiled::Compiled(std::string_view source, Options options, std::pmr::memory_resource* resource)
    : memory(resource),
      utf8(options.utf8),
      ignore_case(options.ignore_case),
      line_end(static_cast<std::uint8_t>(options.line_end)),
      tree(parse(source, options, memory)),
      forward(tree, Direction::Forward, memory),
      backward(tree, Direction::Backward, memory),
      always_at_begin(always_asserts(tree, tree.root(), TextBegin)),
      always_at_end(always_asserts(tree, tree.root(), TextEnd)),
      always_at_an_edge(always_asserts(tree, tree.root(), TextBegin | TextEnd)),
      has_broad_loop(std::ranges::any_of(
          tree.nodes, [&](const Node& node) { return is_broad_loop(tree, node); })),
      wide_alike(!sees_words() &&
                 std::ranges::count(tree.sets, CharSet::Wide::Some, &CharSet::wide) == 0),
      filter(tree, parts_of(tree, memory), memory),
      chain(find_chain(tree, memory)),
      lone_set(find_lone_set(tree)) {
  if (tree.referenced_groups != 0) {
    with_references.emplace(tree, Direction::Forward, memory, References::Kept);
  }
  ByteSet column_starts = ByteSet::of(0);
  if (sees_lines()) column_starts |= ByteSet::of(line_end).edges();
  if (sees_words()) column_starts |= ascii_word_bytes.edges();
  for (const CharSet& set : tree.sets) column_starts |= set.narrow().edges();
  for (unsigned byte = 0; byte < (utf8 ? 0x80 : 0x100); ++byte) {
    narrow_columns_end += column_starts.contains(byte) ? 1 : 0;
    column_of_byte[byte] = static_cast<std::uint16_t>(narrow_columns_end - 1);
  }
}

Pattern::Pattern(std::string_view source, Options options, std::pmr::memory_resource* memory)
    : compiled_(std::pmr::polymorphic_allocator<>(memory).new_object<Compiled>(source, options,
                                                                               memory)) {}

Pattern::Pattern(Pattern&& other) noexcept : compiled_(std::exchange(other.compiled_, nullptr)) {}

Pattern& Pattern::operator=(Pattern&& other) noexcept {
  std::swap(compiled_, other.compiled_);
  return *this;
}

Pattern::~Pattern() {
  if (compiled_ == nullptr) return;
  std::pmr::polymorphic_allocator<>(compiled_->memory).delete_object(compiled_);
}

std::size_t Pattern::group_count() const { return compiled_->tree.group_count; }

void Budget::charge(const Pattern& pattern, std::string_view source) {
  parts_left_ += parts_per_byte * source.size();
  const std::size_t parts = pattern.compiled().forward.part_count;
  if (parts > parts_left_) throw SyntaxError("the patterns together are too large", 0);
  parts_left_ -= parts;
}

}  // namespace hawk::regex
