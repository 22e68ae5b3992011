#include "sources.hpp"

#include <sys/stat.h>

#include <cerrno>
#include <cstring>

namespace hawk::cli {

compiler::SourceFile FileLoader::read(const std::string& path) {
  compiler::SourceFile file{compiler::join(path), {}, compiler::join(path), {}};
  const auto stream = host_.open_file(path, io::FileMode::Read);
  for (std::size_t size = 0;;) {
    if (size > UINT32_MAX / 2)
      throw io::Error(io::describe_failure("read", io::quote(path), EFBIG), EFBIG);
    file.text.resize(size + 16384);
    const std::size_t count = stream->read(std::span(file.text).subspan(size));
    file.text.resize(size += count);
    if (count == 0) break;
  }
  if (struct stat status{}; stat(path.c_str(), &status) == 0) {
    file.identity = compiler::join(status.st_dev, ":", status.st_ino);
  }
  return file;
}

compiler::Text FileLoader::load(std::string_view name, const compiler::SourceFile& includer,
                                compiler::SourceFile& found) {
  std::vector<std::string> paths;
  if (name.starts_with('/')) {
    paths.emplace_back(name);
  } else {
    const std::string_view beside = compiler::view(includer.path);
    paths.push_back(std::string(beside.substr(0, beside.rfind('/') + 1)).append(name));
    for (const std::string& folder : folders_) paths.push_back((folder + "/").append(name));
  }
  int reason = ENOENT;
  for (const std::string& path : paths) {
    try {
      found = read(path);
      return {};
    } catch (const io::Error& error) {
      if (error.code() != ENOENT) reason = error.code();
    }
  }
  return compiler::join(std::strerror(reason));
}

}  // namespace hawk::cli
