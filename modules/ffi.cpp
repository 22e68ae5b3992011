// ffi::, which calls C functions through libffi. Such a function can do anything, so a sandbox
// that denies anything denies them all. Failures give the codes of sys::RC_.
#include <dlfcn.h>
#include <ffi.h>

#include <cstdio>
#include <map>
#include <optional>

#include "os/base/linking.hpp"
#include "support.hpp"

namespace hawk::modules {
namespace {

struct Library {
  Owned<void, ::dlclose> file;
  std::map<std::string, void*> functions = {};
};

struct State : Explained {
  Val failed(const Call& call, Failure& failure) {
    Explained::failed(call, failure);
    return call.make_integer(-failure.code);
  }

  Handles<Library> libraries{"a library"};
};

struct Type {
  enum Kind { Signed, Unsigned, Float, Double, Bytes, String } kind;
  std::size_t size = 0;   // of an integer
  bool nullable = false;  // of a string

  [[nodiscard]] ffi_type* described() const {
    if (kind == Float) return &ffi_type_float;
    if (kind == Double) return &ffi_type_double;
    const bool sign = kind == Signed;
    switch (size) {
      case 1: return sign ? &ffi_type_sint8 : &ffi_type_uint8;
      case 2: return sign ? &ffi_type_sint16 : &ffi_type_uint16;
      case 4: return sign ? &ffi_type_sint32 : &ffi_type_uint32;
      case 8: return sign ? &ffi_type_sint64 : &ffi_type_uint64;
      default: return &ffi_type_pointer;
    }
  }

  // What C makes of it among variadic arguments. libffi refuses the narrower types there.
  [[nodiscard]] Type promoted() const {
    if (kind == Float) return {Double};
    return size != 0 && size < sizeof(int) ? Type{Signed, sizeof(int)} : *this;
  }

  // An integer as this type would hold it.
  [[nodiscard]] std::uint64_t wrapped(std::uint64_t bits) const {
    const std::size_t spare = 64 - 8 * size;
    return kind == Signed ? static_cast<std::int64_t>(bits << spare) >> spare
                          : bits << spare >> spare;
  }
};

std::optional<Type> type_of(char letter) {
  switch (letter) {
    case 'c': return Type{Type::Signed, 1};
    case 'h': return Type{Type::Signed, sizeof(short)};
    case 'i': return Type{Type::Signed, sizeof(int)};
    case 'l': return Type{Type::Signed, sizeof(long)};
    case 'L': return Type{Type::Signed, sizeof(long long)};
    case '1':
    case '2':
    case '4':
    case '8': return Type{Type::Signed, static_cast<std::size_t>(letter - '0')};
    case 'f': return Type{Type::Float};
    case 'd': return Type{Type::Double};
    case 's': return Type{Type::Bytes};
    case 'S': return Type{Type::String};
    case 'z': return Type{Type::Bytes, 0, true};
    default: return std::nullopt;
  }
}

struct Signature {
  explicit Signature(std::string_view letters) {
    bool in_result = false;
    bool is_unsigned = false;
    for (std::size_t at = 0; at < letters.size(); ++at) {
      const char letter = letters[at];
      if (letter == ' ' || letter == '\t') continue;
      std::optional<Type> type = type_of(letter);
      const bool fits = !result && (!is_unsigned || (type && type->kind == Type::Signed));
      if (fits && type) {
        if (std::exchange(is_unsigned, false)) type->kind = Type::Unsigned;
        (in_result ? result.emplace() : arguments.emplace_back()) = *type;
      } else if (fits && letter == 'u') {
        is_unsigned = true;
      } else if (fits && letter == '|' && !in_result && !fixed_count) {
        fixed_count = arguments.size();
      } else if (fits && letter == '>' && !in_result) {
        in_result = true;
      } else {
        throw Failure{std::string("unexpected '") + letter + "' at position " +
                      std::to_string(at + 1) + " of the signature"};
      }
    }
    if (is_unsigned) throw Failure{"the signature ends in 'u'"};
  }

  std::vector<Type> arguments;
  std::optional<std::size_t> fixed_count;  // of a variadic function
  std::optional<Type> result;
};

union Slot {
  std::uint8_t bits8;
  std::uint16_t bits16;
  std::uint32_t bits32;
  std::uint64_t bits64;
  ffi_arg word;  // libffi widens an integer result to this
  float single;
  double real;
  char* text;
};

struct Argument {
  // It is converted to the `declared` type first.
  void set(const Call& call, std::size_t index, Type declared, Type passed) {
    if (passed.kind == Type::Float) {
      slot.single = static_cast<float>(call.real(index));
    } else if (passed.kind == Type::Double) {
      const double real = call.real(index);
      slot.real = declared.kind == Type::Float ? static_cast<float>(real) : real;
    } else if (passed.size == 0) {
      copy = call.text(index);
      slot.text = declared.nullable && call.type(index) == HAWK_VAL_NIL ? nullptr : copy.data();
    } else {
      const std::uint64_t bits =
          declared.wrapped(call.only_unsigned(index).value_or(call.integer(index)));
      switch (passed.size) {
        case 1: slot.bits8 = bits; break;
        case 2: slot.bits16 = bits; break;
        case 4: slot.bits32 = bits; break;
        default: slot.bits64 = bits;
      }
    }
  }

  Slot slot{};
  std::string copy;
};

Val value_of(const Call& call, Type type, const Slot& slot) {
  if (type.kind == Type::Float) return call.make_real(slot.single);
  if (type.kind == Type::Double) return call.make_real(slot.real);
  if (type.size == 0) {
    if (slot.text == nullptr) return call.nil();
    return type.kind == Type::Bytes ? call.make_bytes(slot.text) : call.make_string(slot.text);
  }
  const std::uint64_t bits = type.wrapped(type.size > sizeof(ffi_arg) ? slot.bits64 : slot.word);
  return type.kind == Type::Signed ? call.make_integer(static_cast<hawk_int_t>(bits))
                                   : call.make_unsigned(bits);
}

void* find_function(Library& library, const std::string& name) {
  if (const auto known = library.functions.find(name); known != library.functions.end()) {
    return known->second;
  }
  void* address = ::dlsym(library.file.get(), name.c_str());
  if (address == nullptr || os::is_variable(address)) {
    throw Failure{"the library has no function '" + name + "'", HAWK_ENOENT};
  }
  return library.functions[name] = address;
}

Val call_function(const Call& call, State& state) {
  constexpr std::size_t first = 4;
  Library& library = state.libraries.of(call);
  void* function = find_function(library, call.c_string(2));
  const Signature signature(call.text(3));
  const std::size_t count = signature.arguments.size();
  if (call.size() - first < count) {
    throw Failure{"the signature has more letters than there are arguments"};
  }

  std::vector<Argument> arguments(count);
  std::vector<ffi_type*> types(count);
  std::vector<void*> addresses(count);
  for (std::size_t index = 0; index < count; ++index) {
    const Type declared = signature.arguments[index];
    const Type passed =
        index < signature.fixed_count.value_or(count) ? declared : declared.promoted();
    arguments[index].set(call, first + index, declared, passed);
    types[index] = passed.described();
    addresses[index] = &arguments[index].slot;
  }
  ffi_cif interface{};
  ffi_type* result_type = signature.result ? signature.result->described() : &ffi_type_void;
  const ffi_status status =
      signature.fixed_count
          ? ffi_prep_cif_var(&interface, FFI_DEFAULT_ABI, *signature.fixed_count, count,
                             result_type, types.data())
          : ffi_prep_cif(&interface, FFI_DEFAULT_ABI, count, result_type, types.data());
  if (status != FFI_OK) throw Failure{"libffi refuses the signature"};

  // The two flushes keep what the script and the function print in order.
  Call::check(hawk_rtx_flushallios(call.rtx));
  Slot result{};
  ffi_call(&interface, FFI_FN(function), &result, addresses.data());
  if (signature.result) call.store(1, value_of(call, *signature.result, result));
  if (std::fflush(stdout) != 0) throw Failure{"cannot write the function's output", HAWK_EIOERR};
  return call.ok();
}

Val open(const Call& call, State& state) {
  const std::string name = call.c_string(0);
  // Binding at once, because a symbol found missing later would end the process.
  Owned<void, ::dlclose> file(::dlopen(name.empty() ? nullptr : name.c_str(), RTLD_NOW));
  if (!file) throw Failure{::dlerror(), HAWK_ENOENT};
  return state.libraries.add(call, {std::move(file)});
}

Val close(const Call& call, State& state) { return state.libraries.remove(call); }

constexpr hawk_bitmask_t everything = ~0U;

constexpr Function<State> functions[] = {
    {"call", 4, any_number, "vrv", everything, call_function},
    {"close", 1, 1, "v", stays_inside, close},
    {"errmsg", 0, 0, "", stays_inside, errmsg},
    {"open", 0, 1, "v", everything, open},
};

}  // namespace

extern "C" HAWK_API int hawk_mod_ffi(hawk_mod_t* module, hawk_t* /*hawk*/) {
  return Module<State, functions>::load(module);
}

}  // namespace hawk::modules
