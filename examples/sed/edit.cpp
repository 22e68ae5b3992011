// Edits text with a sed script, then runs scripts that are not to be trusted.
#include <hawk/sed.hpp>
#include <iostream>

int main() {
  const hawk::SedScript dates(R"(s/([0-9]{4})-([0-9]{2})-([0-9]{2})/\3.\2.\1/g)",
                              {.extended = true});
  std::cout << dates.run("from 2024-02-28 to 2024-03-01\n");

  for (const char* text : {"y/abc/ABC/", "s/a/b", "w stolen", ":a;s/.*/&&/;ba"}) {
    try {
      hawk::SedRuntime runtime(hawk::SedScript(text),
                               {.deny = hawk::Deny::All, .memory_limit = 1 << 20});
      std::cout << runtime.run("a cab\n");
    } catch (const hawk::Error& error) {
      std::cout << error.what() << '\n';
    }
  }
}
