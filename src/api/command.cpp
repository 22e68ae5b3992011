#include "hawk/command.hpp"

#include <algorithm>
#include <array>
#include <memory>

#include "api/engine.hpp"
#include "hawk/compiler/options.hpp"
#include "hawk/compiler/special_variables.hpp"
#include "hawk/compiler/syntax/suggest.hpp"
#include "loader/module_file.hpp"
#include "profile/sampler.hpp"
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

void start_profile(Runtime& runtime) {
  api::Engine& engine = api::Access::engine(runtime);
  api::translating_errors(
      [&] { engine.executor().hand_over_to(std::make_unique<profile::Sampler>(engine)); });
}

std::string finish_profile(Runtime& runtime) {
  api::Engine& engine = api::Access::engine(runtime);
  auto* sampler = dynamic_cast<profile::Sampler*>(engine.executor().accelerator());
  const profile::Profile* found = sampler != nullptr ? sampler->stop() : nullptr;
  if (found == nullptr) return {};
  return api::translating_errors([&] { return profile::report(engine.program(), *found); });
}

bool may_have_loaded_modules() { return loader::may_have_modules(); }

}  // namespace hawk::command
