// Files for the tests of the C API and the classes over it.
#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

// A temporary folder, which goes with the files that were named in it.
class Folder {
 public:
  Folder() { EXPECT_NE(::mkdtemp(path.data()), nullptr); }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    for (const std::string& file : files_) std::remove(file.c_str());
    ::rmdir(path.c_str());
  }

  std::string name(const std::string& file) { return files_.emplace_back(path + "/" + file); }

  std::string write(const std::string& file, const std::string& text) {
    std::FILE* stream = std::fopen(name(file).c_str(), "w");
    std::fwrite(text.data(), 1, text.size(), stream);
    std::fclose(stream);
    return name(file);
  }

  std::string read(const std::string& file) {
    std::FILE* stream = std::fopen(name(file).c_str(), "r");
    if (stream == nullptr) return "(missing)";
    std::string text(4096, '\0');
    text.resize(std::fread(text.data(), 1, text.size(), stream));
    std::fclose(stream);
    return text;
  }

  std::string path = testing::TempDir() + "hawk-XXXXXX";

 private:
  std::vector<std::string> files_;
};
