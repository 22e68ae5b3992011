// Code for operators and conditions, and the choice of code for any expression.
#pragma once

#include <cstdint>
#include <utility>

#include "hawk/compiler/codegen/calls.hpp"

namespace hawk::compiler {

constexpr bool is_arithmetic(Operator op) {
  return op >= Operator::Add && op <= Operator::ShiftRight;
}

constexpr bool is_comparison(Operator op) {
  return op >= Operator::Less && op <= Operator::NotEqual;
}

constexpr bool is_match(Operator op) { return op == Operator::Match || op == Operator::NotMatch; }

class ExpressionGenerator : protected CallGenerator {
 protected:
  using CallGenerator::CallGenerator;
  ~ExpressionGenerator() = default;

  // For its effects only.
  constexpr void evaluate(NodeId id) {
    const Temporaries scope(*this);
    const NodeKind kind = at(id).kind;
    if (kind == NodeKind::Assign || kind == NodeKind::Step || kind == NodeKind::Print ||
        kind == NodeKind::Printf) {
      compute(id, discard);
    } else {
      operand(id);
    }
  }

  // The commonest kinds come first, because at compile time each case that is passed is a step.
  constexpr void compute(NodeId id, Register target) final {
    const Temporaries scope(*this);
    const Node& node = at(id);
    switch (node.kind) {
      case NodeKind::Binary: return binary_chain(id, target);
      case NodeKind::Assign:
        return node.op == Operator::None ? assign(node, target) : update(node, target);
      case NodeKind::Element:
      case NodeKind::In: return element(node, target);
      case NodeKind::Global:
      case NodeKind::Local:
        return is_plain_variable(id) ? move(node.position, target, used_variable(id))
                                     : emit(node.position, {Op::FieldCount, 0, target});
      case NodeKind::CallNative:
        return analysis_.intrinsic(id) > Intrinsic::Pure ? intrinsic(id, target) : call(id, target);
      case NodeKind::CallFunction:
      case NodeKind::CallValue: return call(id, target);
      case NodeKind::Step: return step(node, target);
      case NodeKind::Concat: return concatenation(node, target);
      case NodeKind::Print:
      case NodeKind::Printf: return print(node, target);
      case NodeKind::Conditional: return conditional(id, target);
      case NodeKind::Unary: return unary(node, target);
      case NodeKind::And:
      case NodeKind::Or: return truth(id, target);
      default: return compute_rare(id, target);
    }
  }

  // Jumps to `label` if the truth of the expression is `wanted`.
  constexpr void branch(NodeId id, bool wanted, Label label) {
    const Temporaries scope(*this);
    const Node& node = at(id);
    if (node.kind == NodeKind::Integer) {
      if ((node.value != 0) == wanted) emit(node.position, {Op::Jump, 0, label});
    } else if (node.kind == NodeKind::Unary && node.op == Operator::Not) {
      branch(node.a, !wanted, label);
    } else if (node.kind == NodeKind::And || node.kind == NodeKind::Or) {
      branch_on_chain(id, wanted, label);
    } else if (node.kind == NodeKind::Binary && is_comparison(node.op)) {
      Instruction code{Op::Jump, 0, label, operand(node.a, effects(node.b)), operand(node.b)};
      if (node.op == Operator::Greater || node.op == Operator::GreaterEqual) {
        std::swap(code.b, code.c);
      }
      if (node.op == Operator::Less || node.op == Operator::Greater) {
        code.op = wanted ? Op::JumpIfLess : Op::JumpUnlessLess;
      } else if (node.op == Operator::LessEqual || node.op == Operator::GreaterEqual) {
        code.op = wanted ? Op::JumpIfLessEqual : Op::JumpUnlessLessEqual;
      } else {
        code.op = wanted == (node.op == Operator::Equal) ? Op::JumpIfEqual : Op::JumpUnlessEqual;
      }
      emit(node.position, code);
    } else {
      emit(node.position, {wanted ? Op::JumpIf : Op::JumpUnless, 0, label, operand(id)});
    }
  }

  LeanStack<NodeId> chain_;  // the links of the chains that are being walked, the innermost last

 private:
  [[gnu::noinline]] constexpr void compute_rare(NodeId id, Register target) {
    const Node& node = at(id);
    const Position position = node.position;
    switch (node.kind) {
      case NodeKind::Regex: return emit(position, {Op::TestRecord, 0, target, regex_operand(id)});
      case NodeKind::NativeConstant:
        return emit(position, {Op::NativeConstant, 0, target, native_site(node, missing)});
      case NodeKind::ArgumentCount: return emit(position, {Op::ArgumentCount, 0, target, routine_});
      case NodeKind::ArgumentList: return emit(position, {Op::ArgumentList, 0, target, routine_});
      case NodeKind::Group: {
        const NodeId* item = items_of(node);
        for (const NodeId* last = item + node.list.count - 1; item != last; ++item) evaluate(*item);
        return compute(*item, target);
      }
      case NodeKind::ArrayLiteral:
      case NodeKind::MapLiteral: return container_literal(node, target);
      case NodeKind::Reference: return reference(node, target);
      case NodeKind::EnsureMap: {
        const Register map = container(node.a);
        emit(position, {Op::EnsureMap, 0, map});
        return move(position, target, map);
      }
      case NodeKind::Getline: return getline(node, target);
      default: return move(position, target, operand(id));  // a literal or a field
    }
  }

  constexpr void unary(const Node& node, Register target) {
    if (Register folded = 0; literal(node, folded)) {
      move(node.position, target, folded);
    } else if (node.op == Operator::Not) {
      emit(node.position, {Op::Not, 0, target, operand(node.a)});
    } else if (node.op == Operator::Column) {
      move(node.position, target, column_number(node));
    } else if (node.op == Operator::BitNot) {
      emit(node.position, {Op::Arithmetic, static_cast<std::uint16_t>(Operator::BitXor), target,
                           number_operand(node.a), integer(-1)});
    } else {
      const Op op = node.op == Operator::Negate ? Op::Negate : Op::ToNumber;
      emit(node.position, {op, 0, target, number_operand(node.a)});
    }
  }

  constexpr void binary_chain(NodeId id, Register target) {
    const std::uint32_t mark = chain_.size();
    for (NodeId link = id; at(link).kind == NodeKind::Binary; link = at(link).a) chain_.push(link);

    const Node& first = at(chain_[chain_.size() - 1]);
    const Register partial = &first == &at(id) || is_temporary(target) ? target : temporary();
    Register left = is_arithmetic(first.op) ? number_operand(first.a, effects(first.b))
                                            : operand(first.a, effects(first.b));
    for (; chain_.size() > mark; left = partial) {
      const Temporaries scope(*this);
      const Node& node = at(chain_.pop());
      const Register right = is_arithmetic(node.op) ? number_operand(node.b)
                             : is_match(node.op)    ? regex_operand(node.b)
                                                    : operand(node.b);
      binary(node, chain_.size() == mark ? target : partial, left, right);
    }
  }

  constexpr void concatenation(const Node& node, Register target) {
    const NodeId* items = items_of(node);
    if (node.list.count == 2) {
      emit(node.position,
           {Op::Concat, 0, target, operand(items[0], effects(items[1])), operand(items[1])});
    } else {
      emit(node.position, {Op::ConcatList, 0, target, operand_list(node),
                           static_cast<std::int32_t>(node.list.count)});
    }
  }

  constexpr void conditional(NodeId id, Register target) {
    const Label end = new_label();
    for (; at(id).kind == NodeKind::Conditional; id = at(id).c) {
      const Label otherwise = new_label();
      branch(at(id).a, false, otherwise);
      compute(at(id).b, target);
      emit(at(id).position, {Op::Jump, 0, end});
      bind(otherwise);
    }
    compute(id, target);
    bind(end);
  }

  constexpr void truth(NodeId id, Register target) {
    const Position position = at(id).position;
    const Label otherwise = new_label();
    const Label end = new_label();
    branch(id, false, otherwise);
    move(position, target, integer(1));
    emit(position, {Op::Jump, 0, end});
    bind(otherwise);
    move(position, target, integer(0));
    bind(end);
  }

  constexpr void branch_on_chain(NodeId id, bool wanted, Label label) {
    const NodeKind kind = at(id).kind;
    const std::uint32_t mark = chain_.size();
    for (; at(id).kind == kind; id = at(id).a) chain_.push(at(id).b);

    const bool decisive = kind == NodeKind::Or;  // the truth of a term that ends the chain
    const Label decided = decisive == wanted ? label : new_label();
    for (; chain_.size() > mark; id = chain_.pop()) branch(id, decisive, decided);
    branch(id, wanted, label);
    if (decisive != wanted) bind(decided);
  }

  constexpr void container_literal(const Node& node, Register target) {
    const NodeId* items = items_of(node);
    const Register result = temporary();
    const bool is_map = node.kind == NodeKind::MapLiteral;
    if (is_map) move(node.position, result, nil());
    emit(node.position, {is_map ? Op::EnsureMap : Op::NewArray, 0, result});
    for (std::size_t index = 0; index < node.list.count; ++index) {
      const Temporaries scope(*this);
      Register key = 0;
      if (is_map) {
        key = operand(items[index], effects(items[index + 1]));
        ++index;
      } else {
        key = integer(static_cast<std::int64_t>(index) + 1);
      }
      emit(at(items[index]).position, {Op::SetElement, 0, result, key, operand(items[index])});
    }
    move(node.position, target, result);
  }
};

}  // namespace hawk::compiler
