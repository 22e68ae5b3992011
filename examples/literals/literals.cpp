#include <awk.hpp>
#include <hawk/literal.hpp>
#include <iostream>
#include <string>

using namespace hawk::literals;
using namespace awk;

// The three forms that docs/literals.md begins with.
void use_each_form(const std::string& input) {
  std::string names = input | "{ print $2 }"_hawk;
  std::string sums = input | "sum += $1; print $0 sum"_awk;
  hawk::Runtime runtime("function twice(n) { return 2 * n }"_hawk);
  std::cout << names << sums << runtime.call("twice", 21).number() << '\n';
}

int main() try {
  const std::string orders = "tea 3 2.50\ncake 1 4\ntea 2 2.50\n";

  // A literal is a filter...
  std::cout << (orders | "{ n[$1] += $2 } END { for (item in n) print item, n[item] }"_hawk);

  // ...and a Program, which may call the host's functions.
  hawk::Compiler natives;
  natives.define("with_tax", [](double net) { return net * 1.25; });
  hawk::Runtime runtime("{ total += with_tax($2 * $3) }"_hawk.link(natives));
  runtime.run(orders);
  std::cout << runtime.get("total").number() << '\n';

  // The small language counts fields from zero.
  std::cout << (orders | "{ count += $1 } { print count 'items' }"_awk);

  use_each_form("jam 4\n");
} catch (const hawk::Error& error) {
  std::cerr << error.report();
  return 1;
}
