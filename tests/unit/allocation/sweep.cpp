// allocation_test [--exhaustive] [PREFIX...] runs the scenarios whose names have such a prefix.
// --exhaustive also compiles each program, and runs it under the JIT, with failures.
#include "allocation/sweep.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

namespace hawk::faults {
namespace {

constexpr std::size_t longest_transcript = 4096;

struct GivingUp {};

struct Pass {
  const char* name;
  Span span;
  bool repeats;
};

// Each scenario has a process of its own, so that a crash can be told with its place.
struct Progress {
  const char* pass;
  long nth;
  long points;  // the allocations of undisturbed runs
  long trials;
  long absorbed;  // the trials that succeeded all the same
};

int open_descriptors() {
  int count = 0;
  for (int number = 0; number < 16; ++number) count += ::fcntl(number, F_GETFD) >= 0 ? 1 : 0;
  return count;
}

template <typename Visit>
void for_each_file(Visit visit) {
  DIR* folder = ::opendir(".");
  while (const dirent* entry = ::readdir(folder)) visit(entry->d_name);
  ::closedir(folder);
}

int file_count() {
  int count = 0;
  for_each_file([&](const char* /*name*/) { ++count; });
  return count;
}

class Sweep {
 public:
  // The first run fills whatever is made once for each process.
  explicit Sweep(const Scenario& scenario) : scenario_(scenario) {
    Trial first(nullptr, false);
    scenario.play(first);
    expected_ = first.transcript();
    if (expected_.empty()) throw std::logic_error("the scenario says nothing");
    descriptors_ = open_descriptors();
    files_ = file_count();
  }

  // What went wrong, if anything.
  std::string attempt(const Pass& pass, long nth, bool trace = false) {
    Trial trial(&expected_, pass.repeats);
    std::array<char, 2 * longest_transcript> fault{};
    const long before = held();
    const auto note = [&](const char* what, const char* detail = "") {
      if (fault[0] == 0) std::snprintf(fault.data(), fault.size(), "%s%s", what, detail);
    };
    start(nth, pass.span, trace);
    try {
      scenario_.play(trial);
      absorbed = stop();
      if (trial.transcript() != expected_) note("a wrong result:\n", trial.transcript().c_str());
    } catch (const GivingUp&) {
      absorbed = false;
    } catch (const std::exception& error) {
      note("an exception: ", error.what());
    } catch (const OutOfMemory&) {
      note("out of memory again");
    }
    stop();
    if (held() != before) note("a leak");
    if (open_descriptors() != descriptors_) note("a descriptor is left open");
    if (::waitpid(-1, nullptr, WNOHANG) >= 0) note("a child is left");
    if (file_count() != files_) note("a file is left");
    return fault.data();
  }

  [[nodiscard]] const std::string& expected() const { return expected_; }

  bool absorbed = false;

 private:
  const Scenario& scenario_;
  std::string expected_;
  int descriptors_ = 0;
  int files_ = 0;
};

bool passes(const Scenario& scenario, Progress& progress) try {
  Sweep sweep(scenario);
  std::vector<Pass> all{{"once", Span::Once, scenario.keeps_state},
                        {"for good", Span::FromThen, false}};
  if (scenario.keeps_state) all.push_back({"until reported", Span::FromThen, true});
  for (const Pass& pass : all) {
    progress.pass = pass.name;
    for (progress.nth = 0;; ++progress.nth) {
      if (const std::string fault = sweep.attempt(pass, progress.nth); !fault.empty()) {
        std::fprintf(stderr, "%s\nexpected:\n%s\n", fault.c_str(), sweep.expected().c_str());
        sweep.attempt(pass, progress.nth, true);
        return false;
      }
      if (!struck()) break;
      ++progress.trials;
      progress.absorbed += sweep.absorbed ? 1 : 0;
    }
  }
  progress.points += progress.nth;
  return progress.nth > 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return false;
}

bool passes_in_a_child(const Scenario& scenario, Progress& progress) {
  progress.pass = "undisturbed";
  progress.nth = 0;
  std::fflush(nullptr);
  const pid_t child = ::fork();
  if (child == 0) std::exit(passes(scenario, progress) ? 0 : 1);
  int status = -1;
  ::waitpid(child, &status, 0);
  for_each_file(::unlink);
  if (status == 0) {
    std::printf("%6ld  %s\n", progress.nth, scenario.name.c_str());
  } else {
    std::printf("FAILED  %s, at allocation %ld (%s)\n", scenario.name.c_str(), progress.nth,
                progress.pass);
  }
  return status == 0;
}

}  // namespace

Trial::Trial(const std::string* expected, bool repeats) : expected_(expected), repeats_(repeats) {
  transcript_.reserve(longest_transcript);
}

void Trial::say(std::string_view text) {
  if (transcript_.size() + text.size() > longest_transcript) {
    stop();
    throw std::logic_error("the scenario says too much");
  }
  transcript_ += text;
}

void Trial::say_number(double number) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%g ", number);
  say(text.data());
}

void Trial::take_back(std::size_t start) {
  const bool due = stop() && struck();
  if (!due) throw std::logic_error("out of memory, though no allocation has failed");
  if (!expected_->starts_with(transcript_)) {
    throw std::logic_error("wrong output before the failure:\n" + transcript_);
  }
  if (!repeats_) {
    resume();
    throw GivingUp();
  }
  transcript_.resize(start);
}

void write_file(const char* name, std::string_view text) {
  std::FILE* file = std::fopen(name, "w");
  if (file == nullptr || std::fwrite(text.data(), 1, text.size(), file) != text.size() ||
      std::fclose(file) != 0) {
    throw std::runtime_error("cannot write a file for the scenario");
  }
}

}  // namespace hawk::faults

int main(int argc, char** argv) {
  using namespace hawk::faults;
  std::vector<std::string> prefixes(argv + 1, argv + argc);
  std::vector<Scenario> scenarios;
  add_programs(scenarios, std::erase(prefixes, "--exhaustive") != 0);
  add_cpp_api(scenarios);
  add_c_api(scenarios);

  const char* temporary = std::getenv("TMPDIR");
  std::string folder = std::string(temporary != nullptr ? temporary : "/tmp") + "/hawk-XXXXXX";
  void* shared =
      ::mmap(nullptr, sizeof(Progress), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED || ::mkdtemp(folder.data()) == nullptr || ::chdir(folder.c_str()) != 0) {
    std::perror("allocation_test");
    return 1;
  }
  Progress& progress = *new (shared) Progress{};
  int failed = 0;
  for (const Scenario& scenario : scenarios) {
    const auto chooses = [&](const std::string& start) { return scenario.name.starts_with(start); };
    if (!prefixes.empty() && std::ranges::none_of(prefixes, chooses)) continue;
    failed += passes_in_a_child(scenario, progress) ? 0 : 1;
  }
  ::rmdir(folder.c_str());
  std::printf("%ld allocation points in %ld trials, of which %ld succeeded all the same\n",
              progress.points, progress.trials, progress.absorbed);
  return failed == 0 && progress.trials > 0 ? 0 : 1;
}
