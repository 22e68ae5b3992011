// The functions that take a regex.
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "builtins/tables.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "ops/split.hpp"
#include "ops/strings.hpp"
#include "value/map.hpp"
#include "vm/matching.hpp"
#include "vm/runtime.hpp"

namespace hawk::builtins {
namespace {

using regex::Span;

std::string_view part(std::string_view text, Span span) {
  return span.begin == regex::unmatched ? "" : text.substr(span.begin, span.end - span.begin);
}

// `text` comes after so many `skipped` characters.
void store_group(ops::Context& context, value::Map& groups, std::size_t number, const Value& text,
                 std::size_t skipped, Span span) {
  const Value matched =
      Value::copy_of(context.heap, part(text.text(), span), ops::kind_of_pieces(text));
  Buffer& key = context.start();
  key.commit(text::write_unsigned(key.room(text::integer_room), number));
  ops::append_text(key, context.subscript_separator);
  const auto store = [&, stem = key.size()](std::string_view name, std::size_t count) {
    key.truncate(stem);
    key.append(name);
    groups.at(context.finish()) = Value::count(count);
  };
  groups.at(Value::count(number)) = matched;
  store("start", skipped + ops::characters_before(context, text, span.begin) + 1);
  store("length", ops::characters_before(context, matched, matched.size()));
}

// A search that takes the text to begin at `start`. `groups` is null if they are not wanted.
Value search(NativeCall& call, std::int64_t start, Value* groups) {
  ops::Context& context = call.context;
  const ops::AsText text(context, call[0]);
  const ops::Regex regex = call.runtime.regexes().get(call[1], call[0]);
  const std::optional<std::size_t> skipped = ops::characters_skipped(context, *text, start);
  const Value rest = ops::rest_after(context, *text, skipped.value_or(0));
  if (groups != nullptr) ops::renew(context, *groups, Kind::Map);
  Span whole{};
  if (!skipped || !regex.matcher.find(rest.text(), 0, whole)) {
    return Value::count(vm::note_match(call.runtime, rest, std::nullopt));
  }
  if (groups != nullptr) {
    std::pmr::vector<Span> spans(regex.pattern.group_count() + 1, &context.heap);
    regex.matcher.captures(rest.text(), whole, spans);
    for (std::size_t number = 0; number < spans.size(); ++number) {
      if (spans[number].begin == regex::unmatched) continue;
      store_group(context, value::Map::of(*groups), number, rest, *skipped, spans[number]);
    }
  }
  const std::size_t position = *skipped + vm::note_match(call.runtime, rest, whole);
  return call.runtime.special(vm::Special::RSTART) = Value::count(position);
}

Value match_from(NativeCall& call) {
  return search(call, call.size() > 2 ? ops::to_integer(call.context, call[2]) : 1,
                call.size() > 3 ? &call.output(3) : nullptr);
}

Value match(NativeCall& call) {
  if (call.runtime.program().summary.dialect == compiler::Dialect::Qse) return match_from(call);
  return search(call, 1, call.size() > 2 ? &call.output(2) : nullptr);
}

template <bool global>
Value substitute(NativeCall& call) {
  if (call.size() == 2) {
    return Value::count(vm::substitute_record(call.runtime, call[0], call[1], global));
  }
  Value subject = call[2];
  const std::size_t count = vm::substitute(call.runtime, call[0], call[1], subject, global);
  if (count != 0) call.output(2) = std::move(subject);
  return Value::count(count);
}

// Finishes a split or patsplit, whose fourth argument gets what lay between the pieces.
Value with_gaps(NativeCall& call, std::size_t count) {
  if (call.size() > 3) {
    if (call[3].refers_to_container() && &call[3].container() == &call[1].container()) {
      throw ops::Fault("the pieces and the separators need different arrays");
    }
    call.runtime.splitter().store_gaps(call.output(3), call[0]);
  }
  return Value::count(count);
}

template <Kind kind>
Value split(NativeCall& call) {
  ops::Splitter& splitter = call.runtime.splitter();
  if (call.size() == 2) {
    const Value& fs = call.runtime.special(vm::Special::FS);
    return Value::count(splitter.split_like_input(call[0], call.output(1), fs, kind));
  }
  return with_gaps(call, splitter.split(call[0], call.output(1), call[2], kind));
}

Value patsplit(NativeCall& call) {
  Value pattern = call.size() > 2 ? call[2] : call.runtime.special(vm::Special::FPAT);
  if (call.size() == 2 && pattern.is_nil()) pattern = Value::inlined(ops::default_field_pattern);
  const auto by =
      records::FieldSeparator::pattern(&call.runtime.regexes().get(pattern, call[0]).matcher);
  return with_gaps(call, call.runtime.splitter().split_by(by, call[0], call.output(1)));
}

// & and \0 are the match, \1 to \9 its groups; a backslash makes any other character plain.
void append_expansion(Buffer& out, std::string_view replacement, std::string_view text,
                      std::span<const Span> groups) {
  for (std::size_t at = 0; at < replacement.size(); ++at) {
    if (replacement[at] == '&') {
      out.append(part(text, groups[0]));
    } else if (replacement[at] != '\\' || at + 1 == replacement.size()) {
      out.push(replacement[at]);
    } else if (const char next = replacement[++at]; next >= '0' && next <= '9') {
      out.append(part(text, groups[next - '0']));
    } else {
      out.push(next);
    }
  }
}

Value gensub(NativeCall& call) {
  ops::Context& context = call.context;
  const Value subject =
      ops::to_text(context, call.size() > 3 ? call[3] : call.runtime.record().whole());
  const std::string_view text = subject.text();
  const ops::AsText replacement(context, call[1]);
  const bool global =
      call[2].is_text() && (call[2].text().starts_with('g') || call[2].text().starts_with('G'));
  std::int64_t to_skip =
      global ? 0 : std::max<std::int64_t>(ops::to_integer(context, call[2]), 1) - 1;
  const bool uses_groups = replacement.view().find('\\') != std::string_view::npos;
  regex::Matcher& matcher = call.runtime.regexes().get(call[0], subject).matcher;

  Buffer& out = context.start();
  std::size_t copied = 0;
  std::array<Span, 32> batch;
  std::array<Span, 10> groups{};
  for (regex::Cursor cursor; !cursor.done;) {
    context.interrupt.poll();
    const std::span<Span> room = std::span(batch).first(global ? batch.size() : 1);
    for (const Span match : room.first(matcher.find_all(text, cursor, room))) {
      if (to_skip-- > 0) continue;
      groups[0] = match;
      if (uses_groups) matcher.captures(text, match, groups);
      out.append(text.substr(copied, match.begin - copied));
      append_expansion(out, replacement.view(), text, groups);
      copied = match.end;
      cursor.done = cursor.done || !global;
    }
  }
  out.append(text.substr(copied));
  return context.finish(ops::derived_kind(subject));
}

constexpr Native regexes_natives[] = {
    {"sub", 2, 3, substitute<false>, argument_bit(2), argument_bit(0)},
    {"gsub", 2, 3, substitute<true>, argument_bit(2), argument_bit(0)},
    {"split", 2, 4, split<Kind::Map>, argument_bit(1) | argument_bit(3), argument_bit(2)},
    {"match", 2, 3, match, argument_bit(2), argument_bit(1)},
};

constexpr Native extensions[] = {
    {"gensub", 3, 4, gensub, 0, argument_bit(0)},
    {"patsplit", 2, 4, patsplit, argument_bit(1) | argument_bit(3), argument_bit(2)},
};

constexpr Native str_functions[] = {
    regexes_natives[0],
    regexes_natives[1],
    regexes_natives[2],
    extensions[0],
    {"splita", 2, 3, split<Kind::Array>, argument_bit(1), argument_bit(2)},
    {"match", 2, 4, match_from, argument_bit(3), argument_bit(1)},
};

}  // namespace

constinit const Module posix_regexes{"", vm::all_pure<regexes_natives>};
constinit const Module more_regexes{"", vm::all_pure<extensions>};
constinit const Module str_regexes{"str", vm::all_pure<str_functions>};

}  // namespace hawk::builtins
