// Runs a scenario again and again, failing its nth allocation for every n.
//
// A scenario is a series of steps, which write a transcript. A step either succeeds or says that
// memory ran out. It is then repeated on the same objects, and the whole transcript must be that of
// an undisturbed run. In another pass memory never comes back, and the objects are only destroyed.
// Either way no block, descriptor, child process or stray file may be left.
#pragma once

#include <functional>
#include <new>
#include <string>
#include <string_view>
#include <vector>

#include "allocation/faults.hpp"
#include "hawk/hawk.hpp"

namespace hawk::faults {

// How a step that uses the C API says it.
struct OutOfMemory {};

class Trial {
 public:
  // `expected` is null for the undisturbed run.
  Trial(const std::string* expected, bool repeats);

  // These do not allocate.
  void say(std::string_view text);
  void say_number(double number);
  Writer writer() {
    return [this](std::string_view text) { say(text); };
  }

  template <typename Work>
  void step(Work work) {
    const std::size_t start = transcript_.size();
    try {
      return work();
    } catch (const Error& error) {
      if (error.code() != ErrorCode::Memory) throw;
    } catch (const OutOfMemory&) {  // NOLINT(bugprone-empty-catch): it is repeated below
    }
    take_back(start);
    work();
  }

  // For a step in which the host's own strings, containers and functions allocate.
  template <typename Work>
  void host_step(Work work) {
    step([&] {
      try {
        work();
      } catch (const std::bad_alloc&) {
        throw OutOfMemory();
      }
    });
  }

  // For work that is not under test.
  template <typename Work>
  void undisturbed(Work work) {
    const bool started = stop();
    work();
    if (started) resume();
  }

  [[nodiscard]] const std::string& transcript() const { return transcript_; }

 private:
  void take_back(std::size_t start);

  const std::string* expected_;
  bool repeats_;
  std::string transcript_;
};

struct Scenario {
  std::string name;
  std::function<void(Trial&)> play;
  bool keeps_state = true;  // if not, there is nothing to learn from repeating a step
};

void add_programs(std::vector<Scenario>& all, bool exhaustive);
void add_cpp_api(std::vector<Scenario>& all);
void add_c_api(std::vector<Scenario>& all);

void write_file(const char* name, std::string_view text);

}  // namespace hawk::faults
