#include "lint/lint.hpp"

#include <algorithm>
#include <utility>

#include "lint/checks.hpp"

namespace hawk::lint {

Findings examine(const Subject& subject) {
  Findings findings;
  check_names(subject, findings);
  check_reachability(subject.tree, findings);
  check_conditions(subject.tree, findings);
  std::ranges::stable_sort(findings, {}, [](const compiler::Diagnostic& finding) {
    return std::pair(finding.position.file, finding.position.offset);
  });
  return findings;
}

}  // namespace hawk::lint
