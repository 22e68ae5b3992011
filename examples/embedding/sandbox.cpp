// Runs scripts that cannot be trusted.
#include <hawk/hawk.hpp>
#include <iostream>

int main() {
  const hawk::Compiler compiler({.deny = hawk::Deny::All});
  const hawk::RuntimeOptions limits{
      .deny = hawk::Deny::All, .memory_limit = 1 << 20, .call_depth_limit = 200, .time_limit = 0.5};
  for (const char* script : {
           "BEGIN { print 6 * 7 }",
           "BEGIN { system(\"date\") }",
           "BEGIN { for (s = \"x\";;) s = s s }",
           "BEGIN { while (1) n++ }",
       }) {
    try {
      std::cout << hawk::Runtime(compiler.compile(script), limits).run("");
    } catch (const hawk::Error& error) {
      std::cout << "line " << error.place().line << ": " << error.message() << '\n';
    }
  }
}
