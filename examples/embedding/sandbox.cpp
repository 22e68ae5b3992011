// Runs scripts that cannot be trusted.
#include <hawk/hawk.hpp>
#include <iostream>
#include <string>

namespace {

std::string run_untrusted(std::string_view script, std::string_view input) {
  if (script.size() > 16384) throw hawk::Error("the script is too long");
  const hawk::Compiler compiler({.deny = hawk::Deny::All});
  hawk::Runtime runtime(compiler.compile(script), {.errors = [](std::string_view) {},
                                                   .deny = hawk::Deny::All,
                                                   .memory_limit = 4 << 20,
                                                   .time_limit = 0.5});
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
