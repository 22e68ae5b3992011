// sys::errmsg() and the RC_ constants.
#include "sys/tables.hpp"

namespace hawk::sys {
namespace {

Value last_message(Call& call) { return call.string(call.session.message); }

constexpr Native failure_natives[] = {row<last_message>("errmsg", 0, 0)};

}  // namespace

constinit const Module failure_table{"sys", failure_natives, failure_codes};

}  // namespace hawk::sys
