// Counting references in generated code.
//
// A value is released where it is about to be overwritten, which is in the middle of a quick case.
// So the code for that keeps every processor register, and all places in a routine share it.
#pragma once

#include <array>

#include "jit/exits.hpp"

namespace hawk::jit {

class Releases {
 public:
  Releases(x86::Assembler& assembler, Exits& exits) : a_(assembler), exits_(exits) {}

  // For the counted value in rcx and rax. Changes rdx.
  void retain();
  // Makes the value there nil if it is counted. Changes the flags, and the xmm registers unless it
  // is to keep them.
  void release(const x86::Mem& value, bool keeps_reals);

 private:
  void find_count(const x86::Gp& into, const x86::Gp& head, const x86::Gp& body);
  void write_routine(const Label& entry, bool keeps_reals);

  x86::Assembler& a_;
  Exits& exits_;
  std::array<Label, 2> routines_;  // by keeps_reals
};

}  // namespace hawk::jit
