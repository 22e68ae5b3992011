#include "hawk/command.hpp"

#include <algorithm>
#include <array>

#include "api/access.hpp"
#include "hawk/compiler/options.hpp"
#include "hawk/compiler/special_variables.hpp"
#include "hawk/compiler/syntax/suggest.hpp"
#include "loader/module_file.hpp"
#include "text/quoted.hpp"

namespace hawk::command {

std::span<const Trait> traits() noexcept {
  static constexpr auto all = [] {
    std::array<Trait, std::size(compiler::all_traits)> list{};
    std::ranges::transform(compiler::all_traits, list.begin(), [](const compiler::TraitInfo& info) {
      return Trait{info.name, compiler::Traits{}.*info.member, info.help};
    });
    return list;
  }();
  return all;
}

bool is_special_variable(std::string_view name) noexcept {
  return std::ranges::count(compiler::special_variables, name, &compiler::SpecialInfo::name) != 0;
}

std::string quoted(std::string_view text) {
  return api::translating_errors([&] { return text::quoted(text); });
}

std::string_view nearest_name(std::string_view misspelt, std::span<const std::string_view> names) {
  return api::translating_errors([&] {
    compiler::NearestName nearest(misspelt);
    for (const std::string_view name : names) nearest.consider(name);
    return nearest.best();
  });
}

bool may_have_loaded_modules() { return loader::may_have_modules(); }

}  // namespace hawk::command
