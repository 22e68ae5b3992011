// Gets the value of an expression into a register that an instruction can name.
//
// Operands are used where they are: a variable is not copied and a field is not materialised.
// That is safe only until something changes them, so operand() is told the effects of what is
// evaluated between it and its use, and takes a copy if they could.
#pragma once

#include <cstdint>

#include "hawk/compiler/ast.hpp"
#include "hawk/compiler/codegen/analysis.hpp"
#include "hawk/compiler/codegen/emitter.hpp"
#include "hawk/compiler/special_variables.hpp"

namespace hawk::compiler {

constexpr std::uint16_t mode_if(bool condition) { return condition ? 1 : 0; }

constexpr ConstantKind constant_kind(NodeKind literal) {
  switch (literal) {
    case NodeKind::Integer: return ConstantKind::Integer;
    case NodeKind::String: return ConstantKind::String;
    case NodeKind::Float: return ConstantKind::Float;
    case NodeKind::Bool: return ConstantKind::Bool;
    case NodeKind::Bytes: return ConstantKind::Bytes;
    case NodeKind::Char: return ConstantKind::Char;
    case NodeKind::ByteChar: return ConstantKind::ByteChar;
    case NodeKind::TypedRegex: return ConstantKind::Regex;
    case NodeKind::FunctionValue: return ConstantKind::Function;
    default: return ConstantKind::Nil;
  }
}

class OperandGenerator : protected Emitter {
 protected:
  // Where a result goes when nobody wants it.
  static constexpr Register discard = INT32_MIN;

  constexpr explicit OperandGenerator(Tree& tree)
      : tree_(tree), nodes_(tree.nodes.data()), lists_(tree.lists.data()), analysis_(tree) {}
  ~OperandGenerator() = default;

  // Leaves an owned value in `target`. A variable is written last, so the expression may read it.
  // Expressions nest, so this is the one call from a layer to one above it.
  constexpr virtual void compute(NodeId id, Register target) = 0;

  [[nodiscard]] constexpr const Node& at(NodeId id) const { return nodes_[id]; }
  [[nodiscard]] constexpr const NodeId* items_of(const Node& node) const {
    return lists_ + node.list.first;
  }
  [[nodiscard]] constexpr Effects effects(NodeId id) const { return analysis_.effects(id); }

  // Whether reading it is reading a register.
  [[nodiscard]] constexpr bool is_plain_variable(NodeId id) const {
    const Node& node = at(id);
    return node.kind == NodeKind::Local ||
           (node.kind == NodeKind::Global && node.value != index_of(Special::NF));
  }

  [[nodiscard]] constexpr Register variable(const Node& node) const {
    return static_cast<Register>(node.value) + (node.kind == NodeKind::Local ? window_ : 0);
  }

  // The register of a variable whose value is read. Only one that typeof may be asked about pays.
  constexpr Register used_variable(NodeId id) {
    const Register holder = variable(at(id));
    if (analysis_.is_inspected(id, routine_)) emit(at(id).position, {Op::MarkUsed, 0, holder});
    return holder;
  }

  constexpr bool literal(const Node& node, Register& result) {
    if (node.kind <= NodeKind::ByteChar || node.kind == NodeKind::FunctionValue ||
        node.kind == NodeKind::TypedRegex) {
      result = constant(constant_kind(node.kind), node.value, node.position);
      return true;
    }
    if (node.op != Operator::Negate || at(node.a).kind != NodeKind::Integer ||
        at(node.a).value == INT64_MIN) {
      return false;
    }
    result = integer(-at(node.a).value);
    return true;
  }

  // A register that holds the value until code with the effects `later` has run.
  constexpr Register operand(NodeId id, Effects later = 0) {
    const Node& node = at(id);
    Register result = 0;
    if (literal(node, result)) return result;
    if ((later & (node.kind == NodeKind::Local ? changes_locals : changes_globals)) != 0) {
      return copied(id);
    }
    if (is_plain_variable(id)) return used_variable(id);
    if (node.kind == NodeKind::Field) {
      result = temporary();
      field(node, result);
    } else if (node.kind == NodeKind::CallNative &&
               analysis_.intrinsic(id) == Intrinsic::Substring) {
      result = temporary();
      substring(node, result, true);
    } else {
      result = copied(id);
    }
    return result;
  }

  // The same, where only its value as a number matters.
  constexpr Register number_operand(NodeId id, Effects later = 0) {
    const Node& node = at(id);
    if (node.kind != NodeKind::Field) {
      return node.op == Operator::Column && later == 0 ? column_number(node) : operand(id, later);
    }
    const Node& number = at(node.a);
    if (number.op == Operator::Column) {
      const Register cell = temporary();
      emit(node.position, {Op::FieldNumber, 0, cell, column_number(number)});
      return cell;
    }
    if (number.kind != NodeKind::Integer || number.value < 1 || number.value > INT32_MAX) {
      return operand(id, later);
    }
    const Register result = temporary();
    emit(node.position, {Op::FieldNumberAt, 0, result, static_cast<std::int32_t>(number.value)});
    return result;
  }

  // The same, where a regex literal stands for itself and not for a match against $0.
  constexpr Register regex_operand(NodeId id, Effects later = 0) {
    const Node& node = at(id);
    if (node.kind != NodeKind::Regex) return operand(id, later);
    return constant(ConstantKind::Regex, node.value, node.position);
  }

  constexpr Register copied(NodeId id) {
    const Register result = temporary();
    compute(id, result);
    return result;
  }

  constexpr std::int32_t operand_list(const Node& node, Effects later = 0) {
    const NodeId* items = items_of(node);
    const std::uint32_t mark = waiting_.size();
    for (std::uint32_t index = 0; index < node.list.count; ++index) waiting_.push(0);
    // Each slot first holds the effects of what follows it.
    for (std::uint32_t index = node.list.count; index-- > 0; later |= effects(items[index])) {
      waiting_[mark + index] = later;
    }
    for (std::uint32_t index = 0; index < node.list.count; ++index) {
      const Register item = operand(items[index], static_cast<Effects>(waiting_[mark + index]));
      waiting_[mark + index] = item;
    }
    return add_list(mark);
  }

  // A constant name is looked up only while its global is nil, which each new header makes it.
  constexpr Register column_number(const Node& node) {
    const bool kept = node.value != 0;
    const Register number = kept ? static_cast<Register>(node.value) : temporary();
    const Label known = new_label();
    if (kept) emit(node.position, {Op::JumpIf, 0, known, number});
    emit(node.position, {Op::Column, 0, number, operand(node.a)});
    bind(known);
    return number;
  }

  constexpr void substring(const Node& node, Register target, bool may_borrow) {
    const Temporaries scope(*this);
    const NodeId* items = items_of(node);
    const NodeId length = node.list.count > 2 ? items[2] : no_node;
    emit(node.position, {Op::Substring, mode_if(may_borrow), target,
                         operand(items[0], effects(items[1]) | effects(length)),
                         number_operand(items[1], effects(length)),
                         length == no_node ? integer(INT64_MAX) : number_operand(length)});
  }

  constexpr void move(Position position, Register target, Register source) {
    if (target != discard && target != source) emit(position, {Op::Move, 0, target, source});
  }

  // For a Binary or a compound Assign.
  constexpr void binary(const Node& node, Register target, Register left, Register right) {
    Instruction code{Op::Arithmetic, 0, target, left, right};
    switch (node.op) {
      case Operator::Add: code.op = Op::Add; break;
      case Operator::Subtract: code.op = Op::Subtract; break;
      case Operator::Multiply: code.op = Op::Multiply; break;
      case Operator::Divide: code.op = Op::Divide; break;
      case Operator::Modulo: code.op = Op::Modulo; break;
      case Operator::Concat: code.op = Op::Concat; break;
      case Operator::Greater: std::swap(code.b, code.c); [[fallthrough]];
      case Operator::Less: code.op = Op::Less; break;
      case Operator::GreaterEqual: std::swap(code.b, code.c); [[fallthrough]];
      case Operator::LessEqual: code.op = Op::LessEqual; break;
      case Operator::NotEqual: code.mode = 1; [[fallthrough]];
      case Operator::Equal: code.op = Op::Equal; break;
      case Operator::NotIdentical: code.mode = 1; [[fallthrough]];
      case Operator::Identical: code.op = Op::Identical; break;
      case Operator::NotMatch: code.mode = 1; [[fallthrough]];
      case Operator::Match: code.op = Op::Test; break;
      default: code.mode = static_cast<std::uint16_t>(node.op);
    }
    emit(node.position, code);
  }

  Tree& tree_;
  const Node* nodes_;  // the tree's, without the cost of a subscript (see LeanStack)
  const NodeId* lists_;
  Analysis analysis_;
  std::int32_t routine_ = 0;

 private:
  // Leaves a borrowed value in the temporary `target`.
  constexpr void field(const Node& node, Register target) {
    const Temporaries scope(*this);
    const Node& number = at(node.a);
    if (number.kind != NodeKind::Integer || number.value < 0 || number.value > INT32_MAX) {
      emit(node.position, {Op::Field, 0, target, number_operand(node.a)});
    } else if (number.value == 0) {
      emit(node.position, {Op::Record, 0, target});
    } else {
      emit(node.position, {Op::FieldAt, 0, target, static_cast<std::int32_t>(number.value)});
    }
  }
};

}  // namespace hawk::compiler
