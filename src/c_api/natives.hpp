// A C function as a native of the engine.
#pragma once

#include <string>
#include <string_view>

#include "hawk.h"
#include "vm/native.hpp"

struct hawk_fnc_t {  // NOLINT(readability-identifier-naming)
  // `module` and its `interpreter` are null for a host's function. Throws for a bad `spec`.
  hawk_fnc_t(std::string_view member, const hawk_fnc_spec_t& spec, hawk_mod_t* module = nullptr,
             hawk_t* interpreter = nullptr);
  hawk_fnc_t(const hawk_fnc_t&) = delete;
  hawk_fnc_t& operator=(const hawk_fnc_t&) = delete;
  ~hawk_fnc_t() = default;

  [[nodiscard]] bool exists_with(int traits) const { return (needed_traits & ~traits) == 0; }

  std::string name;
  hawk_fnc_info_t info;
  hawk_fnc_impl_t implementation;
  int needed_traits;
  hawk_t* hawk;
  hawk::vm::Native native;
};

namespace hawk::api {

bool is_identifier(std::string_view name);

}  // namespace hawk::api
