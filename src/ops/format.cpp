#include "ops/format.hpp"

#include <string>

#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "ops/strings.hpp"
#include "text/quoted.hpp"

namespace hawk::ops {
namespace {

using text::Conversion;
using text::Encoding;
using text::Spec;

void append_any(Context& context, Buffer& out, Spec spec, const Value& value) {
  const auto label = [&](std::string_view text) {
    text::append_string(out, spec, text, context.encoding);
  };
  switch (value.kind()) {
    case Kind::Undecided: append_any(context, out, spec, value.settled()); break;
    case Kind::Nil: label("<@nil>"); break;
    case Kind::Bool: label(value.as_integer() != 0 ? "<@true>" : "<@false>"); break;
    case Kind::Map: label("<MAP>"); break;
    case Kind::Array: label("<ARRAY>"); break;
    case Kind::Function: label("<FUN:" + std::string(value.callable().name) + ">"); break;
    case Kind::Float:
      spec.verb = 'f';
      text::append_float(out, spec, value.as_float());
      break;
    case Kind::Bytes:
    case Kind::ByteChar:
      spec.verb = 'k';
      text::append_escaped(out, spec, value.text(), Encoding::Bytes);
      break;
    default: label(AsText(context, value).view());
  }
}

void append_conversion(Context& context, Buffer& out, Conversion kind, const Spec& spec,
                       const Value& value, Encoding encoding) {
  if (value.is_bytes()) encoding = Encoding::Bytes;
  switch (kind) {
    case Conversion::Integer:
      if (const Number number = to_number(context, value); spec.grouped) [[unlikely]] {
        context.locale.append(out, kind, spec, number);
      } else if (number.is_integer) {
        text::append_integer(out, spec, number.integer());
      } else {
        text::append_integer(out, spec, number.real());
      }
      break;
    case Conversion::Float:
      if (context.locale.affects(spec)) [[unlikely]] {
        context.locale.append(out, kind, spec, to_number(context, value));
      } else {
        text::append_float(out, spec, to_double(context, value));
      }
      break;
    case Conversion::String:
      if (spec.width == 0 && spec.precision < 0 &&
          (!value.is_text() || value.size() <= Buffer::step)) {
        append_value(out, value, context.conversion_format);
      } else {
        const AsText text(context, value);
        text::append_string(out, spec, text.view(),
                            text->known_ascii() ? Encoding::Bytes : encoding);
      }
      break;
    case Conversion::Character:
      if (const std::optional<Number> code = numeric_value(context, value)) {
        text::append_character(out, spec, to_integer(*code), encoding);
      } else {
        text::append_first_character(out, spec, AsText(context, value).view(), encoding);
      }
      break;
    case Conversion::Escaped:
      text::append_escaped(out, spec, AsText(context, value).view(), context.encoding_of(value));
      break;
    default: append_any(context, out, spec, value);
  }
}

// To other awks "90% were" has no conversion, so Hawk's verbs give way if they lack arguments.
[[gnu::noinline]] void append_with_posix_verbs(Context& context, Buffer& out, std::size_t wanted,
                                               Operands arguments) {
  const AsText source(context, arguments[0]);
  const text::Format format(source.view(), &context.heap, text::Verbs::Posix);
  if (format.argument_count() < arguments.size()) {
    return append_formatted(context, out, format, arguments);
  }
  throw Fault("the format " + text::quoted(source.view()) + " needs " + std::to_string(wanted) +
              (wanted == 1 ? " argument" : " arguments") + " but has " +
              std::to_string(arguments.size() - 1));
}

[[gnu::noinline]] void append_piece(Context& context, Buffer& out, const text::Piece& piece,
                                    const Operands& arguments) {
  out.watch(context.interrupt);
  context.interrupt.poll();
  Spec spec = piece.spec;
  if (piece.width_argument != text::no_argument) {
    spec.set_width(to_integer(context, arguments[piece.width_argument + 1]));
  }
  if (piece.precision_argument != text::no_argument) {
    spec.set_precision(to_integer(context, arguments[piece.precision_argument + 1]));
  }
  append_conversion(context, out, piece.kind, spec, arguments[piece.argument + 1],
                    context.encoding_of(arguments[0]));
}

}  // namespace

void append_formatted(Context& context, Buffer& out, const text::Format& format,
                      Operands arguments) {
  if (format.argument_count() >= arguments.size()) [[unlikely]] {
    return append_with_posix_verbs(context, out, format.argument_count(), arguments);
  }
  // Anything longer is copied in steps, between which a halt is heeded.
  constexpr std::size_t longest_bare = 1024;
  const std::size_t size_before = out.size();
  try {
    for (const text::Piece& piece : format.pieces()) {
      out.append_padded(piece.literal);
      if (piece.kind == Conversion::None) break;
      const Value& value = arguments[piece.argument + 1];
      if (piece.is_bare && value.is_integer()) {
        out.commit(text::write_integer(out.room(text::integer_room), value.as_integer()));
      } else if (piece.is_bare && piece.kind == Conversion::String && value.is_text() &&
                 value.size() <= longest_bare) {
        append_text(out, value);
      } else {
        append_piece(context, out, piece, arguments);
      }
    }
  } catch (...) {
    out.truncate(size_before);
    throw;
  }
}

}  // namespace hawk::ops
