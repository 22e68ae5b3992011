#include "ops/split.hpp"

#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "ops/fault.hpp"
#include "text/unicode.hpp"
#include "value/array.hpp"
#include "value/map.hpp"

namespace hawk::ops {
namespace {

// Otherwise it was written as a regex, such as ?sid= or ?|=|&.
bool is_meant_as_quoting(const records::Quoting& quoting) {
  const auto fits = [&](char32_t code) {
    return code != quoting.separator &&
           (code < 0x80 ? text::is_in_class(code, text::CharClass::Punct)
                        : !text::is_in_class(code, text::CharClass::Alnum));
  };
  return fits(quoting.escaper) && fits(quoting.open) && fits(quoting.close);
}

}  // namespace

std::optional<records::FieldSeparator> simple_separator(const Context& context,
                                                        const Value& separator,
                                                        text::Encoding encoding,
                                                        bool paragraph_mode) {
  const std::string_view text = separator.text();
  if (text.empty()) return records::FieldSeparator::characters(encoding);
  if (separator.kind() == Kind::Regex) return std::nullopt;
  if (text == " ") return records::FieldSeparator::blanks();
  if (text.size() == 1) return records::FieldSeparator::one_byte(text[0], paragraph_mode);
  if (context.quoted_separators) {
    const auto quoting = records::Quoting::parse(text, encoding);
    if (quoting && is_meant_as_quoting(*quoting)) return records::FieldSeparator::quoted(*quoting);
  }
  return std::nullopt;
}

void Splitter::use(const Value& separator, const Value& text) {
  simple_ = Value::hole();
  const AsText source(context_, separator);
  if (const auto simple = simple_separator(context_, *source, context_.encoding_of(text), false)) {
    splitter_.set_separator(*simple);
    if (separator.is_inlined() && !text.is_bytes()) simple_ = separator;
  } else {
    splitter_.set_separator(records::FieldSeparator::regex(&regexes_.get(*source, text).matcher,
                                                           context_.strip_record_blanks));
  }
}

std::size_t Splitter::split(const Value& text, Value& pieces, const Value& separator, Kind kind) {
  if (separator.is_inlined() && separator.size() == 1 && separator.kind() != Kind::Regex &&
      separator.text()[0] != ' ') {
    splitter_.set_byte(separator.text()[0]);
    simple_ = Value::hole();
  } else if (!separator.same_words(simple_) || text.is_bytes()) {
    use(separator, text);
  }
  return cut(text, pieces, kind);
}

std::size_t Splitter::split_by(const records::FieldSeparator& separator, const Value& text,
                               Value& pieces, Kind kind) {
  simple_ = Value::hole();
  splitter_.set_separator(separator);
  return cut(text, pieces, kind);
}

void Splitter::store_gaps(Value& gaps, const Value& text) {
  using Mode = records::FieldSeparator::Mode;
  const records::FieldEdges& edges = splitter_.edges();
  const Mode mode = splitter_.separator().mode;
  if (mode == Mode::Quoted) throw Fault("split cannot store the separators of quoted fields");
  renew(context_, gaps, Kind::Map);
  if (text_.empty()) return;
  const char* from = text_.data();
  for (std::size_t number = 0; number <= edges.count; ++number) {
    const std::string_view next =
        number < edges.count ? edges.field(number + 1) : text_.view().substr(text_.size());
    const bool outer = number == 0 || number == edges.count;
    if (!outer || from != next.data() || mode == Mode::Pattern) {
      value::Map::of(gaps).at(Value::count(number)) =
          Value::copy_of(context_.heap, {from, next.data()}, kind_of_pieces(text));
    }
    from = next.data() + next.size();
  }
}

[[gnu::always_inline]] inline std::size_t Splitter::cut(const Value& text, Value& pieces,
                                                        Kind kind) {
  // The copy gives the padding that the splitter needs, and outlives the old pieces. Text in the
  // record has both already.
  if (!text.is_borrowed()) {
    text_.clear();
    text_.room(0);
    append_value(text_, text, context_.conversion_format);
    if (text_.size() > UINT32_MAX) throw Fault("cannot split a string of 4 GiB or more");
  }
  const Kind piece_kind = kind_of_pieces(text);
  const unsigned ascii = text.is_text() && text.known_ascii() ? Value::ascii_flag : 0;
  // A copy, which the values that are written cannot alias.
  const records::FieldEdges edges =
      splitter_.split(text.is_borrowed() ? text.text() : text_.view());
  const auto piece = [&](std::size_t number) __attribute__((always_inline)) {
    return Value::copy_of_padded(context_.heap, edges.field(number), piece_kind, ascii);
  };
  if (kind == Kind::Array || !pieces.is_map()) renew(context_, pieces, kind);
  if (kind == Kind::Array) {
    for (std::size_t number = 1; number <= edges.count; ++number) {
      value::Array::of(pieces).at(number) = piece(number);
    }
  } else {
    const std::span<Value> run = value::Map::of(pieces).renumber(edges.count);
    for (std::size_t number = 0; Value & element : run) {
      const std::string_view field = edges.field(++number);
      if (field.size() <= Value::inline_capacity && !element.is_counted()) [[likely]] {
        new (&element) Value(Value::inlined_padded(field, piece_kind));
      } else {
        element = piece(number);
      }
    }
  }
  return edges.count;
}

}  // namespace hawk::ops
