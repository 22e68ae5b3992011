// Parses programs for the syntax tests and shows the outcome as text.
//
// Only support.cpp includes the parser, so it is compiled once.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "hawk/compiler/ast.hpp"

namespace hawk::compiler::testing {

struct Setting {
  Options options{};
  std::map<std::string, std::string> files{};  // to include; "./" before a name is ignored
};

Setting in_dialect(Dialect dialect);
Setting with_trait(bool Traits::* trait, bool on);

Tree parse_sources(const std::vector<std::string>& sources, const Setting& setting = {});
Tree parse_text(std::string_view text, const Setting& setting = {});
std::string text_of(const Tree& tree);  // deparsed

// The initialisers, functions and rules in prefix notation, or else "error: " and the message.
// A local is shown as name#slot.
std::string shape_of(const Tree& tree);
std::string program_shape(std::string_view text, const Setting& setting = {});

// The shape of `statements` as the body of a rule, or in fawk of a function.
std::string shape(std::string_view statements, const Setting& setting = {});

}  // namespace hawk::compiler::testing
