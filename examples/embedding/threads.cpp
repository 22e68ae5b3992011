// One Program, and a Runtime for each thread.
#include <future>
#include <hawk/hawk.hpp>
#include <iostream>

int main() {
  const hawk::Program program("{ words += NF } END { print words }");
  std::vector<std::future<std::string>> counts;
  for (const char* text : {"one\n", "one two\nthree\n"}) {
    counts.push_back(std::async(std::launch::async, [&, text] { return program.run(text); }));
  }
  for (auto& count : counts) std::cout << count.get();
}
