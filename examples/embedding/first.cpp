// The first examples of the README and of docs/embedding.md.
#include <hawk/hawk.hpp>
#include <iostream>
#include <string>

namespace {

void filter_text() {
  hawk::Compiler compiler;
  compiler.define("kib", [](double bytes) { return bytes / 1024; });
  hawk::Runtime runtime(compiler.compile("{ print $1, kib($2) }"));
  std::string output = runtime.run("logo.png 2048\n");
  std::cout << output;
}

void read_a_global() {
  hawk::Compiler compiler;
  compiler.define("kib", [](double bytes) { return bytes / 1024; });
  hawk::Runtime runtime(compiler.compile("{ total += kib($2) }"));
  runtime.run("logo.png 2048\n");
  double total = runtime.get("total").number();  // 2
  std::cout << total << '\n';
}

}  // namespace

int main() {
  filter_text();
  read_a_global();
}
