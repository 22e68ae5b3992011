// Code for statements. Loops test at the bottom, so that a turn takes one jump.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "hawk/compiler/codegen/expressions.hpp"

namespace hawk::compiler {

class StatementGenerator : protected ExpressionGenerator {
 protected:
  using ExpressionGenerator::ExpressionGenerator;
  ~StatementGenerator() = default;

  constexpr void statement(NodeId id) {
    if (id == no_node) return;
    const Temporaries scope(*this);
    const Node& node = at(id);
    switch (node.kind) {
      case NodeKind::Evaluate: evaluate(node.a); break;
      case NodeKind::Block:
        for (std::uint32_t index = 0; index < node.list.count; ++index) {
          statement(items_of(node)[index]);
        }
        break;
      case NodeKind::Declare:
      case NodeKind::Reset: {
        const Place declared = place(node.a);
        store(declared, nil());
        if (node.b != no_node) store(declared, operand(node.b));
        break;
      }
      case NodeKind::If: if_chain(id); break;
      case NodeKind::While:
      case NodeKind::DoWhile:
      case NodeKind::For: conditional_loop(node); break;
      case NodeKind::ForIn: for_in(node); break;
      case NodeKind::Switch: switch_statement(node); break;
      case NodeKind::Break: emit(node.position, {Op::Jump, 0, loop_.on_break}); break;
      case NodeKind::Continue: emit(node.position, {Op::Jump, 0, loop_.on_continue}); break;
      case NodeKind::Next: leave(node, Outcome::Next); break;
      case NodeKind::NextFile: leave(node, Outcome::NextFile); break;
      case NodeKind::NextOutput: emit(node.position, {Op::NextOutput}); break;
      case NodeKind::Exit: leave(node, Outcome::Exit); break;
      case NodeKind::Abort: leave(node, Outcome::Abort); break;
      case NodeKind::Return: return_statement(node); break;
      default: delete_statement(node);
    }
  }

  bool in_function_ = false;
  Label next_record_ = missing;  // only in the main section
  Label rule_end_ = missing;

 private:
  struct Loop {
    Label on_break = missing;
    Label on_continue = missing;
  };

  constexpr void if_chain(NodeId id) {
    const Label end = new_label();
    for (; id != no_node && at(id).kind == NodeKind::If; id = at(id).c) {
      const Node& node = at(id);
      const Label otherwise = new_label();
      branch(node.a, false, otherwise);
      statement(node.b);
      if (node.c != no_node) emit(node.position, {Op::Jump, 0, end});
      bind(otherwise);
    }
    statement(id);
    bind(end);
  }

  constexpr void loop_body(NodeId body, Loop loop) {
    const Loop outer = std::exchange(loop_, loop);
    statement(body);
    loop_ = outer;
  }

  constexpr void conditional_loop(const Node& node) {
    const Loop loop{new_label(), new_label()};
    statement(node.c);
    if (node.kind != NodeKind::DoWhile && node.a != no_node) branch(node.a, false, loop.on_break);
    const Label body = label_here();
    loop_body(node.b, loop);
    bind(loop.on_continue);
    if (!counting_step(node, body)) {
      statement(node.d);
      if (node.a == no_node) {
        emit(node.position, {Op::Jump, 0, body});
      } else {
        branch(node.a, true, body);
      }
    }
    bind(loop.on_break);
  }

  // Makes one instruction of the step and the test in `for (...; i < limit; i++)`.
  constexpr bool counting_step(const Node& node, Label body) {
    if (node.a == no_node || node.d == no_node || at(node.d).kind != NodeKind::Evaluate)
      return false;
    const Node& test = at(node.a);
    const Node& change = at(at(node.d).a);
    if (test.kind != NodeKind::Binary || change.kind != NodeKind::Step ||
        (test.op != Operator::Less && test.op != Operator::LessEqual) ||
        (change.op != Operator::PreIncrement && change.op != Operator::PostIncrement) ||
        !is_plain_variable(test.a) || !is_plain_variable(change.a)) {
      return false;
    }
    const Place counter = place(change.a);
    const NodeKind limit = at(test.b).kind;
    if (counter.kind != Place::Kind::Variable || counter.holder != variable(at(test.a)) ||
        (limit != NodeKind::Integer && limit != NodeKind::Global && limit != NodeKind::Local)) {
      return false;
    }
    const Op op = test.op == Operator::Less ? Op::LoopLess : Op::LoopLessEqual;
    emit(test.position, {op, 0, body, counter.holder, operand(test.b)});
    return true;
  }

  constexpr void for_in(const Node& node) {
    const Loop loop{new_label(), new_label()};
    const Register keys = temporary();
    const Register cursor = temporary();
    emit(at(node.a).position, {Op::Keys, 0, keys, cursor, container(node.a)});
    emit(node.position, {Op::Jump, 0, loop.on_continue});

    const Label body = label_here();
    const bool direct = is_plain_variable(node.c) && place(node.c).kind == Place::Kind::Variable;
    const Register key = direct ? variable(at(node.c)) : temporary();
    if (!direct) store(place(node.c), key);
    loop_body(node.b, loop);
    bind(loop.on_continue);
    emit(node.position, {Op::NextKey, 0, body, key, keys, cursor});
    bind(loop.on_break);
    move(node.position, keys, nil());
  }

  constexpr void switch_statement(const Node& node) {
    const Label end = new_label();
    Label otherwise = end;
    std::vector<Label> starts;
    const Register subject = operand(node.a);
    for (const NodeId id : tree_.items(node)) {
      const Temporaries scope(*this);
      const NodeId label = at(id).a;
      starts.push_back(new_label());
      if (label == no_node) {
        otherwise = starts.back();
      } else if (at(label).kind == NodeKind::Regex || at(label).kind == NodeKind::TypedRegex) {
        const Register matched = temporary();
        emit(at(label).position, {Op::Test, 0, matched, subject, regex_operand(label)});
        emit(at(label).position, {Op::JumpIf, 0, starts.back(), matched});
      } else {
        emit(at(label).position, {Op::JumpIfEqual, 0, starts.back(), subject, operand(label)});
      }
    }
    emit(node.position, {Op::Jump, 0, otherwise});
    for (std::size_t index = 0; index < starts.size(); ++index) {
      bind(starts[index]);
      loop_body(at(tree_.items(node)[index]).b, {end, loop_.on_continue});
    }
    bind(end);
  }

  constexpr void leave(const Node& node, Outcome outcome) {
    if (node.a != no_node) emit(node.position, {Op::SetStatus, 0, operand(node.a)});
    if (outcome == Outcome::Next && next_record_ != missing) {
      emit(node.position, {Op::Jump, 0, next_record_});
    } else {
      emit(node.position, {Op::Leave, static_cast<std::uint16_t>(outcome)});
    }
  }

  constexpr void return_statement(const Node& node) {
    if (!in_function_) {
      if (node.a != no_node) emit(node.position, {Op::SetStatus, 0, operand(node.a)});
      emit(node.position, {Op::Jump, 0, next_record_ != missing ? next_record_ : rule_end_});
      return;
    }
    const auto give = [&](NodeId id) {
      const Temporaries scope(*this);
      const Register result = id == no_node ? nil() : operand(id);
      if (!tree_.traits.flexmap && id != no_node && may_be_container(id)) {
        emit(node.position, {Op::RefuseContainer, 0, result});
      }
      emit(node.position, {Op::Return, 0, result});
    };
    NodeId id = node.a;
    for (; id != no_node && at(id).kind == NodeKind::Conditional; id = at(id).c) {
      const Label otherwise = new_label();
      branch(at(id).a, false, otherwise);
      give(at(id).b);
      bind(otherwise);
    }
    give(id);
  }

  constexpr void delete_statement(const Node& node) {
    if (at(node.a).kind != NodeKind::Element) {
      emit(at(node.a).position, {Op::DeleteAll, 0, operand(node.a)});
      return;
    }
    // Every subscript is evaluated, but a level that is missing is not made.
    const std::uint32_t first_level = chain_.size();
    NodeId root = node.a;
    for (; at(root).kind == NodeKind::Element; root = at(root).a) chain_.push(root);
    const std::uint32_t first_key = waiting_.size();
    for (std::uint32_t level = chain_.size(); level-- > first_level;) {
      waiting_.push(key(at(chain_[level]), level == first_level ? 0 : effects(node.a)));
    }
    const Label done = new_label();
    Register holder = operand(root);
    for (std::uint32_t index = first_key; index < waiting_.size(); ++index) {
      const Node& level = at(chain_.pop());
      const std::uint16_t joined = mode_if(level.list.count > 1);
      if (chain_.size() == first_level) {
        emit(level.position, {Op::Delete, joined, holder, waiting_[index]});
        break;
      }
      const Register inner = temporary();
      emit(level.position, {Op::Contains, joined, inner, holder, waiting_[index]});
      emit(level.position, {Op::JumpUnless, 0, done, inner});
      emit(level.position,
           {Op::Inner, joined, inner, std::exchange(holder, inner), waiting_[index]});
    }
    waiting_.truncate(first_key);
    bind(done);
  }

  Loop loop_;
};

}  // namespace hawk::compiler
