// The globals and functions that a host adds to a hawk_t.
#include <algorithm>

#include "c_api/context.hpp"
#include "c_api/natives.hpp"
#include "hawk/compiler/syntax/builtin_names.hpp"
#include "hawk/compiler/syntax/token.hpp"
#include "text/quoted.hpp"

namespace hawk::api {
namespace {

// Throws unless `name` can be given to a new global or function.
void check_new_name(const hawk_t& hawk, std::string_view name) {
  if (!is_identifier(name)) throw NumberedError(HAWK_EINVAL, text::quoted(name) + " is not a name");
  if (built_in_global_id(name) >= 0 || hawk.functions.contains(name) ||
      std::ranges::find(hawk.globals, name) != hawk.globals.end()) {
    throw NumberedError(HAWK_EEXIST, "the name " + text::quoted(name) + " is taken");
  }
}

}  // namespace
}  // namespace hawk::api

using namespace hawk::api;

int hawk_addgblwithbcstr(hawk_t* hawk, const hawk_bch_t* name) {
  return hawk->guard(-1, [&] {
    check_new_name(*hawk, name);
    hawk->globals.emplace_back(name);
    return first_host_global + static_cast<int>(hawk->globals.size() - 1);
  });
}

int hawk_findgblwithbcstr(hawk_t* hawk, const hawk_bch_t* name, int inc_builtins) {
  return hawk->guard(-1, [&] {
    const auto added = std::ranges::find(hawk->globals, name);
    if (added != hawk->globals.end() && !added->empty()) {
      return first_host_global + static_cast<int>(added - hawk->globals.begin());
    }
    if (const int id = built_in_global_id(name); id >= 0) {
      if (inc_builtins != 0) return id;
    } else if (hawk->program) {
      const std::int32_t index = hawk->program->find_global(name);
      if (index != hawk::compiler::missing) return first_program_global + index;
    }
    throw NumberedError(HAWK_ENOENT, "there is no global " + hawk::text::quoted(name));
  });
}

int hawk_delgblwithbcstr(hawk_t* hawk, const hawk_bch_t* name) {
  return hawk->guard(-1, [&] {
    const auto added = std::ranges::find(hawk->globals, name);
    if (added == hawk->globals.end() || added->empty()) {
      throw NumberedError(HAWK_ENOENT, "the host has added no global " + hawk::text::quoted(name));
    }
    added->clear();
    return 0;
  });
}

int hawk_isvalidident(hawk_t* /*hawk*/, const hawk_ooch_t* name) {
  using namespace hawk::compiler;
  const auto is_keyword = [&](const Keyword& word) { return word.name == name; };
  const auto is_reserved = [&](const BuiltinName& word) {
    return word.reserved && word.name == name;
  };
  const bool taken = std::ranges::any_of(posix_keywords, is_keyword) ||
                     std::ranges::any_of(builtin_names, is_reserved);
  return is_identifier(name) && !taken ? 1 : 0;
}

void hawk_clrfnc(hawk_t* hawk) { hawk->functions.clear(); }

hawk_fnc_t* hawk_addfncwithbcstr(hawk_t* hawk, const hawk_bch_t* name,
                                 const hawk_fnc_mspec_t* spec) {
  return hawk->guard<hawk_fnc_t*>(nullptr, [&] {
    check_new_name(*hawk, name);
    const auto function = std::make_shared<hawk_fnc_t>(name, *spec);
    hawk->functions.emplace(name, function);
    return function.get();
  });
}

int hawk_delfncwithbcstr(hawk_t* hawk, const hawk_bch_t* name) {
  return hawk->guard(-1, [&] {
    if (hawk->functions.erase(name) != 0) return 0;
    throw NumberedError(HAWK_ENOENT, "the host has added no function " + hawk::text::quoted(name));
  });
}
