// Code that reads and writes variables, fields and elements.
#pragma once

#include <cstdint>
#include <vector>

#include "hawk/compiler/codegen/operands.hpp"

namespace hawk::compiler {

class PlaceGenerator : protected OperandGenerator {
 protected:
  // A variable, field or element whose subscripts have been evaluated.
  struct Place {
    enum class Kind : std::uint8_t { Variable, Watched, FieldCount, Field, Element };
    Kind kind = Kind::Variable;
    Position position;
    Register holder = 0;  // the variable, or the element's container
    Register key = 0;     // the field's number, or the element's key
    std::uint16_t joined = 0;
  };

  using OperandGenerator::OperandGenerator;
  ~PlaceGenerator() = default;

  [[nodiscard]] constexpr bool is_place(NodeId id) const {
    const Node* node = &at(id);
    while (node->kind == NodeKind::Element) node = &at(node->a);
    switch (node->kind) {
      case NodeKind::Global: return !tree_.globals[node->value].constant;
      case NodeKind::Local: return !(*locals_)[node->value].constant;
      default: return node->kind == NodeKind::Field;
    }
  }

  // In gawk, a field exists once it is named as a target, even if nothing is stored.
  constexpr void reach_field(const Place& place) {
    if (place.kind == Place::Kind::Field && tree_.dialect == Dialect::Gawk) {
      emit(place.position, {Op::ReachField, 0, place.key});
    }
  }

  [[nodiscard]] constexpr bool may_be_container(NodeId id) const {
    switch (at(id).kind) {
      case NodeKind::Field:
      case NodeKind::Unary:
      case NodeKind::Binary:
      case NodeKind::Concat:
      case NodeKind::Step: return false;
      case NodeKind::CallNative: return analysis_.intrinsic(id) <= Intrinsic::Pure;
      default: return at(id).kind > NodeKind::TypedRegex;
    }
  }

  // A register that can be indexed: the variable itself, so that an unset one becomes a map.
  constexpr Register container(NodeId id) {
    const Node& node = at(id);
    if (node.kind != NodeKind::Element || at(node.a).kind == NodeKind::ArgumentList) {
      return operand(id);
    }
    const Register result = temporary();
    const Temporaries scope(*this);
    const Place outer = place(id);
    emit(node.position, {Op::Inner, outer.joined, result, outer.holder, outer.key});
    return result;
  }

  constexpr Register key(const Node& node, Effects later) {
    const NodeId* items = items_of(node);
    if (node.list.count == 1) return operand(items[0], later);
    const Register result = temporary();
    const Temporaries scope(*this);
    emit(node.position, {Op::Subscript, 0, result, operand_list(node),
                         static_cast<std::int32_t>(node.list.count)});
    return result;
  }

  constexpr Place place(NodeId id, Effects later = 0) {
    const Node& node = at(id);
    Place result{.position = node.position};
    if (node.kind == NodeKind::Field) {
      result.kind = Place::Kind::Field;
      result.key = number_operand(node.a, later);
    } else if (node.kind == NodeKind::Element) {
      result.kind = Place::Kind::Element;
      result.holder = container(node.a);
      result.key = key(node, later);
      result.joined = mode_if(node.list.count > 1);
    } else if (!is_plain_variable(id)) {
      result.kind = Place::Kind::FieldCount;
    } else {
      result.holder = variable(node);
      if (node.kind == NodeKind::Global && node.value < special_count &&
          special_variables[node.value].watched) {
        result.kind = Place::Kind::Watched;
      }
    }
    return result;
  }

  // The variable itself, or a temporary that may be borrowed.
  constexpr Register load(const Place& place) {
    if (place.kind == Place::Kind::Variable || place.kind == Place::Kind::Watched) {
      return place.holder;
    }
    const Register result = temporary();
    if (place.kind == Place::Kind::FieldCount) {
      emit(place.position, {Op::FieldCount, 0, result});
    } else if (place.kind == Place::Kind::Field) {
      emit(place.position, {Op::Field, 0, result, place.key});
    } else {
      emit(place.position, {Op::Element, place.joined, result, place.holder, place.key});
    }
    return result;
  }

  constexpr void store(const Place& place, Register source) {
    switch (place.kind) {
      case Place::Kind::Variable: move(place.position, place.holder, source); break;
      case Place::Kind::Watched:
        move(place.position, place.holder, source);
        emit(place.position, {Op::SpecialChanged, 0, place.holder});
        break;
      case Place::Kind::FieldCount: emit(place.position, {Op::SetFieldCount, 0, source}); break;
      case Place::Kind::Field: emit(place.position, {Op::SetField, 0, place.key, source}); break;
      case Place::Kind::Element:
        emit_with_key(place.position,
                      {Op::SetElement, place.joined, place.holder, place.key, source}, place.key);
    }
  }

  // For an Element or an In.
  constexpr void element(const Node& node, Register target) {
    const std::uint16_t joined = mode_if(node.list.count > 1);
    if (node.kind == NodeKind::In) {
      const Register wanted = key(node, effects(node.a));
      emit_with_key(node.position, {Op::Contains, joined, target, container(node.a), wanted},
                    wanted);
    } else if (at(node.a).kind == NodeKind::ArgumentList && joined == 0) {
      emit(node.position, {Op::Argument, 0, target, routine_, key(node, 0)});
    } else {
      const Instruction code{Op::Element, joined, target, container(node.a), key(node, 0)};
      emit_with_key(node.position, code, code.c);
    }
  }

  constexpr void assign(const Node& node, Register target) {
    const Node& left = at(node.a);
    const bool checked = !tree_.traits.flexmap;
    // RS = @nil restores the default, but an unset variable is the empty string that POSIX says.
    const bool marks = analysis_.is_inspected(node.a, routine_) ||
                       (left.kind == NodeKind::Global && left.value == index_of(Special::RS) &&
                        may_be_container(node.b));
    if (is_plain_variable(node.a) && (!checked || !may_be_container(node.b))) {
      const Place destination = place(node.a);
      if (checked) emit(node.position, {Op::RefuseContainer, 0, destination.holder});
      compute(node.b, destination.holder);
      if (marks) emit(node.position, {Op::MarkUsed, 0, destination.holder});
      store(destination, destination.holder);
      move(node.position, target, destination.holder);
      return;
    }
    // Storing into the record would invalidate a borrowed value that is still wanted.
    const Effects later = effects(node.a) | (target == discard ? 0 : changes_globals);
    Register value = operand(node.b, later);
    if (marks && may_be_container(node.b)) {
      if (!is_temporary(value)) {
        const Register copy = temporary();
        move(node.position, copy, value);
        value = copy;
      }
      emit(node.position, {Op::MarkUsed, 0, value});
    }
    if (checked && may_be_container(node.b)) {
      emit(node.position, {Op::RefuseContainer, 0, value});
      if (is_plain_variable(node.a)) emit(node.position, {Op::RefuseContainer, 0, variable(left)});
    }
    store(place(node.a), value);
    move(node.position, target, value);
  }

  // A compound assignment. As in gawk, the right side comes first.
  constexpr void update(const Node& node, Register target) {
    const Register value = node.op == Operator::Concat ? operand(node.b, effects(node.a))
                                                       : number_operand(node.b, effects(node.a));
    const Place destination = place(node.a);
    if (destination.kind == Place::Kind::Element && node.op == Operator::Add && target == discard) {
      emit_with_key(node.position,
                    {Op::AddToElement, destination.joined, temporary(), destination.holder,
                     destination.key, value},
                    destination.key);
      return;
    }
    const Register result = load(destination);
    binary(node, result, result, value);
    store(destination, result);
    move(node.position, target, result);
  }

  constexpr void step(const Node& node, Register target) {
    const bool up = node.op == Operator::PreIncrement || node.op == Operator::PostIncrement;
    const bool gives_old = target != discard && node.op >= Operator::PostIncrement;
    const Register amount = integer(up ? 1 : -1);
    const Register old = target != discard && is_temporary(target) ? target : temporary();
    const Place destination = place(node.a);
    if (destination.kind == Place::Kind::Element) {
      emit_with_key(
          node.position,
          {Op::AddToElement, destination.joined, old, destination.holder, destination.key, amount},
          destination.key);
      if (gives_old) {
        move(node.position, target, old);
      } else if (target != discard) {
        emit(node.position, {Op::Add, 0, target, old, amount});
      }
      return;
    }
    const Register result = load(destination);
    if (gives_old) emit(node.position, {Op::ToNumber, 0, old, result});
    emit(node.position, {Op::Add, 0, result, result, amount});
    store(destination, result);
    move(node.position, target, gives_old ? old : result);
  }

  constexpr void reference(const Node& node, Register target) {
    const Place named = place(node.a);
    const bool whole = named.kind != Place::Kind::Element;
    emit(node.position, {Op::Reference, mode_if(whole), target, named.holder, named.key});
  }

  const std::vector<Variable>* locals_ = nullptr;  // of the function or rule
};

}  // namespace hawk::compiler
