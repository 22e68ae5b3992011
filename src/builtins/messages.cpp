// gawk's gettext functions. No catalogue is read, so they answer as gawk does in the C locale.
#include "builtins/tables.hpp"
#include "ops/convert.hpp"

namespace hawk::builtins {
namespace {

Value first_as_text(NativeCall& call) { return ops::to_text(call.context, call[0]); }

Value singular_or_plural(NativeCall& call) {
  return ops::to_text(call.context, call[ops::to_integer(call.context, call[2]) == 1 ? 0 : 1]);
}

constexpr Native messages_natives[] = {
    {"bindtextdomain", 1, 2, first_as_text},
    {"dcgettext", 1, 3, first_as_text},
    {"dcngettext", 3, 5, singular_or_plural},
};

}  // namespace

constinit const Module message_functions{"", messages_natives};

}  // namespace hawk::builtins
