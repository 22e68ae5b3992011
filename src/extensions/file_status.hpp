// What the extensions tell about a file, in the form that gawk's give it.
#pragma once

#include <dirent.h>
#include <sys/stat.h>

#include <memory>
#include <string_view>

#include "value/map.hpp"

namespace hawk::extensions {

struct FileType {
  mode_t bits;
  char letter;  // as find -type has it
  std::string_view name;
};

FileType type_of(mode_t mode);

// `path` leads to the file, and `name` is what the map is to call it.
void describe_status(value::Heap& heap, value::Map& into, const char* path, std::string_view name,
                     const struct stat& status);

struct CloseDirectory {
  void operator()(DIR* directory) const { ::closedir(directory); }
};
using OpenDirectory = std::unique_ptr<DIR, CloseDirectory>;

}  // namespace hawk::extensions
