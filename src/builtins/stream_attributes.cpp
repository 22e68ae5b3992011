// setioattr, getioattr and hawk::cmgr_exists: the encodings and time-outs of named streams.
#include <cmath>
#include <optional>
#include <string>

#include "builtins/tables.hpp"
#include "io/codepage.hpp"
#include "ops/convert.hpp"
#include "text/unicode.hpp"
#include "vm/runtime.hpp"

namespace hawk::builtins {
namespace {

std::string attribute_name(NativeCall& call) {
  std::string name(ops::AsText(call.context, call[1]).view());
  for (char& byte : name) {
    byte = static_cast<char>(text::to_lower_ascii(static_cast<unsigned char>(byte)));
  }
  return name;
}

bool names_codepage(std::string_view attribute) {
  return attribute == "codepage" || attribute == "encoding";
}

double* timeout_named(std::string_view attribute, io::Timeouts& timeouts) {
  if (attribute == "ctimeout") return &timeouts.connect;
  if (attribute == "atimeout") return &timeouts.accept;
  if (attribute == "rtimeout") return &timeouts.read;
  return attribute == "wtimeout" ? &timeouts.write : nullptr;
}

// False for an unknown attribute, or a value that does not suit it.
bool change(NativeCall& call, streams::StreamAttributes& attributes) {
  const std::string attribute = attribute_name(call);
  const ops::AsText value(call.context, call[2]);
  if (names_codepage(attribute)) {
    attributes.codepage = io::Codepage::find(value.view());
    return attributes.codepage || value.view().empty();
  }
  double* const timeout = timeout_named(attribute, attributes.timeouts);
  const std::optional<text::Number> seconds =
      call[2].is_number() ? ops::to_number(call.context, call[2]) : text::parse_whole(value.view());
  if (timeout == nullptr || !seconds || std::isnan(seconds->to_double())) return false;
  *timeout = seconds->to_double();
  return true;
}

Value setioattr(NativeCall& call) {
  streams::StreamTable& streams = call.runtime.streams();
  const ops::AsText name(call.context, call[0]);
  streams::StreamAttributes attributes = streams.attributes(name.view());
  if (!change(call, attributes)) return Value::integer(-1);
  streams.set_attributes(name.view(), attributes);
  return Value::integer(0);
}

Value getioattr(NativeCall& call) {
  streams::StreamAttributes attributes =
      call.runtime.streams().attributes(ops::AsText(call.context, call[0]).view());
  const std::string attribute = attribute_name(call);
  Value value;
  if (const double* const timeout = timeout_named(attribute, attributes.timeouts)) {
    value = Value::real(*timeout);
  } else if (names_codepage(attribute)) {
    value =
        Value::copy_of(call.context.heap, attributes.codepage ? attributes.codepage->name() : "");
  } else {
    return Value::integer(-1);
  }
  if (call.size() == 2) return value;
  call.output(2) = std::move(value);
  return Value::integer(0);
}

Value cmgr_exists(NativeCall& call) {
  return truth(call[0].is_text() && io::Codepage::find(call[0].text()));
}

constexpr Native attribute_functions[] = {
    {"setioattr", 3, 3, setioattr},
    {"getioattr", 2, 3, getioattr, argument_bit(2)},
};

constexpr Native encoding_functions[] = {{"cmgr_exists", 1, 1, cmgr_exists}};

}  // namespace

constinit const Module stream_attribute_functions{"", attribute_functions};
constinit const Module hawk_encodings{"hawk", encoding_functions};

}  // namespace hawk::builtins
