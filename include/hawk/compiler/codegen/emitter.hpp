// Writes instructions, and hands out the labels, constants and temporaries that they use.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "hawk/compiler/bytecode.hpp"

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

  constexpr void emit(Position position, Instruction instruction) {
    out_.code.push_back(instruction);
    out_.positions.push_back(position);
  }

  constexpr void fail(Position position, std::string_view message) {
    if (!out_.error.failed()) out_.error = {position, join(message), {}};
  }

  constexpr Label new_label() {
    labels_.push_back(missing);
    return static_cast<Label>(labels_.size() - 1);
  }
  constexpr void bind(Label label) { labels_[label] = static_cast<std::int32_t>(out_.code.size()); }
  constexpr Label label_here() {
    const Label label = new_label();
    bind(label);
    return label;
  }
  // A jump's target is always its first operand.
  constexpr void resolve_labels() {
    for (Instruction& instruction : out_.code) {
      if (info(instruction.op).operands[0] == Operand::Jump) instruction.a = labels_[instruction.a];
    }
  }

  constexpr Register constant(ConstantKind kind, std::int64_t value, Position position = {}) {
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

  constexpr std::int32_t add_list(std::span<const Register> registers) {
    const auto first = static_cast<std::int32_t>(out_.lists.size());
    for (const Register item : registers) out_.lists.push_back(item);
    return first;
  }

  constexpr Register temporary() {
    window_end_ = std::max(window_end_, top_ + 1);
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

 private:
  std::vector<std::int32_t> labels_;
  Interner constant_keys_;
};

}  // namespace hawk::compiler
