// Edits text with a sed script, then runs scripts that are not to be trusted.
#include <hawk/sed.hpp>
#include <iostream>

std::string edit_confined(std::string_view text) {
  const hawk::SedScript script(text, {.extended = true});
  hawk::SedRuntime runtime(script,
                           {.deny = hawk::Deny::All, .memory_limit = 1 << 20, .time_limit = 1});
  std::string edited = runtime.run("some text\n");
  return edited;
}

int main() {
  const hawk::SedScript dates(R"(s/([0-9]{4})-([0-9]{2})-([0-9]{2})/\3.\2.\1/g)",
                              {.extended = true});
  std::cout << dates.run("from 2024-02-28 to 2024-03-01\n");

  for (const char* text : {"y/set/SET/", "s/a/b", "w stolen", ":a;s/.*/&&&&&&&&/;ba"}) {
    try {
      std::cout << edit_confined(text);
    } catch (const hawk::Error& error) {
      std::cout << error.what() << '\n';
    }
  }
}
