// Trees and bytecode in arrays of fixed size, the only form in which they outlive a constant
// evaluation.
//
// A table that is too small keeps nothing but counts what it was given. So a guess at the sizes
// costs nothing if it is right, and tells the right sizes if it is wrong.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "hawk/compiler/ast.hpp"
#include "hawk/compiler/image.hpp"
#include "hawk/compiler/lean_stack.hpp"

namespace hawk::compiler::frozen {

template <typename Item, std::size_t Capacity>
struct Table {
  constexpr void add(const Item* from, std::size_t count) {
    if (size + count <= Capacity) copy_items(from, count, items + size);
    size += count;
  }
  constexpr void add(std::span<const Item> more) { add(more.data(), more.size()); }

  [[nodiscard]] constexpr std::span<const Item> view() const { return {items, size}; }
  [[nodiscard]] constexpr std::vector<Item> thaw(std::size_t first, std::size_t count) const {
    return std::vector<Item>(items + first, items + first + count);
  }
  [[nodiscard]] constexpr std::vector<Item> thaw() const { return thaw(0, size); }

  std::size_t size = 0;
  Item items[Capacity + 1]{};
};

struct TextSizes {
  std::size_t count;
  std::size_t bytes;
};

template <TextSizes Capacity>
struct Texts {
  constexpr void add(const Interner& texts) {
    for (TextId id = 0; id < texts.size(); ++id) {
      const std::string_view text = texts[id];
      const auto size = static_cast<std::uint32_t>(text.size());
      bytes.add(text.data(), size);
      sizes.add(&size, 1);
    }
  }
  [[nodiscard]] constexpr PackedTexts view() const { return {bytes.view(), sizes.view()}; }
  [[nodiscard]] constexpr TextSizes needed() const { return {sizes.size, bytes.size}; }
  [[nodiscard]] constexpr bool fits() const {
    return sizes.size <= Capacity.count && bytes.size <= Capacity.bytes;
  }

  Table<char, Capacity.bytes> bytes;
  Table<std::uint32_t, Capacity.count> sizes;
};

struct TreeSizes {
  std::size_t nodes;
  std::size_t lists;      // with the initialisers
  std::size_t variables;  // global and local
  std::size_t functions;
  std::size_t rules;
  TextSizes texts;
};

template <TreeSizes Capacity>
class FrozenTree {
 public:
  constexpr FrozenTree() = default;
  constexpr explicit FrozenTree(const Tree& tree)
      : global_count_(tree.globals.size()),
        list_count_(tree.lists.size()),
        dialect_(tree.dialect),
        traits_(tree.traits),
        entry_(tree.entry),
        entry_position_(tree.entry_position),
        stack_limit_(tree.stack_limit),
        extensions_(tree.extensions) {
    nodes_.add(tree.nodes);
    lists_.add(tree.lists);
    lists_.add(tree.initialisers);
    variables_.add(tree.globals);
    texts_.add(tree.texts);
    for (const Function& each : tree.functions) {
      const FlatFunction flat{each.name,     each.position,    each.parameter_count,
                              each.variadic, add(each.locals), each.body};
      functions_.add(&flat, 1);
    }
    for (const Rule& each : tree.rules) {
      const FlatRule flat{each.kind,      each.position, each.pattern,
                          each.range_end, each.action,   add(each.locals)};
      rules_.add(&flat, 1);
    }
  }

  [[nodiscard]] constexpr TreeSizes needed() const {
    return {nodes_.size,     lists_.size, variables_.size,
            functions_.size, rules_.size, texts_.needed()};
  }
  [[nodiscard]] constexpr bool fits() const {
    return nodes_.size <= Capacity.nodes && lists_.size <= Capacity.lists &&
           variables_.size <= Capacity.variables && functions_.size <= Capacity.functions &&
           rules_.size <= Capacity.rules && texts_.fits();
  }

  // Without its files.
  [[nodiscard]] constexpr Tree thaw() const {
    Tree tree;
    tree.texts = texts_.view().unpack();
    tree.nodes = nodes_.thaw();
    tree.lists = lists_.thaw(0, list_count_);
    tree.initialisers = lists_.thaw(list_count_, lists_.size - list_count_);
    tree.globals = variables_.thaw(0, global_count_);
    tree.functions.reserve(functions_.size);
    for (const FlatFunction& each : functions_.view()) {
      tree.functions.push_back({each.name, each.position, each.parameter_count, each.variadic,
                                variables_.thaw(each.locals.first, each.locals.count), each.body});
    }
    tree.rules.reserve(rules_.size);
    for (const FlatRule& each : rules_.view()) {
      tree.rules.push_back({each.kind, each.position, each.pattern, each.range_end, each.action,
                            variables_.thaw(each.locals.first, each.locals.count)});
    }
    tree.dialect = dialect_;
    tree.traits = traits_;
    tree.entry = entry_;
    tree.entry_position = entry_position_;
    tree.stack_limit = stack_limit_;
    tree.extensions = extensions_;
    return tree;
  }

 private:
  struct Locals {
    std::size_t first;
    std::size_t count;
  };
  struct FlatFunction {
    TextId name;
    Position position;
    std::uint32_t parameter_count;
    bool variadic;
    Locals locals;
    NodeId body;
  };
  struct FlatRule {
    RuleKind kind;
    Position position;
    NodeId pattern;
    NodeId range_end;
    NodeId action;
    Locals locals;
  };

  constexpr Locals add(const std::vector<Variable>& locals) {
    variables_.add(locals);
    return {variables_.size - locals.size(), locals.size()};
  }

  Table<Node, Capacity.nodes> nodes_;
  Table<NodeId, Capacity.lists> lists_;
  Table<Variable, Capacity.variables> variables_;
  Table<FlatFunction, Capacity.functions> functions_;
  Table<FlatRule, Capacity.rules> rules_;
  Texts<Capacity.texts> texts_;
  std::size_t global_count_ = 0;
  std::size_t list_count_ = 0;
  Dialect dialect_ = Dialect::Hawk;
  Traits traits_;
  TextId entry_ = Interner::absent;
  Position entry_position_;
  std::uint32_t stack_limit_ = 0;
  ExtensionSet extensions_;
};

struct CodeSizes {
  std::size_t code;
  std::size_t lists;
  std::size_t constants;
  std::size_t routines;
  std::size_t natives;
  std::size_t globals;
  TextSizes texts;
};

template <CodeSizes Capacity>
class FrozenCode {
 public:
  constexpr FrozenCode() = default;
  constexpr explicit FrozenCode(const Bytecode& bytecode) {
    add_tables(bytecode);
    texts_.add(bytecode.texts);
  }
  constexpr explicit FrozenCode(const Image& image) {
    add_tables(image);
    texts_.bytes.add(image.texts.bytes);
    texts_.sizes.add(image.texts.sizes);
  }

  [[nodiscard]] constexpr CodeSizes needed() const {
    return {code_.size,    lists_.size,   constants_.size, routines_.size,
            natives_.size, globals_.size, texts_.needed()};
  }
  [[nodiscard]] constexpr bool fits() const {
    return code_.size <= Capacity.code && lists_.size <= Capacity.lists &&
           constants_.size <= Capacity.constants && routines_.size <= Capacity.routines &&
           natives_.size <= Capacity.natives && globals_.size <= Capacity.globals && texts_.fits();
  }

  [[nodiscard]] constexpr Image image(std::string_view source) const {
    return {image_format,      source,           code_.view(),    positions_.view(), lists_.view(),
            constants_.view(), routines_.view(), natives_.view(), globals_.view(),   texts_.view(),
            summary_};
  }

 private:
  template <typename Tables>
  constexpr void add_tables(const Tables& from) {
    code_.add(from.code);
    positions_.add(from.positions);
    lists_.add(from.lists);
    constants_.add(from.constants);
    routines_.add(from.routines);
    natives_.add(from.natives);
    globals_.add(from.globals);
    summary_ = from.summary;
  }

  Table<Instruction, Capacity.code> code_;
  Table<Position, Capacity.code> positions_;
  Table<Register, Capacity.lists> lists_;
  Table<Constant, Capacity.constants> constants_;
  Table<Routine, Capacity.routines> routines_;
  Table<NativeSite, Capacity.natives> natives_;
  Table<TextId, Capacity.globals> globals_;
  Texts<Capacity.texts> texts_;
  Summary summary_;
};

}  // namespace hawk::compiler::frozen
