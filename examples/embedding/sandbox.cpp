// Runs scripts that cannot be trusted.
#include <hawk/hawk.hpp>
#include <iostream>
#include <string>

namespace {

std::string run_untrusted(std::string_view script, std::string_view input) {
  hawk::Compiler compiler;
  compiler.confine({.modules = {"json"},
                    .memory_limit = 4 << 20,
                    .time_limit = 0.5,
                    .output_limit = 1 << 20,
                    .compile_memory_limit = 16 << 20,
                    .compile_time_limit = 5});
  hawk::Runtime runtime(compiler.compile(script), {.errors = [](std::string_view) {}});
  return runtime.run(input);
}

}  // namespace

int main() {
  for (const char* script : {
           "{ print $1 * $2 }",
           "BEGIN { system(\"date\") }",
           "BEGIN { for (s = \"x\";;) s = s s }",
           "BEGIN { while (1) n++ }",
       }) {
    try {
      std::cout << run_untrusted(script, "6 7\n");
    } catch (const hawk::Error& error) {
      std::cout << "line " << error.place().line << ": " << error.message() << '\n';
    }
  }
}
