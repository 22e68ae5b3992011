// sys::pack and unpack: any format takes any values, and what unpack gives packs to the same again.
#include "target.hpp"

namespace hawk::fuzz {

void pack(Input input) {
  static const Program program(R"(
    function pack_any(format, text,  out) {
      sys::pack(out, format, text, text + 0, -text, @b"" text, unset, text, text, text)
      sys::errmsg()
    }
    function repack(format, bytes,  a, b, c, d, e, f, g, h, out) {
      if (sys::unpack(bytes, format, a, b, c, d, e, f, g, h) < 0) return unset
      return sys::pack(out, format, a, b, c, d, e, f, g, h) < 0 ? -1 : out
    })");
  const std::string_view format = input.part();
  const std::string_view bytes = input.rest();
  confined("", 1, [&](RuntimeOptions& options) {
    options.time_limit = 0;
    options.memory_limit = 1 << 20;
    Runtime runtime(program, options);
    const Value once = runtime.call("repack", format, Value::bytes(bytes));
    if (!once.is_nil()) {
      require(once.type() == Type::Bytes && once.string().size() <= bytes.size());
      require(runtime.call("repack", format, once).string() == once.string());
      // Padding is not kept, nor are a NaN's bits, nor all 64 of a large unsigned number.
      const bool exact = format.find_first_of("xfdLQN") == std::string_view::npos;
      require(!exact || bytes.starts_with(once.string()));
    }
    runtime.call("pack_any", format, Value::input(bytes));
    return 0;
  });
}

}  // namespace hawk::fuzz
