#include "ops/number_format.hpp"

#include "ops/fault.hpp"
#include "text/digits.hpp"

namespace hawk::ops {

void NumberFormat::set(std::string_view source) {
  custom_.reset();
  if (source != initial || locale_->point_is_used()) custom_.emplace(source, memory_);
}

void NumberFormat::append(Buffer& out, double number) const {
  if (text::prints_as_whole(number)) {
    out.commit(text::write_whole(out.room(text::whole_room), number));
    return;
  }
  const auto append_default = [&] {
    out.commit(text::write_general(out.room(text::general_room(6)), number));
  };
  if (!custom_) {
    append_default();
    return;
  }
  if (custom_->argument_count() > 1) throw Fault("CONVFMT and OFMT can convert only one number");
  for (const text::Piece& piece : custom_->pieces()) {
    out.append_padded(piece.literal);
    if (locale_->affects(piece.spec) &&
        (piece.kind == text::Conversion::Integer || piece.kind == text::Conversion::Float)) {
      locale_->append(out, piece.kind, piece.spec, text::Number::of(number));
      continue;
    }
    switch (piece.kind) {
      case text::Conversion::None: break;
      case text::Conversion::Integer: text::append_integer(out, piece.spec, number); break;
      case text::Conversion::Float: text::append_float(out, piece.spec, number); break;
      default: append_default();
    }
  }
}

}  // namespace hawk::ops
