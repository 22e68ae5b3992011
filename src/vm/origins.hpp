// Where the items of a print come from, as far as the bytecode shows.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "vm/program.hpp"

namespace hawk::vm {

struct Origin {
  enum class Kind : std::uint8_t {
    Unknown,
    Constant,
    Record,
    LastField,
    FieldAt,   // `where` is its number
    Field,     // `where` is the register of a variable or a constant that holds its number
    Column,    // the same for its name
    Variable,  // `where` is the register of a global, or of the map that has the element
  };

  [[nodiscard]] bool is_input() const { return kind >= Kind::Record && kind <= Kind::Column; }

  Kind kind = Kind::Unknown;
  std::int32_t where = 0;
};

// One for each item. A change of case, a substring and a conversion keep the origin of their
// operand.
[[nodiscard]] std::vector<Origin> origins_of_items(const Program& program,
                                                   const Instruction& print);

// Of the global in this register, or else empty. That of a column starts with column_mark.
[[nodiscard]] std::string_view global_name(const Program& program, std::int32_t where);

}  // namespace hawk::vm
