// gawk's SYMTAB and FUNCTAB.
//
// Each is an ordinary map with a key for each name. The linker wraps every instruction that may
// meet one in ViaSymbols, which goes to the variable itself instead of the element. So other
// programs pay nothing, and the JIT assumes nothing across such an instruction.
//
// POSIX leaves both names free. Where the text does not settle whose array it is, the first thing
// that gawk would refuse makes it the program's own, or is an error if it has served as gawk's.
#pragma once

#include <string>
#include <vector>

#include "vm/runtime.hpp"

namespace hawk::vm {

// The last step of linking: fills Program::symbol_tables and wraps the instructions.
void link_symbol_tables(Program& program);

// PROCINFO["identifiers"]
Value describe_identifiers(const Program& program, value::Heap& heap);

class SymbolTables final : public ModuleState {
 public:
  explicit SymbolTables(Runtime& runtime);

  void perform(const Instruction& wrapper);

 private:
  struct Table : SymbolTableUse {
    Value map;  // nil once it is the program's own
  };

  Table* table_in(const Value& holder);
  // Returns whether that was all there is to do.
  bool intercept(Table& table, const Instruction& code);
  bool access(Table& table, const Instruction& code);
  void refresh(const Table& table);
  void give_up(Table& table, const std::string& refusal, bool empty_it = true);

  Runtime& runtime_;
  std::vector<Table> tables_;
};

}  // namespace hawk::vm
