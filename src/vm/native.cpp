#include "vm/native.hpp"

#include <algorithm>
#include <string>

namespace hawk::vm {
namespace {

template <typename Member>
const Member* find(const Library& library, std::string_view name,
                   std::span<const Member> Module::* table) {
  const QualifiedName parts(name);
  for (const Module* module : library.tables(parts.module)) {
    const auto found = std::ranges::find(module->*table, parts.member, &Member::name);
    if (found != (module->*table).end()) return &*found;
  }
  return nullptr;
}

}  // namespace

QualifiedName::QualifiedName(std::string_view name) : member(name) {
  if (const std::size_t colons = name.find("::"); colons != std::string_view::npos) {
    module = name.substr(0, colons);
    member = name.substr(colons + 2);
  }
}

const Native* Library::find_function(std::string_view name) const {
  return find(*this, name, &Module::functions);
}

const NativeConstant* Library::find_constant(std::string_view name) const {
  return find(*this, name, &Module::constants);
}

std::string check_argument_count(const Native& native, std::string_view name, std::size_t count) {
  if (count >= native.fewest && count <= native.most) return {};
  const bool few = count < native.fewest;
  const std::size_t bound = few ? native.fewest : native.most;
  const std::string_view limit = native.fewest == native.most ? "" : few ? "at least " : "at most ";
  return "'" + std::string(name) + "' takes " + std::string(limit) + std::to_string(bound) +
         (bound == 1 ? " argument" : " arguments") + ", not " + std::to_string(count);
}

}  // namespace hawk::vm
