// Adds C++ functions to a script, and calls the script's own.
#include <hawk/hawk.hpp>
#include <iostream>
#include <map>

int main() {
  hawk::Compiler compiler;
  compiler.define("kib", [](double bytes) { return bytes / 1024; });
  const hawk::Program program = compiler.compile(R"(
    $2 >= smallest { total[$1] += kib($2) }
    function share(name, whole) { return 100 * total[name] / whole }
  )");

  hawk::Runtime runtime(program);
  runtime.set("smallest", 1000);
  runtime.run("ann 2048\nbob 1024\nann 1024\neve 10\n");

  for (const auto& [name, size] : runtime.get("total").as<std::map<std::string, double>>()) {
    std::cout << name << ' ' << size << " KiB\n";
  }
  std::cout << runtime.call("share", "ann", 4).number() << "%\n";
}
