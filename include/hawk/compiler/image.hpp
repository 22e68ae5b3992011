// A compiled program as static data in the host's executable, and how the library links it.
//
// The host may meet a later library than the one it was built with. So the first two members of an
// Image never change, and a library that does not know the format compiles the source instead.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "hawk/compiler/bytecode.hpp"
#include "hawk/compiler/special_variables.hpp"

namespace hawk::compiler {

// It follows the tables by itself. Raise `revision` when a meaning or a layout changes.
inline constexpr std::uint64_t image_format = [] {
  constexpr std::uint64_t revision = 1;
  std::uint64_t hash = 0xcbf29ce484222325;  // FNV-1a
  const auto add = [&](std::uint64_t item) { hash = (hash ^ item) * 0x100000001b3; };
  const auto add_name = [&](std::string_view name) {
    for (const char byte : name) add(static_cast<unsigned char>(byte));
  };
  for (const OpInfo& op : all_ops) {
    add_name(op.name);
    for (const Operand operand : op.operands) add(static_cast<std::uint64_t>(operand));
  }
  for (const SpecialInfo& special : special_variables) add_name(special.name);
  for (const TraitInfo& trait : all_traits) add_name(trait.name);
  for (const std::uint64_t item : {revision, sizeof(Instruction), sizeof(Constant), sizeof(Routine),
                                   sizeof(NativeSite), sizeof(Summary)}) {
    add(item);
  }
  return hash;
}();

// The texts of an Interner, end to end.
struct PackedTexts {
  std::span<const char> bytes;
  std::span<const std::uint32_t> sizes;

  [[nodiscard]] constexpr Interner unpack() const {
    Interner texts;
    const char* next = bytes.data();
    for (const std::uint32_t size : sizes) {
      texts.intern({next, size});
      next += size;
    }
    return texts;
  }
};

struct Image {
  std::uint64_t format;
  std::string_view source;

  std::span<const Instruction> code;
  std::span<const Position> positions;
  std::span<const Register> lists;
  std::span<const Constant> constants;
  std::span<const Routine> routines;
  std::span<const NativeSite> natives;
  std::span<const TextId> globals;
  PackedTexts texts;
  Summary summary;
};

}  // namespace hawk::compiler
