// What a separator means, and the split function.
#pragma once

#include <cstddef>
#include <optional>

#include "io/field_splitter.hpp"
#include "ops/context.hpp"
#include "ops/regexes.hpp"

namespace hawk::ops {

// How the text `separator` splits, unless it is a regex.
std::optional<io::FieldSeparator> simple_separator(const Context& context, const Value& separator,
                                                   text::Encoding encoding, bool paragraph_mode);

class Splitter {
 public:
  Splitter(Context& context, Regexes& regexes)
      : context_(context), regexes_(regexes), splitter_(&context.heap), text_(&context.heap) {}

  // Makes `pieces` a map or array of the pieces, from 1, and returns their number. The text and
  // the separator may be elements of it.
  std::size_t split(const Value& text, Value& pieces, const Value& separator,
                    Kind kind = Kind::Map);

 private:
  void use(const Value& separator, const Value& text);

  Context& context_;
  Regexes& regexes_;
  io::FieldSplitter splitter_;
  Buffer text_;
  Value simple_ = Value::hole();  // the short separator that splitter_ is set to, if it is no regex
};

}  // namespace hawk::ops
