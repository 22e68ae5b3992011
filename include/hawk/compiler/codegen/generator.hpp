// Turns the syntax tree into bytecode. The members are defined by subject in the headers beside
// this one; include generate.hpp to get them all.
//
// Operands are used where they are: a variable is not copied and a field is not materialised.
// That is safe only until something changes them, so operand() is told the effects of what is
// evaluated between it and its use, and takes a copy if they could.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "hawk/compiler/ast.hpp"
#include "hawk/compiler/codegen/analysis.hpp"
#include "hawk/compiler/codegen/emitter.hpp"
#include "hawk/compiler/special_variables.hpp"

namespace hawk::compiler {

class Generator : Emitter {
 public:
  constexpr explicit Generator(Tree& tree)
      : tree_(tree), nodes_(tree.nodes.data()), lists_(tree.lists.data()), analysis_(tree) {}
  constexpr Bytecode generate(bool utf8);

 private:
  // Where a result goes when nobody wants it.
  static constexpr Register discard = INT32_MIN;

  // A variable, field or element whose subscripts have been evaluated.
  struct Place {
    enum class Kind : std::uint8_t { Variable, Watched, FieldCount, Field, Element };
    Kind kind = Kind::Variable;
    Position position;
    Register holder = 0;  // the variable, or the element's container
    Register key = 0;     // the field's number, or the element's key
    std::uint16_t joined = 0;
  };

  struct Loop {
    Label on_break = missing;
    Label on_continue = missing;
  };

  [[nodiscard]] constexpr const Node& at(NodeId id) const { return nodes_[id]; }
  [[nodiscard]] constexpr const NodeId* items_of(const Node& node) const {
    return lists_ + node.list.first;
  }
  [[nodiscard]] constexpr Effects effects(NodeId id) const { return analysis_.effects(id); }

  // expressions.hpp
  constexpr Register operand(NodeId id, Effects later = 0);
  constexpr Register number_operand(NodeId id, Effects later = 0);
  constexpr Register regex_operand(NodeId id, Effects later = 0);
  constexpr Register copied(NodeId id);
  constexpr bool literal(const Node& node, Register& result);
  constexpr std::int32_t operand_list(const Node& node, Effects later = 0);
  constexpr void evaluate(NodeId id);
  constexpr void compute(NodeId id, Register target);
  constexpr void compute_rare(NodeId id, Register target);
  constexpr void unary(const Node& node, Register target);
  constexpr void binary_chain(NodeId id, Register target);
  constexpr void binary(const Node& node, Register target, Register left, Register right);
  constexpr void concatenation(const Node& node, Register target);
  constexpr void conditional(NodeId id, Register target);
  constexpr void truth(NodeId id, Register target);
  constexpr void branch(NodeId id, bool wanted, Label label);
  constexpr void branch_on_chain(NodeId id, bool wanted, Label label);
  constexpr void container_literal(const Node& node, Register target);
  constexpr void move(Position position, Register target, Register source);

  // places.hpp
  [[nodiscard]] constexpr bool is_place(NodeId id) const;
  [[nodiscard]] constexpr bool is_plain_variable(NodeId id) const;
  [[nodiscard]] constexpr Register variable(const Node& node) const;
  constexpr Register used_variable(NodeId id);
  constexpr void reach_field(const Place& place);
  [[nodiscard]] constexpr bool may_be_container(NodeId id) const;
  constexpr Register container(NodeId id);
  constexpr Register key(const Node& node, Effects later);
  constexpr Place place(NodeId id, Effects later = 0);
  constexpr Register load(const Place& place);
  constexpr void store(const Place& place, Register source);
  constexpr void field(const Node& node, Register target);
  constexpr Register column_number(const Node& node);
  constexpr void element(const Node& node, Register target);
  constexpr void assign(const Node& node, Register target);
  constexpr void update(const Node& node, Register target);
  constexpr void step(const Node& node, Register target);
  constexpr void reference(const Node& node, Register target);

  // calls.hpp
  constexpr void call(NodeId id, Register target);
  constexpr void pass(const Node& call, std::uint32_t index, NodeId argument, Register slot,
                      std::int32_t site);
  constexpr void pass_place(const Place& place, Register slot, bool lend);
  [[nodiscard]] constexpr bool may_be_output(NodeId call, std::uint32_t index,
                                             NodeId argument) const;
  constexpr std::int32_t native_site(const Node& node, std::int32_t argument_count);
  constexpr void intrinsic(NodeId id, Register target);
  constexpr void substring(const Node& node, Register target, bool may_borrow);
  constexpr void substitute(const Node& node, Register target, bool global);
  constexpr void split(const Node& node, Register target);
  constexpr void print(const Node& node, Register target);
  constexpr void getline(const Node& node, Register target);

  // statements.hpp
  constexpr void statement(NodeId id);
  constexpr void if_chain(NodeId id);
  constexpr void loop_body(NodeId body, Loop loop);
  constexpr void conditional_loop(const Node& node);
  constexpr bool counting_step(const Node& node, Label body);
  constexpr void for_in(const Node& node);
  constexpr void switch_statement(const Node& node);
  constexpr void leave(const Node& node, Outcome outcome);
  constexpr void return_statement(const Node& node);
  constexpr void delete_statement(const Node& node);

  // generate.hpp
  constexpr void begin_routine(Routine routine);
  constexpr void end_routine();
  constexpr void function(const Function& function);
  constexpr void section(Section section);
  constexpr void file_rules(RuleKind kind, std::string_view name);
  constexpr void begin_rules(RuleKind kind, std::string_view name);
  constexpr void rule(const Rule& rule, Register& range_state);
  constexpr void find_entry();

  Tree& tree_;
  const Node* nodes_;  // the tree's, without the cost of a subscript (see LeanStack)
  const NodeId* lists_;
  Analysis analysis_;
  LeanStack<NodeId> chain_;  // the links of the chains that are being walked, the innermost last
  std::int32_t routine_ = 0;
  const std::vector<Variable>* locals_ = nullptr;
  bool in_function_ = false;
  Loop loop_;
  Label next_record_ = missing;  // only in the main section
  Label rule_end_ = missing;
};

}  // namespace hawk::compiler
