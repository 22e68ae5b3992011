// "..."_hawk: a program in the whole language, compiled to bytecode along with the C++ around it.
//
//   using namespace hawk::literals;
//   std::string second = input | "{ print $2 }"_hawk;
//   hawk::Runtime runtime("function twice(n) { return 2 * n }"_hawk);
//
// A syntax error is an error of the C++ compilation.
#pragma once

#include "hawk/compiler/frozen/stages.hpp"
#include "hawk/compiler/syntax/parse.hpp"
#include "hawk/static_program.hpp"

namespace hawk::inline literals {

template <compiler::frozen::Literal Text>
consteval StaticProgram operator""_hawk() {
  using Source = compiler::frozen::SourceOf<Text, compiler::parse_literal>;
  return StaticProgram::of<compiler::frozen::compile<Source>(), detail::link_hawk_image>();
}

}  // namespace hawk::inline literals
