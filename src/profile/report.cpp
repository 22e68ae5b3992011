#include "profile/report.hpp"

#include <algorithm>
#include <cstdio>
#include <functional>
#include <map>
#include <numeric>
#include <optional>
#include <string_view>

namespace hawk::profile {
namespace {

constexpr std::size_t hottest_shown = 10;

struct Tally {
  std::string label;
  std::optional<std::uint64_t> count = {};  // none for a line without code
  double seconds = 0;
};

// One for each line of a source file.
struct Listing {
  explicit Listing(const compiler::SourceFile& file)
      : name(file.name.empty() ? "<command line>" : compiler::view(file.name)) {
    const std::string_view source = compiler::view(file.text);
    for (std::size_t start = 0; start < source.size() || lines.empty();) {
      const std::size_t end = std::min(source.find('\n', start), source.size());
      std::string_view line = source.substr(start, end - start);
      if (line.ends_with('\r')) line.remove_suffix(1);
      starts.push_back(start);
      lines.push_back({std::string(line)});
      start = end + 1;
    }
  }

  Tally& line_at(std::size_t offset) {
    return lines[std::ranges::upper_bound(starts, offset) - starts.begin() - 1];
  }

  std::string name;
  std::vector<std::size_t> starts;
  std::vector<Tally> lines;
};

class Report {
 public:
  Report(const vm::Program& program, const Profile& profile)
      : program_(program),
        profile_(profile),
        listings_(program.files.begin(), program.files.end()),
        total_(std::reduce(profile.seconds.begin(), profile.seconds.end())) {
    constexpr std::string_view sections[] = {"(initial values)", "BEGIN", "(rules)", "END"};
    const std::size_t functions = program.summary.function_count;
    const std::size_t count = functions + std::size(sections);
    for (std::size_t number = 0; number < count; ++number) {
      const vm::Function& routine = program.functions[number];
      add_routine(
          number < functions ? routine.name : sections[number - functions], routine,
          number + 1 < count ? index_of(program.functions[number + 1].entry) : program.code.size());
    }
  }

  std::string text() {
    char heading[128];
    std::snprintf(heading, sizeof heading, "%.3f seconds, on one thread and without the JIT\n",
                  total_);
    out_ = heading;
    std::vector<Tally> placed = {reading_};
    for (const Listing& listing : listings_) {
      for (std::size_t number = 0; const Tally& line : listing.lines) {
        const std::size_t indent = std::min(line.label.find_first_not_of(" \t"), line.label.size());
        placed.push_back(
            {listing.name + ":" + std::to_string(++number) + ": " + line.label.substr(indent),
             line.count, line.seconds});
      }
    }
    put_hottest("Hottest lines", std::move(placed), hottest_shown);
    routines_.push_back(reading_);
    put_hottest("Functions, each without those that it calls", routines_, routines_.size());
    for (const Listing& listing : listings_) {
      put_heading(listing.name);
      for (std::size_t number = 0; const Tally& line : listing.lines) {
        char prefix[32];
        std::snprintf(prefix, sizeof prefix, line.label.empty() ? "%4zu" : "%4zu  ", ++number);
        put(line, prefix);
      }
    }
    return std::move(out_);
  }

 private:
  [[nodiscard]] std::size_t index_of(const Instruction* instruction) const {
    return instruction - program_.code.data();
  }

  void add_routine(std::string_view name, const vm::Function& routine, std::size_t end) {
    const std::size_t begin = index_of(routine.entry);
    const bool is_function = &routine < &program_.section(vm::Section::Initialisers);
    if (!is_function && end - begin == 1) return;
    Tally& whole = routines_.emplace_back(std::string(name), profile_.calls[begin]);
    const bool is_rules = &routine == &program_.section(vm::Section::Main);
    if (is_function) {
      // The closing return stands at the function's first line.
      line_of(end - 1).count = std::max(line_of(end - 1).count, whole.count);
    }
    for (std::size_t index = begin; index < end; ++index) {
      const Instruction& code = program_.code[index];
      if (code.op == Op::NextRecord) {
        reading_.seconds += profile_.seconds[index];
        whole.count = reading_.count = profile_.calls[index];
        continue;
      }
      whole.seconds += profile_.seconds[index];
      // The jump to the first record and the closing return are in no line.
      if (index == end - 1 || (is_rules && index == begin)) continue;
      Tally& line = line_of(index);
      line.count = std::max(line.count.value_or(0), profile_.counts[index]);
      line.seconds += profile_.seconds[index];
    }
  }

  Tally& line_of(std::size_t index) {
    const compiler::Position position = program_.positions[index];
    return listings_[position.file].line_at(position.offset);
  }

  void put_heading(std::string_view title) {
    out_.append("\n       count    time  ").append(title) += '\n';
  }

  void put(const Tally& tally, std::string_view prefix = {}) {
    char figures[64];
    std::snprintf(figures, sizeof figures, "%12s ",
                  tally.count ? std::to_string(*tally.count).c_str() : "");
    out_ += figures;
    std::snprintf(figures, sizeof figures, "%6.1f%%  ",
                  total_ > 0 ? 100 * tally.seconds / total_ : 0);
    out_.append(tally.count.value_or(0) != 0 || tally.seconds > 0 ? figures : "         ");
    out_.append(prefix).append(tally.label) += '\n';
  }

  // Where a run was too short to be timed, the counts decide.
  void put_hottest(std::string_view title, std::vector<Tally> tallies, std::size_t most) {
    std::erase_if(tallies, [](const Tally& tally) {
      return tally.count.value_or(0) == 0 && tally.seconds == 0;
    });
    // Equal ones keep their order.
    std::multimap<std::pair<double, std::uint64_t>, const Tally*, std::greater<>> ranked;
    for (const Tally& tally : tallies)
      ranked.emplace(std::pair(tally.seconds, tally.count.value_or(0)), &tally);
    put_heading(title);
    for (auto next = ranked.begin(); next != ranked.end() && most-- > 0; ++next) put(*next->second);
  }

  const vm::Program& program_;
  const Profile& profile_;
  std::vector<Listing> listings_;
  std::vector<Tally> routines_;
  Tally reading_{"(reading records)"};
  double total_;
  std::string out_;
};

}  // namespace

std::string report(const vm::Program& program, const Profile& profile) {
  return Report(program, profile).text();
}

}  // namespace hawk::profile
