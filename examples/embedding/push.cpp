// Pushes input as it arrives, and gets output as soon as a record is complete.
#include <hawk/hawk.hpp>
#include <iostream>

int main() {
  const hawk::Program program("$2 >= 500 { print $1 } END { print NR, \"requests\" }");
  hawk::Runtime runtime(program,
                        {.output = [](std::string_view text) { std::cout << "got " << text; }});
  for (const char* chunk : {"/a 200\n/b 5", "03\n/c", " 500"}) {
    std::cout << "feed\n";
    runtime.feed(chunk);
  }
  std::cout << "finish\n";
  return runtime.finish();
}
