// Writes instructions, and hands out the labels, constants and temporaries that they use.
#pragma once

#include <cstdint>
#include <string_view>

#include "hawk/compiler/bytecode.hpp"
#include "hawk/compiler/lean_stack.hpp"

namespace hawk::compiler {

using Label = std::int32_t;

class Emitter {
 protected:
  // Frees the temporaries that were taken during its life.
  class Temporaries {
   public:
    constexpr explicit Temporaries(Emitter& emitter) : emitter_(emitter), top_(emitter.top_) {}
    Temporaries(const Temporaries&) = delete;
    Temporaries& operator=(const Temporaries&) = delete;
    constexpr ~Temporaries() { emitter_.top_ = top_; }

   private:
    Emitter& emitter_;
    Register top_;
  };

  // Out of line, like constant(), to keep the frames of the recursion narrow.
  [[gnu::noinline]] constexpr void emit(Position position, Instruction instruction) {
    out_.code.push_back(instruction);
    out_.positions.push_back(position);
    ++emitted_;
  }

  // For the last use of a key. If the instruction before joined it, it needs no string of its own.
  constexpr void emit_with_key(Position position, Instruction instruction, Register key) {
    if (is_temporary(key)) {
      Instruction& before = out_.code.back();
      if ((before.op == Op::Subscript || before.op == Op::ConcatList) && before.a == key) {
        before.mode = 1;
      }
    }
    emit(position, instruction);
  }

  [[gnu::noinline, gnu::cold]] constexpr void fail(Position position, std::string_view message) {
    if (!out_.error.failed()) out_.error = {position, join(message), {}};
  }

  constexpr Label new_label() {
    labels_.push(missing);
    return static_cast<Label>(labels_.size() - 1);
  }
  constexpr void bind(Label label) { labels_[label] = emitted_; }
  constexpr Label label_here() {
    const Label label = new_label();
    bind(label);
    return label;
  }
  // A jump's target is always its first operand.
  constexpr void resolve_labels() {
    Instruction* code = out_.code.data();
    for (std::int32_t index = 0; index < emitted_; ++index) {
      if (info(code[index].op).operands[0] == Operand::Jump) code[index].a = labels_[code[index].a];
    }
  }

  [[gnu::noinline]] constexpr Register constant(ConstantKind kind, std::int64_t value,
                                                Position position = {}) {
    char key[9] = {static_cast<char>(kind)};
    std::size_t size = 1;
    for (auto bits = static_cast<std::uint64_t>(value); bits != 0; bits >>= 8) {
      key[size++] = static_cast<char>(bits);
    }
    const TextId index = constant_keys_.intern({key, size});
    if (index == out_.constants.size()) out_.constants.push_back({kind, value, position});
    return -1 - static_cast<Register>(index);
  }
  constexpr Register nil() { return constant(ConstantKind::Nil, 0); }
  constexpr Register integer(std::int64_t value) { return constant(ConstantKind::Integer, value); }

  // Moves what has waited since `mark` into a register list.
  constexpr std::int32_t add_list(std::uint32_t mark) {
    const auto first = static_cast<std::int32_t>(out_.lists.size());
    for (std::uint32_t index = mark; index < waiting_.size(); ++index) {
      out_.lists.push_back(waiting_[index]);
    }
    waiting_.truncate(mark);
    return first;
  }

  constexpr Register temporary() {
    if (window_end_ <= top_) window_end_ = top_ + 1;
    return top_++;
  }
  [[nodiscard]] constexpr bool is_temporary(Register item) const {
    return item >= first_temporary_;
  }

  Bytecode out_;
  Register window_ = 0;
  Register first_temporary_ = 0;
  Register top_ = 0;  // the first free temporary
  Register window_end_ = 0;
  LeanStack<Register> waiting_;  // the items of unfinished lists, the innermost last

 private:
  std::int32_t emitted_ = 0;
  LeanStack<std::int32_t> labels_;
  Interner constant_keys_;
};

}  // namespace hawk::compiler
