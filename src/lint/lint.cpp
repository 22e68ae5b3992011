#include "lint/lint.hpp"

#include <algorithm>
#include <tuple>

#include "lint/checks.hpp"

namespace hawk::lint {

Findings examine(const Subject& subject) {
  Findings findings;
  check_names(subject, findings);
  check_reachability(subject.tree, findings);
  check_conditions(subject.tree, findings);
  std::ranges::sort(findings, {}, [](const compiler::Diagnostic& finding) {
    return std::tie(finding.position.file, finding.position.offset, finding.message);
  });
  return findings;
}

}  // namespace hawk::lint
