// How gawk's extensions change the reading of files. Each is asked when a file is opened.
#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "io/stream.hpp"

namespace hawk::streams {

struct InputParsers {
  // For a name that the Host has refused only because it is a directory. NUL ends each record.
  std::function<std::unique_ptr<io::Stream>(std::string_view name)> open_directory;
  // Whether the file is to be one record.
  std::function<bool()> reads_whole_files;
};

}  // namespace hawk::streams
