// A host that uses the library on a thread with a stack of 256 KiB.
//
// It stands in for the command in limits.cases, and so takes these of its arguments:
//   [--dialect=NAME] -d /dev/null -f FILE
//   --sed -f FILE
#include <pthread.h>

#include <cstdio>
#include <cstdlib>
#include <span>
#include <string>
#include <string_view>

#include "hawk/hawk.hpp"
#include "hawk/sed.hpp"

namespace {

struct Job {
  std::string_view mode;
  hawk::Source source;
  int status = 0;
};

hawk::Dialect dialect_of(std::string_view flag) {
  if (flag == "--dialect=posix") return hawk::Dialect::Posix;
  if (flag == "--dialect=qse") return hawk::Dialect::Qse;
  return flag == "--dialect=fawk" ? hawk::Dialect::Fawk : hawk::Dialect::Hawk;
}

int run_awk(const Job& job) {
  const hawk::Dialect dialect = dialect_of(job.mode);
  const hawk::Compiler compiler({.dialect = dialect});
  const std::span sources(&job.source, 1);
  if (compiler.deparse(sources).empty()) throw hawk::Error("the deparsed program is empty");
  const char* jit = std::getenv("HAWK_JIT");
  const bool always = jit != nullptr && std::string_view(jit) == "always";
  hawk::Runtime runtime(compiler.compile(sources),
                        {.jit = always ? hawk::Jit::Always : hawk::Jit::Off});
  return dialect == hawk::Dialect::Fawk ? runtime.run_function("main") : runtime.run();
}

int run_sed(const Job& job) {
  return hawk::SedRuntime(hawk::SedScript(std::span(&job.source, 1))).run();
}

void* work(void* argument) {
  Job& job = *static_cast<Job*>(argument);
  try {
    job.status = job.mode == "--sed" ? run_sed(job) : run_awk(job);
  } catch (const hawk::Error& error) {
    std::fputs(error.report().c_str(), stderr);
    job.status = 2;
  }
  return nullptr;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 3) return EXIT_FAILURE;
  Job job{argv[1], {argv[argc - 1], {}}};
  pthread_attr_t attributes;
  pthread_t thread;
  if (pthread_attr_init(&attributes) != 0 ||
      pthread_attr_setstacksize(&attributes, std::size_t{256} << 10) != 0 ||
      pthread_create(&thread, &attributes, work, &job) != 0 || pthread_join(thread, nullptr) != 0) {
    return EXIT_FAILURE;
  }
  return job.status;
}
