// json::, which reads through simdjson. Any failure is a run-time error.
//
// Nothing here recurses, because a host's thread may have a small stack.
#include <simdjson.h>

#include <cmath>
#include <optional>

#include "support.hpp"

namespace hawk::modules {
namespace {

namespace dom = simdjson::dom;
using Items = std::vector<hawk_val_item_t>;

constexpr std::size_t deepest = 1024;

// A container whose members are being listed.
struct Listing {
  std::size_t item;  // its own
  dom::object::iterator member = {};
  dom::object::iterator members_end = {};
  dom::array::iterator element = {};
  dom::array::iterator elements_end = {};
};

struct State {
  static Val failed(const Call& call, const Failure& failure) {
    hawk_rtx_seterrbfmt(call.rtx, nullptr, failure.code, "%s", failure.message.c_str());
    throw Fatal();
  }

  // These keep their memory from one record to the next.
  dom::parser parser;
  Items items;
  std::vector<Listing> open;
};

// Returns whether it is a container, which is then open.
bool list(std::string_view key, dom::element element, State& state) {
  hawk_val_item_t& item = state.items.emplace_back();
  item.key = key.data();
  item.klen = key.size();
  switch (element.type()) {
    case dom::element_type::OBJECT: {
      item.type = HAWK_VAL_MAP;
      const dom::object members = element.get_object().value_unsafe();
      state.open.push_back({state.items.size() - 1, members.begin(), members.end()});
      return true;
    }
    case dom::element_type::ARRAY: {
      item.type = HAWK_VAL_ARR;
      const dom::array elements = element.get_array().value_unsafe();
      state.open.push_back({state.items.size() - 1, {}, {}, elements.begin(), elements.end()});
      return true;
    }
    case dom::element_type::STRING:
      item.type = HAWK_VAL_STR;
      item.u.text = element.get_c_str().value_unsafe();
      item.len = element.get_string_length().value_unsafe();
      break;
    case dom::element_type::INT64:
      item.type = HAWK_VAL_INT;
      item.u.integer = element.get_int64().value_unsafe();
      break;
    case dom::element_type::UINT64:  // only beyond INT64_MAX
    case dom::element_type::DOUBLE:
      item.type = HAWK_VAL_FLT;
      item.u.real = element.get_double().value_unsafe();
      break;
    case dom::element_type::BOOL:
      item.type = HAWK_VAL_BOOL;
      item.u.integer = element.get_bool().value_unsafe() ? 1 : 0;
      break;
    default: item.type = HAWK_VAL_NIL;
  }
  return false;
}

[[gnu::flatten]] void list_all(dom::element root, State& state) {
  state.items.clear();
  state.open.clear();
  list({}, root, state);
  while (!state.open.empty()) {
    const std::size_t level = state.open.size() - 1;
    const std::size_t own = state.open[level].item;
    std::size_t count = 0;  // simdjson's own stops at 2^24 - 1
    bool descended = false;
    if (state.items[own].type == HAWK_VAL_MAP) {
      auto member = state.open[level].member;
      for (const auto end = state.open[level].members_end; !descended && member != end; ++member) {
        descended = list(member.key(), member.value(), state);
        ++count;
      }
      state.open[level].member = member;
    } else {
      auto element = state.open[level].element;
      for (const auto end = state.open[level].elements_end; !descended && element != end;
           ++element) {
        descended = list({}, *element, state);
        ++count;
      }
      state.open[level].element = element;
    }
    state.items[own].len += count;
    if (!descended) state.open.pop_back();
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

// From simdjson 3.7.1 on, a huge integer has an error of its own.
template <typename Code>
bool is_about_a_number(Code error) {
  if constexpr (requires { Code::BIGINT_ERROR; }) {
    if (error == Code::BIGINT_ERROR) return true;
  }
  return error == Code::NUMBER_ERROR;
}

// The root lasts until the parser is next used.
simdjson::error_code try_reading(std::string_view text, State& state, dom::element& root) {
  simdjson::error_code error = simdjson::SUCCESS;
  // simdjson counts an innermost scalar as a level.
  if (state.parser.max_depth() <= deepest) error = state.parser.allocate(text.size(), deepest + 1);
  if (error == simdjson::SUCCESS) error = state.parser.parse(text.data(), text.size()).get(root);
  if (is_about_a_number(error)) {
    const std::string mended = with_huge_integers_as_floats(text);
    error = state.parser.parse(mended.data(), mended.size()).get(root);
  }
  if (error == simdjson::MEMALLOC) {
    state.parser = dom::parser();  // it may have lost its stack, and would crash if used again
    throw std::bad_alloc();
  }
  return error;
}

dom::element read(std::string_view text, State& state) {
  dom::element root;
  if (const simdjson::error_code error = try_reading(text, state, root)) {
    throw Failure{std::string("invalid JSON: ") + simdjson::error_message(error)};
  }
  return root;
}

// As subscripts would find it in the parsed value: from 1, and the last of equal keys.
std::optional<dom::element> member_of(dom::element container, std::string_view key) {
  std::optional<dom::element> found;
  if (dom::object object; container.get(object) == simdjson::SUCCESS) {
    for (const auto [name, member] : object) {
      if (name == key) found = member;
    }
  } else if (container.is_array()) {
    std::size_t index = 0;
    const char* end = key.data() + key.size();
    dom::element member;
    if (std::from_chars(key.data(), end, index).ptr == end && index != 0 &&
        container.at(index - 1).get(member) == simdjson::SUCCESS) {
      found = member;
    }
  }
  return found;
}

// Builds only the part that the keys lead to, which is the whole if there are none.
Val get(const Call& call, State& state) {
  std::optional<dom::element> part = read(call.text(0), state);
  for (std::size_t index = 1; part && index < call.size(); ++index) {
    part = member_of(*part, call.text(index));
  }
  if (!part) return call.nil();
  list_all(*part, state);
  return hawk_rtx_makevalwithitems(call.rtx, state.items.data(), state.items.size());
}

Val valid(const Call& call, State& state) {
  dom::element root;
  return call.make_integer(try_reading(call.text(0), state, root) == simdjson::SUCCESS ? 1 : 0);
}

class Writer {
 public:
  explicit Writer(hawk_rtx_t* rtx) : rtx_(rtx) {
    out_.reserve(256);
    levels_.reserve(8);
    members_.reserve(32);
  }
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  ~Writer() { release_from(0); }

  std::string_view text_of(Val root) {
    write(root);
    while (!levels_.empty()) {
      Level& level = levels_.back();
      if (level.next < members_.size()) {
        write_member(level, members_[level.next++]);
      } else if (level.has_more) {
        // Shared members can make the text vastly larger than the value. The engine reports the
        // halt.
        if (hawk_rtx_ishalt(rtx_) != 0) break;
        fetch_members(level);
      } else {
        out_ += level.is_map ? '}' : ']';
        release_from(level.first);
        levels_.pop_back();
      }
    }
    if (!simdjson::validate_utf8(out_)) throw Failure{"JSON cannot hold text that is not UTF-8"};
    return out_;
  }

 private:
  // An open container.
  struct Level {
    Val container;
    bool is_map;
    std::size_t first;  // of its part of members_
    std::size_t next;
    std::size_t written = 0;
    bool has_more = true;
  };
  struct Member {
    Val key;
    Val value;
  };
  struct Walk {
    Writer& writer;
    Level& level;
    std::size_t skipped;
    std::size_t wanted;
    std::exception_ptr trouble = nullptr;
  };

  void write(Val value) {
    switch (hawk_rtx_getvaltype(rtx_, value)) {
      case HAWK_VAL_NIL: out_ += "null"; break;
      case HAWK_VAL_BOOL: out_ += hawk_rtx_valtobool(rtx_, value) != 0 ? "true" : "false"; break;
      case HAWK_VAL_INT:
      case HAWK_VAL_FLT: write_number(value); break;
      case HAWK_VAL_MAP: open(value, true); break;
      case HAWK_VAL_ARR: open(value, false); break;
      case HAWK_VAL_FUN: throw Failure{"JSON cannot hold a function"};
      default: write_string(value);
    }
  }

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

  void open(Val container, bool is_map) {
    if (levels_.size() == deepest) {
      throw Failure{"the value is nested more than " + std::to_string(deepest) +
                    " deep, or holds itself"};
    }
    out_ += is_map ? '{' : '[';
    levels_.push_back({container, is_map, members_.size(), members_.size()});
  }

  // In growing batches, or else a large container that holds itself would be copied at each level.
  void fetch_members(Level& level) {
    release_from(level.next = level.first);
    Walk walk{*this, level, level.written, 256 + 15 * level.written};
    const int status = hawk_rtx_walkvalflds(rtx_, level.container, visit, &walk);
    if (walk.trouble) std::rethrow_exception(walk.trouble);
    Call::check(status);
    level.has_more = status != 0;
  }

  static int visit(hawk_rtx_t* /*rtx*/, Val key, Val value, void* context) noexcept {
    Walk& walk = *static_cast<Walk*>(context);
    if (walk.skipped != 0) {
      --walk.skipped;
      return 0;
    }
    try {
      walk.writer.write_or_keep(walk.level, {key, value});
      return --walk.wanted == 0 ? 1 : 0;
    } catch (...) {
      walk.trouble = std::current_exception();
      return -1;
    }
  }

  // A container has to wait for the end of the walk, and so has all that follows it.
  void write_or_keep(Level& level, Member member) {
    if (members_.size() == level.first) {
      const int type = hawk_rtx_getvaltype(rtx_, member.value);
      if (type != HAWK_VAL_MAP && type != HAWK_VAL_ARR) return write_member(level, member);
    }
    members_.push_back(member);
    hawk_rtx_refupval(rtx_, member.key);
    hawk_rtx_refupval(rtx_, member.value);
  }

  void write_member(Level& level, Member member) {
    if (level.written++ != 0) out_ += ',';
    if (level.is_map) {
      write_string(member.key);
      out_ += ':';
    }
    write(member.value);
  }

  void release_from(std::size_t first) {
    for (; members_.size() > first; members_.pop_back()) {
      hawk_rtx_refdownval(rtx_, members_.back().key);
      hawk_rtx_refdownval(rtx_, members_.back().value);
    }
  }

  hawk_rtx_t* rtx_;
  std::string out_;
  std::vector<Level> levels_;
  std::vector<Member> members_;  // Each has a count of ours.
};

Val stringify(const Call& call, State& /*state*/) {
  return call.make_string(Writer(call.rtx).text_of(call[0]));
}

constexpr Function<State> functions[] = {
    {"get", 1, any_number, "v", stays_inside, get},
    {"parse", 1, 1, "v", stays_inside, get},
    {"stringify", 1, 1, "v", stays_inside, stringify},
    {"valid", 1, 1, "v", stays_inside, valid},
};

}  // namespace

extern "C" HAWK_API int hawk_mod_json(hawk_mod_t* module, hawk_t* /*hawk*/) {
  return Module<State, functions>::load(module);
}

}  // namespace hawk::modules
