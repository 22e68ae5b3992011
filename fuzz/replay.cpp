// Gives each target the files of its corpus, with any compiler and no fuzzer: replay FOLDER
#include <filesystem>
#include <fstream>
#include <iterator>

#include "target.hpp"

int main(int count, char** arguments) {
  using namespace hawk::fuzz;
  namespace fs = std::filesystem;
  require(count == 2);
  for (const Target& target : targets) {
    const fs::path folder = fs::path(arguments[1]) / target.name;
    require(!fs::is_empty(folder));
    for (const fs::path& path : fs::directory_iterator(folder)) {
      std::fprintf(stderr, "%s\n", path.c_str());
      std::ifstream file(path, std::ios::binary);
      require(file.is_open());
      target.test(Input(std::string(std::istreambuf_iterator<char>(file), {})));
    }
  }
}
