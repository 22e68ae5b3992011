// sed and cut: any script is refused or runs, and the way the input arrives makes no difference.
#include "hawk/sed.hpp"

#include <optional>

#include "target.hpp"

namespace hawk::fuzz {

void edit(Input input) {
  SedOptions options{.dialect = static_cast<SedDialect>(input.choose(4)), .deny = Deny::All};
  const unsigned flags = input.choose(128);
  options.extended = (flags & 1) != 0;
  options.quiet = (flags & 2) != 0;
  options.null_data = (flags & 4) != 0;
  options.utf8 = (flags & 8) == 0;
  options.perl_groups = (flags & 16) != 0;
  options.strict = (flags & 32) != 0;
  options.unbuffered = (flags & 64) != 0;
  const std::string_view source = input.part();
  const std::string_view text = input.rest();

  std::optional<SedScript> script;
  try {
    script.emplace(source, options);
  } catch (const Error& error) {
    require(!error.report().empty());
    return;
  }
  const auto run_in_pieces = [&](std::size_t piece) {
    return confined(text, piece,
                    [&](RuntimeOptions& limits) { return SedRuntime(*script, limits).run(); });
  };
  const Outcome whole = run_in_pieces(text.size());
  if (whole.cut_short) return;
  const Outcome pieces = run_in_pieces(3);
  require(pieces.cut_short || pieces == whole);
}

}  // namespace hawk::fuzz
