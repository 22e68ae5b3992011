// json::, which reads through simdjson. Any failure is a run-time error.
#include <simdjson.h>

#include <cmath>

#include "support.hpp"

namespace hawk::modules {
namespace {

namespace dom = simdjson::dom;

struct State {
  static Val failed(const Call& call, const Failure& failure) {
    hawk_rtx_seterrbfmt(call.rtx, nullptr, failure.code, "%s", failure.message.c_str());
    throw Fatal();
  }

  dom::parser parser;  // keeps its buffers from one record to the next
};

// The parser has limited the depth.
Val value_of(const Call& call, dom::element element) {
  switch (element.type()) {
    case dom::element_type::OBJECT: {
      Val map = Call::checked(hawk_rtx_makemapval(call.rtx));
      const dom::object members = element.get_object().value_unsafe();
      for (const auto [key, member] : members) {
        Call::check(
            hawk_rtx_putvalatkey(call.rtx, map, key.data(), key.size(), value_of(call, member)));
      }
      return map;
    }
    case dom::element_type::ARRAY: {
      const dom::array members = element.get_array().value_unsafe();
      Val array = Call::checked(hawk_rtx_makearrval(call.rtx, members.size() + 1));
      hawk_ooi_t index = 0;
      for (const dom::element member : members) {
        Call::check(hawk_rtx_putvalatindex(call.rtx, array, ++index, value_of(call, member)));
      }
      return array;
    }
    case dom::element_type::STRING: return call.make_string(element.get_string().value_unsafe());
    case dom::element_type::INT64: return call.make_integer(element.get_int64().value_unsafe());
    case dom::element_type::UINT64: return call.make_unsigned(element.get_uint64().value_unsafe());
    case dom::element_type::DOUBLE: return call.make_real(element.get_double().value_unsafe());
    case dom::element_type::BOOL:
      return Call::checked(hawk_rtx_makeboolval(call.rtx, element.get_bool().value_unsafe()));
    default: return call.nil();
  }
}

// simdjson refuses an integer beyond 64 bits, but reads it as a float once it has a fraction.
std::string with_huge_integers_as_floats(std::string_view text) {
  std::string out;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t number_size =
        in_string ? 0 : std::min(text.find_first_not_of("0123456789+-.eE", at), text.size()) - at;
    if (number_size == 0) {
      const std::size_t size = in_string && text[at] == '\\' ? 2 : 1;
      if (text[at] == '"') in_string = !in_string;
      out += text.substr(at, size);
      at += size;
      continue;
    }
    const std::string_view number = text.substr(at, number_size);
    const char* end = number.data() + number.size();
    std::int64_t ignored = 0;
    const auto [stop, error] = std::from_chars(number.data(), end, ignored);
    out += number;
    if (stop == end && error == std::errc::result_out_of_range) out += ".0";
    at += number_size;
  }
  return out;
}

Val parse(const Call& call, State& state) {
  const std::string_view text = call.text(0);
  dom::element root;
  simdjson::error_code error = state.parser.parse(text.data(), text.size()).get(root);
  if (error == simdjson::NUMBER_ERROR) {
    const std::string mended = with_huge_integers_as_floats(text);
    error = state.parser.parse(mended.data(), mended.size()).get(root);
  }
  if (error == simdjson::MEMALLOC) throw std::bad_alloc();
  if (error != simdjson::SUCCESS) {
    throw Failure{std::string("invalid JSON: ") + simdjson::error_message(error)};
  }
  return value_of(call, root);
}

class Writer {
 public:
  explicit Writer(hawk_rtx_t* rtx) : rtx_(rtx) {}

  void write(Val value) {
    switch (hawk_rtx_getvaltype(rtx_, value)) {
      case HAWK_VAL_NIL: out_ += "null"; break;
      case HAWK_VAL_BOOL: out_ += hawk_rtx_valtobool(rtx_, value) != 0 ? "true" : "false"; break;
      case HAWK_VAL_INT:
      case HAWK_VAL_FLT: write_number(value); break;
      case HAWK_VAL_MAP: write_container(value, '{', '}'); break;
      case HAWK_VAL_ARR: write_container(value, '[', ']'); break;
      case HAWK_VAL_FUN: throw Failure{"JSON cannot hold a function"};
      default: write_string(value);
    }
  }

  [[nodiscard]] std::string_view text() const { return out_; }

 private:
  static constexpr int deepest = 64;

  struct Walk {
    Writer& writer;
    bool with_keys;
    bool started = false;
    std::exception_ptr trouble = nullptr;
  };

  void write_number(Val value) {
    hawk_int_t integer = 0;
    double real = 0;
    const int is_real = hawk_rtx_valtonum(rtx_, value, &integer, &real);
    Call::check(is_real);
    if (!std::isfinite(real)) throw Failure{"JSON cannot hold infinity or NaN"};
    // Left to itself, to_chars would write 100000 as 1e+05.
    const bool plain = real == 0 || (std::abs(real) >= 1e-6 && std::abs(real) < 1e16);
    char digits[32];
    out_.append(digits, is_real == 0 ? std::to_chars(digits, std::end(digits), integer).ptr
                                     : std::to_chars(digits, std::end(digits), real,
                                                     plain ? std::chars_format::fixed
                                                           : std::chars_format::scientific)
                                           .ptr);
  }

  void write_string(Val value) {
    constexpr std::string_view named = "\"\\\b\f\n\r\t";
    hawk_oow_t size = 0;
    const char* bytes = hawk_rtx_peekvalbchars(rtx_, value, &size);
    if (bytes == nullptr) throw Failure{"JSON cannot hold a value of this type"};
    out_ += '"';
    for (const char byte : std::string_view(bytes, size)) {
      if (static_cast<unsigned char>(byte) >= ' ' && byte != '"' && byte != '\\') {
        out_ += byte;
      } else if (const std::size_t which = named.find(byte); which != std::string_view::npos) {
        out_ += {'\\', "\"\\bfnrt"[which]};
      } else {
        out_ += {'\\', 'u', '0', '0', "01"[byte >> 4], "0123456789abcdef"[byte & 15]};
      }
    }
    out_ += '"';
  }

  void write_container(Val container, char opening, char closing) {
    if (++depth_ > deepest) {
      throw Failure{"the value is nested more than " + std::to_string(deepest) +
                    " deep, or holds itself"};
    }
    // Shared members can make the text vastly larger than the value. The engine reports the halt.
    if (hawk_rtx_ishalt(rtx_) == 0) {
      out_ += opening;
      Walk walk{*this, opening == '{'};
      const int status = hawk_rtx_walkvalflds(rtx_, container, write_member, &walk);
      if (walk.trouble) std::rethrow_exception(walk.trouble);
      Call::check(status);
      out_ += closing;
    }
    --depth_;
  }

  static int write_member(hawk_rtx_t* /*rtx*/, Val key, Val value, void* context) noexcept {
    Walk& walk = *static_cast<Walk*>(context);
    try {
      if (std::exchange(walk.started, true)) walk.writer.out_ += ',';
      if (walk.with_keys) {
        walk.writer.write_string(key);
        walk.writer.out_ += ':';
      }
      walk.writer.write(value);
      return 0;
    } catch (...) {
      walk.trouble = std::current_exception();
      return -1;
    }
  }

  hawk_rtx_t* rtx_;
  std::string out_;
  int depth_ = 0;
};

Val stringify(const Call& call, State& /*state*/) {
  Writer writer(call.rtx);
  writer.write(call[0]);
  return call.make_string(writer.text());
}

constexpr Function<State> functions[] = {
    {"parse", 1, 1, "v", stays_inside, parse},
    {"stringify", 1, 1, "v", stays_inside, stringify},
};

}  // namespace

extern "C" HAWK_API int hawk_mod_json(hawk_mod_t* module, hawk_t* /*hawk*/) {
  return Module<State, functions>::load(module);
}

}  // namespace hawk::modules
