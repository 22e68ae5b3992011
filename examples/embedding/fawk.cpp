// The bare core: a script that can do only what the host gives it.
#include <hawk/hawk.hpp>
#include <iostream>

int main() {
  hawk::Compiler compiler({.dialect = hawk::Dialect::Fawk, .fawk_print = false});
  compiler.define("say", [](std::string_view text) { std::cout << text << '\n'; });
  hawk::Runtime runtime(compiler.compile(R"(
    function greet(name) { fawk_print("unseen"); say("hello, " @ name); }
  )"));
  runtime.call("greet", "world");
}
