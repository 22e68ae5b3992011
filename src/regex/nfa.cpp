// Builds the automaton from its end: each node is emitted knowing where it continues, so only
// loops need patching. Each kind of node has a function out of line, to keep the recursion's frames
// small.
#include "regex/nfa.hpp"

namespace hawk::regex {
namespace {

// Counts nodes rather than instructions, as repeating an empty pattern takes time too.
constexpr std::size_t max_expanded_nodes = 1'000'000;

[[noreturn, gnu::noinline]] void fail_too_large() {
  throw SyntaxError("pattern too large with its repetitions written out", 0);
}

unsigned mirrored(unsigned assertion) {
  switch (assertion) {
    case TextBegin: return TextEnd;
    case TextEnd: return TextBegin;
    case WordBegin: return WordEnd;
    case WordEnd: return WordBegin;
    case LineBegin: return LineEnd;
    case LineEnd: return LineBegin;
    default: return assertion;
  }
}

class Emitter {
 public:
  Emitter(const Tree& tree, Direction direction, References references, Nfa& nfa)
      : tree_(tree),
        backward_(direction == Direction::Backward),
        references_(references),
        nfa_(nfa) {}

  [[gnu::noinline]] InstId add(Inst::Op op, std::uint32_t value = 0, InstId next = 0,
                               InstId other = 0) {
    nfa_.insts.push_back({op, value, next, other});
    return static_cast<InstId>(nfa_.insts.size() - 1);
  }

  InstId emit(const Node& node, InstId next) {
    if (++nfa_.part_count > max_expanded_nodes) fail_too_large();
    switch (node.kind) {
      case Node::Kind::Set: return add(Inst::Op::Consume, node.value, next);
      case Node::Kind::Assert:
        return add(Inst::Op::Assert, backward_ ? mirrored(node.value) : node.value, next);
      case Node::Kind::Sequence: return sequence(node, next);
      case Node::Kind::Choice: return choice(node, next);
      case Node::Kind::Repeat: return repeat(node, next);
      case Node::Kind::Reference:
        if (references_ == References::Guessed) return emit(tree_.child(node), next);
        return add(Inst::Op::Reference, node.value, next);
      case Node::Kind::Group: break;
    }
    return backward_ ? emit(tree_.child(node), next) : group(node, next);
  }

 private:
  InstId split(InstId preferred, InstId other) {
    return add(Inst::Op::Split, nfa_.split_count++, preferred, other);
  }

  [[gnu::noinline]] InstId group(const Node& node, InstId next) {
    const InstId body = emit(tree_.child(node), add(Inst::Op::Save, 2 * node.value + 1, next));
    return add(Inst::Op::Save, 2 * node.value, body);
  }

  [[gnu::noinline]] InstId sequence(const Node& node, InstId next) {
    const auto children = tree_.children(node);
    for (std::size_t i = 0; i < children.size(); ++i) {
      next = emit(tree_.nodes[children[backward_ ? i : children.size() - 1 - i]], next);
    }
    return next;
  }

  // Earlier alternatives are preferred, except that an empty one comes last.
  [[gnu::noinline]] InstId choice(const Node& node, InstId next) {
    const auto children = tree_.children(node);
    InstId entry = next;
    bool has_empty = false;
    for (std::size_t i = children.size(); i-- > 0;) {
      const InstId branch = emit(tree_.nodes[children[i]], next);
      if (branch == next) {
        has_empty = true;
      } else {
        entry = entry == next ? branch : split(branch, entry);
      }
    }
    return has_empty ? split(entry, next) : entry;
  }

  // x* becomes (x+)?, so that a group in x can match the empty string once.
  [[gnu::noinline]] InstId repeat(const Node& node, InstId next) {
    const Node& body = tree_.child(node);
    InstId entry = next;
    std::uint32_t copies = node.min;
    if (node.max == unbounded) {
      const InstId loop = split(next, next);
      entry = emit(body, loop);
      nfa_.insts[loop].next = entry;
      if (copies == 0) return split(entry, next);
      --copies;
    } else {
      for (std::uint32_t i = node.min; i < node.max; ++i) entry = split(emit(body, entry), next);
    }
    for (; copies > 0; --copies) entry = emit(body, entry);
    return entry;
  }

  const Tree& tree_;
  bool backward_;
  References references_;
  Nfa& nfa_;
};

}  // namespace

Nfa::Nfa(const Tree& tree, Direction direction, std::pmr::memory_resource* memory,
         References references)
    : insts(memory) {
  insts.reserve(2 * tree.nodes.size());
  Emitter emitter(tree, direction, references, *this);
  start = emitter.emit(tree.root(), emitter.add(Inst::Op::Accept));
}

}  // namespace hawk::regex
