// What the modules share, on top of <hawk.h> alone: arguments, handles, errors and the tables.
//
// A module is a State, one for each runtime, and a table of functions on it. A function reports
// trouble by throwing; no exception crosses into the engine, which may have another C++ runtime.
#pragma once

#include <hawk.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <exception>
#include <iterator>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace hawk::modules {

// What the script can recover from. The State's `failed` decides how it is told.
struct Failure {
  std::string message;
  hawk_errnum_t code = HAWK_EINVAL;
};

// Ends the script with the error that is set on the runtime: no memory, or the sandbox's refusal.
struct Fatal {};

using Val = hawk_val_t*;

// One call from a script. Its values, and the texts that it lends, last until that returns.
class Call {
 public:
  explicit Call(hawk_rtx_t* context) : rtx(context) {}

  [[nodiscard]] std::size_t size() const { return hawk_rtx_getnargs(rtx); }
  Val operator[](std::size_t index) const { return hawk_rtx_getarg(rtx, index); }
  [[nodiscard]] int type(std::size_t index) const {
    return hawk_rtx_getvaltype(rtx, (*this)[index]);
  }
  [[nodiscard]] bool is_bytes(std::size_t index) const {
    return type(index) == HAWK_VAL_MBS || type(index) == HAWK_VAL_BCHR;
  }

  [[nodiscard]] hawk_int_t integer(std::size_t index) const {
    hawk_int_t number = 0;
    check(hawk_rtx_valtoint(rtx, scalar(index), &number));
    return number;
  }
  [[nodiscard]] hawk_int_t integer(std::size_t index, hawk_int_t least, hawk_int_t most) const {
    const hawk_int_t number = integer(index);
    if (number >= least && number <= most) return number;
    refuse(index, "must be from " + std::to_string(least) + " to " + std::to_string(most));
  }
  // Whether integer() is free of clamping.
  [[nodiscard]] bool fits_signed(std::size_t index) const {
    if (type(index) == HAWK_VAL_INT || spelt<std::int64_t>(index)) return true;
    const double number = real(index);
    return number < 0x1p63 && (number > -0x1p63 || (number == -0x1p63 && is_float(index)));
  }
  // A number from 2^63 to 2^64 - 1. As text, it keeps every digit.
  [[nodiscard]] std::optional<std::uint64_t> only_unsigned(std::size_t index) const {
    if (fits_signed(index)) return std::nullopt;
    if (const auto exact = spelt<std::uint64_t>(index)) return exact;
    const double number = real(index);
    if (number >= 0x1p63 && number < 0x1p64) return static_cast<std::uint64_t>(number);
    return std::nullopt;
  }
  [[nodiscard]] double real(std::size_t index) const {
    double number = 0;
    check(hawk_rtx_valtoflt(rtx, scalar(index), &number));
    return number;
  }
  // Its data is never null, and is not terminated.
  [[nodiscard]] std::string_view text(std::size_t index) const {
    hawk_oow_t size = 0;
    const char* bytes = hawk_rtx_peekvalbchars(rtx, (*this)[index], &size);
    if (bytes == nullptr) {
      char* copy = checked(hawk_rtx_valtobcstrdup(rtx, scalar(index), &size));
      const hawk_val_t* kept = hawk_rtx_makestrvalwithbchars(rtx, copy, size);
      hawk_rtx_freemem(rtx, copy);
      bytes = hawk_rtx_peekvalbchars(rtx, checked(kept), &size);
    }
    return {bytes, size};
  }
  // For a library that would stop reading at a NUL.
  [[nodiscard]] std::string c_string(std::size_t index) const {
    const std::string_view whole = text(index);
    if (whole.find('\0') != std::string_view::npos) refuse(index, "contains a NUL");
    return std::string(whole);
  }

  [[nodiscard]] Val nil() const { return hawk_rtx_makenilval(rtx); }
  [[nodiscard]] Val ok() const { return make_integer(0); }
  [[nodiscard]] Val make_integer(hawk_int_t number) const {
    return checked(hawk_rtx_makeintval(rtx, number));
  }
  // Like the language's arithmetic, this goes on in floating point rather than wrap.
  [[nodiscard]] Val make_unsigned(std::uint64_t number) const {
    return number <= INT64_MAX ? make_integer(static_cast<hawk_int_t>(number))
                               : make_real(static_cast<double>(number));
  }
  [[nodiscard]] Val make_real(double number) const {
    return checked(hawk_rtx_makefltval(rtx, number));
  }
  [[nodiscard]] Val make_string(std::string_view text) const {
    return checked(hawk_rtx_makestrvalwithbchars(rtx, text.data(), text.size()));
  }
  [[nodiscard]] Val make_bytes(std::string_view bytes) const {
    return checked(hawk_rtx_makembsvalwithbchars(rtx, bytes.data(), bytes.size()));
  }

  // Sets the caller's variable, and gives the 0 that means success.
  Val store(std::size_t index, Val value) const {
    check(hawk_rtx_setrefval(rtx, reinterpret_cast<hawk_val_ref_t*>((*this)[index]), value));
    return ok();
  }

  void require(hawk_bitmask_t permissions) const {
    if (permissions != 0 && hawk_rtx_permits(rtx, permissions) == 0) throw Fatal();
  }

  [[noreturn]] static void refuse(std::size_t index, const std::string& why) {
    throw Failure{"argument " + std::to_string(index + 1) + " " + why};
  }
  static void check(int status) {
    if (status < 0) throw Fatal();
  }
  template <typename Made>
  static Made* checked(Made* made) {
    if (made == nullptr) throw Fatal();
    return made;
  }

  hawk_rtx_t* const rtx;

 private:
  [[nodiscard]] bool is_float(std::size_t index) const { return type(index) == HAWK_VAL_FLT; }
  template <typename Integer>
  [[nodiscard]] std::optional<Integer> spelt(std::size_t index) const {
    if (is_float(index)) return std::nullopt;
    const std::string_view digits = text(index);
    const char* end = digits.data() + digits.size();
    Integer number = 0;
    const auto [stop, error] = std::from_chars(digits.data(), end, number);
    return stop == end && error == std::errc() ? std::optional(number) : std::nullopt;
  }
  [[nodiscard]] Val scalar(std::size_t index) const {
    const int found = type(index);
    if (found == HAWK_VAL_MAP || found == HAWK_VAL_ARR || found == HAWK_VAL_FUN) {
      refuse(index, "must be a number or a string");
    }
    return (*this)[index];
  }
};

// Closes a library's object, but not in a forked child, which would end its parent's session.
template <auto close>
struct Closer {
  template <typename Object>
  void operator()(Object* object) const {
    if (::getpid() == owner) close(object);
  }
  pid_t owner = ::getpid();
};
template <typename Object, auto close>
using Owned = std::unique_ptr<Object, Closer<close>>;

// Objects that a script knows by number. A new one takes the lowest that is free, and never moves.
template <typename Object>
class Handles {
 public:
  explicit Handles(const char* noun) : noun_(noun) {}

  Val add(const Call& call, Object object) {
    while (first_free_ < slots_.size() && slots_[first_free_]) ++first_free_;
    if (first_free_ == slots_.size()) slots_.emplace_back();
    slots_[first_free_] = std::make_unique<Object>(std::move(object));
    return call.make_unsigned(first_free_);
  }

  // These two take the handle from the first argument.
  Object& of(const Call& call) { return *slots_[number(call)]; }
  Val remove(const Call& call) {
    free(number(call));
    return call.ok();
  }

  template <typename Predicate>
  void remove_if(Predicate doomed) {
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      if (slots_[slot] && doomed(*slots_[slot])) free(slot);
    }
  }

 private:
  // An unset variable or a word would convert to 0, so only a number's own spelling counts.
  [[nodiscard]] std::size_t number(const Call& call) const {
    std::size_t slot = SIZE_MAX;
    if (call.type(0) == HAWK_VAL_INT) {
      slot = static_cast<std::size_t>(call.integer(0));
    } else {
      const std::string_view digits = call.text(0);
      const char* end = digits.data() + digits.size();
      if (std::from_chars(digits.data(), end, slot).ptr != end) slot = SIZE_MAX;
    }
    if (slot < slots_.size() && slots_[slot]) return slot;
    throw Failure{"'" + std::string(call.text(0)) + "' is not the handle of " + noun_};
  }

  void free(std::size_t slot) {
    slots_[slot].reset();
    first_free_ = std::min(first_free_, slot);
  }

  const char* noun_;
  std::vector<std::unique_ptr<Object>> slots_;
  std::size_t first_free_ = 0;  // none below it is
};

// The base of a State whose failures give -1 and are explained by errmsg().
struct Explained {
  Val failed(const Call& call, Failure& failure) {
    message = std::move(failure.message);
    return call.make_integer(-1);
  }
  std::string message;
};

template <typename State>
Val errmsg(const Call& call, State& state) {
  return call.make_string(state.message);
}

// The rows of the two database modules.
inline constexpr hawk_int_t fetch_row_array = 1;
inline constexpr hawk_int_t fetch_row_map = 2;

// The container that fetch_row(handle, row[, mode]) asks for.
inline Val new_row(const Call& call) {
  const bool array =
      call.size() > 2 && call.integer(2, fetch_row_array, fetch_row_map) == fetch_row_array;
  return Call::checked(array ? hawk_rtx_makearrval(call.rtx, -1) : hawk_rtx_makemapval(call.rtx));
}

inline constexpr hawk_oow_t any_number = SIZE_MAX;
inline constexpr hawk_bitmask_t stays_inside = 0;

template <typename State>
struct Function {
  std::string_view name;
  hawk_oow_t fewest;
  hawk_oow_t most;
  const char* letters;   // as in hawk_fnc_arg_t
  hawk_bitmask_t needs;  // what the sandbox must permit, whatever the arguments
  Val (*body)(const Call& call, State& state);
};

struct Constant {
  std::string_view name;
  hawk_int_t value;
};

inline constexpr std::array<Constant, 0> no_constants{};

// Presents the tables to the engine.
template <typename State, const auto& functions, const auto& constants = no_constants>
class Module {
 public:
  static int load(hawk_mod_t* module) {
    module->query = query;
    module->init = init;
    return 0;
  }

 private:
  template <typename Work>
  static int guard(hawk_rtx_t* rtx, Work work) noexcept {
    try {
      work();
      return 0;
    } catch (const Fatal&) {
      return -1;
    } catch (const std::bad_alloc&) {
      hawk_rtx_seterrnum(rtx, nullptr, HAWK_ENOMEM);
    } catch (const std::exception& error) {
      hawk_rtx_seterrbfmt(rtx, nullptr, HAWK_EINTERN, "%s", error.what());
    }
    return -1;
  }

  static int init(hawk_mod_t* module, hawk_rtx_t* rtx) {
    return guard(rtx, [&] {
      auto* state = new State();
      const auto release = [](void* data) { delete static_cast<State*>(data); };
      if (hawk_rtx_setmoddata(rtx, module, state, release) == 0) return;
      release(state);
      throw Fatal();
    });
  }

  static int run(const Function<State>& function, hawk_rtx_t* rtx, hawk_mod_t* module) {
    return guard(rtx, [&] {
      const Call call(rtx);
      State& state = *static_cast<State*>(hawk_rtx_getmoddata(rtx, module));
      call.require(function.needs);
      try {
        hawk_rtx_setretval(rtx, function.body(call, state));
      } catch (Failure& failure) {
        hawk_rtx_setretval(rtx, state.failed(call, failure));
      }
    });
  }

  template <std::size_t... index>
  static hawk_fnc_impl_t entry(std::size_t wanted, std::index_sequence<index...> /*all*/) {
    static constexpr hawk_fnc_impl_t entries[] = {enter<index>...};
    return entries[wanted];
  }
  template <std::size_t index>
  static int enter(hawk_rtx_t* rtx, const hawk_fnc_info_t* info) {
    return run(functions[index], rtx, info->mod);
  }

  static int query(hawk_mod_t* /*module*/, hawk_t* /*hawk*/, const char* name,
                   hawk_mod_sym_t* symbol) {
    for (const Function<State>& function : functions) {
      if (function.name != name) continue;
      symbol->type = HAWK_MOD_FNC;
      symbol->u.fnc_ = {
          {function.fewest, function.most, function.letters},
          entry(&function - functions, std::make_index_sequence<std::size(functions)>()),
          0};
      return 0;
    }
    for (const Constant& constant : constants) {
      if (constant.name != name) continue;
      symbol->type = HAWK_MOD_INT;
      symbol->u.int_.val = constant.value;
      return 0;
    }
    return -1;
  }
};

}  // namespace hawk::modules
