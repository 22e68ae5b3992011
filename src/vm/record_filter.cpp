#include "vm/record_filter.hpp"

#include <algorithm>

#include "vm/machine_rules.hpp"

namespace hawk::vm {

// Follows the rules' code as it goes when no regex matches. It must do nothing else on its way.
std::optional<std::vector<const Value*>> find_gate_regexes(const Program& program) {
  constexpr std::size_t most_regexes = 8;
  std::vector<const Value*> regexes;
  for (const Instruction* pc = program.section(Section::Main).entry + 1;
       pc->op != Op::NextRecord;) {
    std::int32_t regex = pc->b;
    if (pc->op == Op::Record && pc[1].op == Op::Test && pc[1].b == pc->a && pc[1].mode == 0) {
      regex = (++pc)->c;
    } else if (pc->op != Op::TestRecord) {
      return std::nullopt;
    }
    const Instruction& branch = pc[1];
    const Function& rules = program.section(Section::Main);
    if (regex >= 0 || regexes.size() == most_regexes ||
        (branch.op != Op::JumpIf && branch.op != Op::JumpUnless) || branch.b != pc->a ||
        branch.a <= 0 || pc->a < rules.window + offset_of(rules.local_count)) {
      return std::nullopt;
    }
    regexes.push_back(&program.constants[-1 - regex / offset_of(1)]);
    if (regexes.back()->kind() != Kind::Regex) return std::nullopt;
    pc = branch.op == Op::JumpUnless ? jump_target(&branch) : &branch + 1;
  }
  return regexes;
}

std::size_t RecordFilter::skip(records::RecordReader& reader, ops::Regexes& regexes) {
  // With several regexes, one that matches far ahead must not be searched that far each time.
  constexpr std::size_t window = 2048;
  std::size_t skipped = 0;
  for (std::size_t step = 1; step != 0; skipped += step) {
    std::string_view text = reader.buffered_records();
    if (text.empty()) {
      rest_ = 0;
      return skipped;
    }
    const std::size_t reach = std::min(text.size() - 1, regexes_.size() > 1 ? window : text.size());
    std::size_t first = reach;
    for (const Value* regex : regexes_) {
      regex::Matcher& matcher = regexes.get(*regex, *regex).matcher;
      first = std::min(first, matcher.next_candidate(text.substr(0, reach), 0));
    }
    step = reader.skip_before(text.data() + first);
    if (first < reach) {
      skipped += step;
      break;
    }
  }
  next_rest_ = skipped > 0 ? 0 : std::min(next_rest_ * 2 + 1, longest_rest);
  rest_ = next_rest_ / 4;
  return skipped;
}

}  // namespace hawk::vm
