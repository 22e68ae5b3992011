// "..."_awk: a small AWK-like language, compiled to hawk's bytecode along with the C++ around it.
//
//   using namespace awk;
//   std::string totals = input | "sum += $1; print $0 sum"_awk;
//
// Its fields count from zero, and it has four commands: see docs/literals.md. A syntax error is an
// error of the C++ compilation, and a run-time error is thrown as hawk::Error.
#pragma once

#include "hawk/compiler/frozen/stages.hpp"
#include "hawk/compiler/syntax/awk_hpp_parser.hpp"
#include "hawk/static_program.hpp"

namespace awk::inline literals {

template <hawk::compiler::frozen::Literal Text>
consteval hawk::StaticProgram operator""_awk() {
  using Source = hawk::compiler::frozen::SourceOf<Text, hawk::compiler::awk_hpp::parse>;
  return hawk::StaticProgram::of<hawk::compiler::frozen::compile<Source>(),
                                 hawk::detail::link_awk_image>();
}

}  // namespace awk::inline literals
