// printf: gives each conversion of a format its argument.
#pragma once

#include "ops/context.hpp"
#include "ops/operands.hpp"
#include "support/buffer.hpp"
#include "text/format.hpp"

namespace hawk::ops {

// `format` is arguments[0], compiled. After an error `out` is as it was.
void append_formatted(Context& context, Buffer& out, const text::Format& format,
                      Operands arguments);

}  // namespace hawk::ops
