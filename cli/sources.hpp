// Reads program files, and finds the files that they include.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "hawk/compiler/source.hpp"
#include "io/host.hpp"

namespace hawk::cli {

class FileLoader final : public compiler::SourceLoader {
 public:
  FileLoader(io::Host& host, std::vector<std::string> folders)
      : host_(host), folders_(std::move(folders)) {}

  // Throws io::Error.
  compiler::SourceFile read(const std::string& path);

  // A relative name is tried beside the including file, then in each folder.
  compiler::Text load(std::string_view name, const compiler::SourceFile& includer,
                      compiler::SourceFile& found) override;

 private:
  io::Host& host_;
  std::vector<std::string> folders_;
};

}  // namespace hawk::cli
