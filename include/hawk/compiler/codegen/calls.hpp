// Code for calls, for the built-ins that have instructions, and for input and output.
//
// Arguments go into consecutive temporaries. An output argument (an & parameter, or one that a
// native sets) is left there by the callee and then stored back by the caller.
#pragma once

#include <cstdint>
#include <utility>

#include "hawk/compiler/codegen/places.hpp"

namespace hawk::compiler {

// Outputs are tracked in one 64-bit mask.
inline constexpr std::uint32_t most_outputs = 64;

constexpr std::uint16_t channel_of(Operator redirection) {
  switch (redirection) {
    case Operator::File: return IoMode::file;
    case Operator::Append: return IoMode::append;
    case Operator::Pipe: return IoMode::pipe;
    case Operator::TwoWayPipe: return IoMode::two_way_pipe;
    default: return IoMode::console;
  }
}

class CallGenerator : protected PlaceGenerator {
 protected:
  using PlaceGenerator::PlaceGenerator;
  ~CallGenerator() = default;

  constexpr std::int32_t native_site(const Node& node, std::int32_t argument_count) {
    out_.natives.push_back({static_cast<TextId>(node.value), node.position, argument_count,
                            node.op == Operator::Deferred});
    return static_cast<std::int32_t>(out_.natives.size() - 1);
  }

  constexpr void call(NodeId id, Register target) {
    const Node& node = at(id);
    const std::uint32_t skipped = analysis_.intrinsic(id) == Intrinsic::Call ? 1 : 0;
    const NodeId* given = items_of(node) + skipped;
    Instruction code = call_instruction(id, node.list.count - skipped);
    const std::int32_t site = code.op == Op::CallNative ? code.c : missing;

    LeanStack<Output> outputs;
    find_outputs(id, given, code.mode, outputs);
    code.a = target;
    if (outputs.size() > 0) {
      code.a = is_temporary(target) ? target : temporary();
    } else if (target == top_ - 1 && is_temporary(target)) {
      --top_;  // one register fewer to save when the call recurses
    }
    code.b = top_;

    // fawk passes nil as nil; a native is handed the caller's variable by storing it back.
    const bool lend = code.op != Op::CallNative && tree_.dialect != Dialect::Fawk;
    for (std::uint32_t index = 0, output = 0; index < code.mode; ++index) {
      const Register slot = temporary();
      if (output < outputs.size() && outputs[output].index == index) {
        pass_output(outputs[output++].place, given[index], slot, lend);
        continue;
      }
      pass(node, index, given[index], slot, site);
      if (analysis_.intrinsic(id) == Intrinsic::TypeOf) {
        emit(node.position, {Op::MarkUsed, 0, slot});
      }
    }
    emit(node.position, code);
    store_outputs(node, outputs, code.b, site);
    move(node.position, target, code.a);
  }

  constexpr void intrinsic(NodeId id, Register target) {
    const Node& node = at(id);
    const NodeId* items = items_of(node);
    const Intrinsic which = analysis_.intrinsic(id);
    Instruction code{Op::Length, 0, target};
    switch (which) {
      case Intrinsic::Substring: substring(node, target, false); return;
      case Intrinsic::Sub:
      case Intrinsic::Gsub: substitute(node, target, which == Intrinsic::Gsub); return;
      case Intrinsic::Split: split(node, target); return;
      case Intrinsic::Index:
        code = {Op::Index, 0, target, operand(items[0], effects(items[1])), operand(items[1])};
        break;
      case Intrinsic::Match:
        code = {Op::Match, 0, target, operand(items[0], effects(items[1])),
                regex_operand(items[1])};
        break;
      case Intrinsic::ToLower:
      case Intrinsic::ToUpper:
        code = {Op::ChangeCase, mode_if(which == Intrinsic::ToUpper), target, operand(items[0])};
        break;
      case Intrinsic::Format:
        code = {Op::Format, 0, target, operand_list(node),
                static_cast<std::int32_t>(node.list.count)};
        break;
      case Intrinsic::Truncate: code = {Op::Truncate, 0, target, number_operand(items[0])}; break;
      case Intrinsic::SquareRoot:
        code = {Op::SquareRoot, 0, target, number_operand(items[0])};
        break;
      default:
        code.b = node.list.count == 0 ? temporary() : operand(items[0]);
        if (node.list.count == 0) emit(node.position, {Op::Record, 0, code.b});
    }
    emit(node.position, code);
  }

  constexpr void print(const Node& node, Register target) {
    Instruction code{node.kind == NodeKind::Print ? Op::Print : Op::Printf, channel_of(node.op), 0,
                     operand_list(node, effects(node.b)),
                     static_cast<std::int32_t>(node.list.count)};
    if (target != discard || tree_.traits.tolerant) {
      code.mode |= IoMode::gives_status;
      code.a = node.b == no_node ? temporary() : copied(node.b);
    } else if (node.b != no_node) {
      code.a = operand(node.b);
    }
    emit(node.position, code);
    move(node.position, target, code.a);
  }

  constexpr void getline(const Node& node, Register target) {
    Instruction code{Op::Getline, channel_of(node.op), 0, target};
    if (node.b != no_node) code.a = operand(node.b, effects(node.a));
    if (node.a == no_node) {
      emit(node.position, code);
      return;
    }
    code.mode |= IoMode::into_variable | (node.value != 0 ? IoMode::as_bytes : 0);
    // Reading may move the record and changes NR.
    const Place destination = place(node.a, changes_globals);
    const bool direct = destination.kind == Place::Kind::Variable;
    code.c = direct ? destination.holder : temporary();
    if (!is_temporary(target)) code.b = temporary();
    emit(node.position, code);
    if (!direct) {
      const Label read = new_label();
      const Label end = new_label();
      emit(node.position, {Op::JumpIfLess, 0, read, integer(0), code.b});
      // Naming an element creates it, even if there is nothing to store.
      if (destination.kind == Place::Kind::Element) load(destination);
      reach_field(destination);
      emit(node.position, {Op::Jump, 0, end});
      bind(read);
      store(destination, code.c);
      bind(end);
    }
    move(node.position, target, code.b);
  }

 private:
  struct Output {
    std::uint32_t index;
    Place place;
  };

  // The steps of call() are out of line, to keep the frames of nested calls narrow.
  [[gnu::noinline]] constexpr Instruction call_instruction(NodeId id, std::uint32_t count) {
    const Node& node = at(id);
    if (count > UINT16_MAX) fail(node.position, "a call takes at most 65535 arguments");
    Instruction code{Op::Call, static_cast<std::uint16_t>(count),     0,
                     0,        static_cast<std::int32_t>(node.value), routine_};
    if (analysis_.intrinsic(id) == Intrinsic::Call) {
      code.op = Op::CallAnything;
      code.c = copied(items_of(node)[0]);
    } else if (node.kind == NodeKind::CallNative) {
      code.op = Op::CallNative;
      code.c = native_site(node, static_cast<std::int32_t>(count));
    } else if (node.kind == NodeKind::CallValue) {
      code.op = Op::CallValue;
      Effects later = 0;
      for (std::uint32_t index = 0; index < count; ++index) later |= effects(items_of(node)[index]);
      code.c = operand(node.a, later);
    } else if (count > tree_.functions[node.value].parameter_count &&
               !tree_.functions[node.value].variadic) {
      code.op = Op::CallValue;  // which warns, in the one dialect that allows this
      code.c = constant(ConstantKind::Function, node.value);
    }
    return code;
  }

  // Their subscripts must outlive the call, so they get registers below the arguments.
  [[gnu::noinline]] constexpr void find_outputs(NodeId call, const NodeId* given,
                                                std::uint32_t count, LeanStack<Output>& outputs) {
    for (std::uint32_t index = 0; index < count; ++index) {
      if (!may_be_output(call, index, given[index])) continue;
      const NodeKind kind = at(given[index]).kind;
      Place kept;
      if (kind == NodeKind::Element) kept.holder = temporary();
      if (kind == NodeKind::Element || kind == NodeKind::Field) kept.key = temporary();
      outputs.push({index, kept});
    }
  }

  // `named` comes with the registers that find_outputs() kept, and leaves as the argument's place.
  [[gnu::noinline]] constexpr void pass_output(Place& named, NodeId argument, Register slot,
                                               bool lend) {
    const Temporaries scope(*this);
    const Place kept = std::exchange(named, place(argument));
    pass_place(named, slot, lend);
    if (named.kind == Place::Kind::Element) {
      move(named.position, kept.holder, std::exchange(named.holder, kept.holder));
    }
    if (named.kind == Place::Kind::Element || named.kind == Place::Kind::Field) {
      move(named.position, kept.key, std::exchange(named.key, kept.key));
    }
  }

  [[gnu::noinline]] constexpr void store_outputs(const Node& call, LeanStack<Output>& outputs,
                                                 Register first_slot, std::int32_t site) {
    for (const auto& [index, named] : outputs) {
      const Label skip = new_label();
      const Register slot = first_slot + static_cast<Register>(index);
      emit(call.position, {Op::JumpUnlessOutput, 0, skip, static_cast<std::int32_t>(index), site});
      if (named.kind == Place::Kind::Variable) {
        emit(named.position, {Op::Share, 0, named.holder, slot});
      } else {
        store(named, slot);
      }
      bind(skip);
    }
  }

  [[nodiscard]] constexpr bool may_be_output(NodeId call, std::uint32_t index,
                                             NodeId argument) const {
    const Node& node = at(call);
    if (index >= most_outputs) return false;
    if (node.kind != NodeKind::CallFunction) {
      return analysis_.intrinsic(call) < Intrinsic::Pure && is_place(argument);
    }
    const Function& callee = tree_.functions[node.value];
    return index < callee.parameter_count && callee.locals[index].by_reference &&
           is_place(argument);
  }

  constexpr void pass_place(const Place& place, Register slot, bool lend) {
    if (place.kind == Place::Kind::Variable) {
      emit(place.position, {lend ? Op::Lend : Op::Share, 0, slot, place.holder});
    } else if (place.kind == Place::Kind::Element) {
      const Op op = lend ? Op::LendElement : Op::Element;
      emit(place.position, {op, place.joined, slot, place.holder, place.key});
    } else {
      const Temporaries scope(*this);
      move(place.position, slot, load(place));
    }
  }

  // An argument that is not an output.
  constexpr void pass(const Node& call, std::uint32_t index, NodeId argument, Register slot,
                      std::int32_t site) {
    const Temporaries scope(*this);
    if (site != missing && at(argument).kind == NodeKind::Regex) {
      emit(at(argument).position, {Op::RegexArgument, 0, slot, regex_operand(argument), site,
                                   static_cast<std::int32_t>(index)});
    } else if (call.kind == NodeKind::CallFunction &&
               analysis_.may_become_map(static_cast<std::uint32_t>(call.value), index) &&
               is_place(argument)) {
      pass_place(place(argument), slot, true);
    } else if (call.kind == NodeKind::CallFunction && is_plain_variable(argument)) {
      move(at(argument).position, slot, variable(at(argument)));  // passing it is not yet using it
    } else {
      compute(argument, slot);
    }
  }

  constexpr void substitute(const Node& node, Register target, bool global) {
    const NodeId* items = items_of(node);
    const NodeId subject = node.list.count > 2 ? items[2] : no_node;
    Instruction code{Op::SubstituteRecord, mode_if(global), target,
                     regex_operand(items[0], effects(items[1]) | effects(subject)),
                     operand(items[1], effects(subject))};
    if (subject == no_node ||
        (at(subject).kind == NodeKind::Field && at(at(subject).a).kind == NodeKind::Integer &&
         at(at(subject).a).value == 0)) {
      emit(node.position, code);
      return;
    }
    code.op = Op::Substitute;
    if (!is_place(subject)) {
      code.d = copied(subject);
      emit(node.position, code);
      return;
    }
    const Place changed = place(subject);
    if (!is_temporary(target)) code.a = temporary();
    code.d = load(changed);
    emit(node.position, code);
    if (changed.kind != Place::Kind::Variable) {
      const Label unchanged = new_label();
      emit(node.position, {Op::JumpUnless, 0, unchanged, code.a});
      store(changed, code.d);
      bind(unchanged);
      reach_field(changed);
    }
    move(node.position, target, code.a);
  }

  constexpr void split(const Node& node, Register target) {
    const NodeId* items = items_of(node);
    const NodeId separator = node.list.count > 2 ? items[2] : no_node;
    if (!is_place(items[1]) || at(items[1]).kind == NodeKind::Field) {
      fail(at(items[1]).position, "the second argument of split must be an array");
      return;
    }
    const Register text = operand(items[0], effects(items[1]) | effects(separator));
    const Place pieces = place(items[1], effects(separator));
    const Register by = separator == no_node ? static_cast<Register>(index_of(Special::FS))
                                             : regex_operand(separator);
    const Register count = pieces.kind == Place::Kind::Variable ? target : temporary();
    const Register map = load(pieces);
    emit(node.position, {Op::Split, mode_if(separator == no_node), count, text, map, by});
    store(pieces, map);
    move(node.position, target, count);
  }
};

}  // namespace hawk::compiler
