// What a separator means, and the split function.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "ops/context.hpp"
#include "ops/regexes.hpp"
#include "records/field_splitter.hpp"

namespace hawk::ops {

inline constexpr std::string_view default_field_pattern = "[^[:space:]]+";  // FPAT

// How the text `separator` splits, unless it is a regex.
std::optional<records::FieldSeparator> simple_separator(const Context& context,
                                                        const Value& separator,
                                                        text::Encoding encoding,
                                                        bool paragraph_mode);

// Parts of a text, whether split off or matched, compare as numbers if they look like them.
inline Kind kind_of_pieces(const Value& text) {
  return text.is_bytes() ? Kind::Bytes : Kind::Input;
}

class Splitter {
 public:
  Splitter(Context& context, Regexes& regexes)
      : context_(context), regexes_(regexes), splitter_(&context.heap), text_(&context.heap) {}

  // Makes `pieces` a map or array of the pieces, from 1, and returns their number. The text and
  // the separator may be elements of it.
  std::size_t split(const Value& text, Value& pieces, const Value& separator,
                    Kind kind = Kind::Map);
  // The same, where the program gave no separator: as CSV if the input is that, else by `fs`.
  std::size_t split_like_input(const Value& text, Value& pieces, const Value& fs,
                               Kind kind = Kind::Map) {
    return csv_separator_ == 0
               ? split(text, pieces, fs, kind)
               : split_by(records::FieldSeparator::csv(csv_separator_), text, pieces, kind);
  }
  std::size_t split_by(const records::FieldSeparator& separator, const Value& text, Value& pieces,
                       Kind kind = Kind::Map);
  void set_csv_separator(char separator) { csv_separator_ = separator; }

  // Makes `gaps` a map of what lay after each piece in the latest split, whose `text` must not have
  // been borrowed. Element 0 is what came before the first.
  void store_gaps(Value& gaps, const Value& text);

 private:
  void use(const Value& separator, const Value& text);
  std::size_t cut(const Value& text, Value& pieces, Kind kind);

  Context& context_;
  Regexes& regexes_;
  records::FieldSplitter splitter_;
  Buffer text_;
  char csv_separator_ = 0;
  Value simple_ = Value::hole();  // the short separator that splitter_ is set to, if it is no regex
};

}  // namespace hawk::ops
