#include "loader/sources.hpp"

#include <sys/stat.h>

#include <cerrno>
#include <cstring>
#include <vector>

#include "io/byte_order.hpp"
#include "ops/fault.hpp"
#include "os/system_host.hpp"
#include "text/quoted.hpp"

namespace hawk::loader {
namespace {

// As in gawk, what ENDFILE prints still goes into the file, and what END prints does not. A file
// that is named twice in a row is opened again first, so only the second pass over it counts.
constexpr std::string_view inplace_library = R"(@namespace "inplace"
BEGIN { enable = 1; filename = "" }  # An earlier run may have failed in the middle of a file.
BEGINFILE {
  upcoming = enable && ERRNO == "" ? FILENAME "" : ""
  if (filename != "" && filename != upcoming) end(filename, backup)
  filename = upcoming
  backup = suffix != "" ? suffix : awk::INPLACE_SUFFIX
  if (filename != "") begin(filename, backup)
}
END { if (filename != "") end(filename, backup) }
)";

compiler::SourceFile read_file(const std::string& path, Meter* meter) {
  compiler::SourceFile file{compiler::join(path), {}, compiler::join(path), {}};
  os::SystemHost host;
  const auto stream = host.open_file(path, io::FileMode::Read);
  for (std::size_t size = 0;;) {
    if (size > UINT32_MAX / 2)
      throw io::Error(io::describe_failure("read", text::quoted(path), EFBIG), EFBIG);
    file.text.resize(size + 16384);
    const std::size_t count = stream->read(std::span(file.text).subspan(size));
    file.text.resize(size += count);
    if (count == 0) break;
    if (meter != nullptr) meter->charge_text(count);
  }
  if (struct stat status{}; stat(path.c_str(), &status) == 0) {
    file.identity = compiler::join(status.st_dev, ":", status.st_ino);
  }
  return file;
}

}  // namespace

std::optional<io::Codepage> codepage_named(const std::string& name) {
  if (name.empty()) return std::nullopt;
  std::optional<io::Codepage> found = io::Codepage::find(name);
  if (!found) {
    throw ops::Fault(ErrorCode::NotFound,
                     "there is no encoding " + text::quoted(name) + io::Codepage::why_missing());
  }
  return found;
}

compiler::SourceFile SourceLoader::decoded(compiler::SourceFile file) const {
  std::optional<io::Codepage> codepage = codepage_named(options_.source_encoding);
  if (!codepage) codepage = io::wide_encoding(compiler::view(file.text));
  if (!codepage || file.name.empty()) return file;
  Buffer utf8(std::pmr::new_delete_resource());
  codepage->decode(compiler::view(file.text), utf8, text::quoted(compiler::view(file.name)));
  file.text = compiler::join(utf8.view());
  return file;
}

compiler::SourceFile SourceLoader::read(const Source& source, Meter* meter) {
  if (!source.text) return read_file(source.name, meter);
  if (meter != nullptr) meter->charge_text(source.text->size());
  const compiler::Text name = compiler::join(source.name);
  return {name, {source.text->begin(), source.text->end()}, name, {}};
}

void SourceLoader::note_progress(std::uint32_t nodes) {
  if (meter_ != nullptr) meter_->reach_nodes(nodes);
}

compiler::Text SourceLoader::fail(ErrorCode code, std::string_view reason) {
  failure_ = code;
  return compiler::join(reason);
}

compiler::Text SourceLoader::load(std::string_view name, const compiler::SourceFile& includer,
                                  compiler::SourceFile& found) {
  if (name == "inplace" || name == "inplace.awk") {
    found = read({"inplace", std::string(inplace_library)});
    found.identity = found.name;
    return {};
  }
  if (options_.include) {
    const Source source{std::string(name), options_.include(name)};
    if (!source.text) return fail(ErrorCode::NotFound, "the host has no such file");
    found = decoded(read(source, meter_));
    found.identity = found.name;
    return {};
  }
  if ((options_.deny & Deny::FileReads) != Deny::Nothing) {
    return fail(ErrorCode::Denied, "the sandbox does not allow reading it");
  }
  std::vector<std::string> paths;
  if (name.starts_with('/')) {
    paths.emplace_back(name);
  } else {
    const std::string_view beside = compiler::view(includer.path);
    paths.push_back(std::string(beside.substr(0, beside.rfind('/') + 1)).append(name));
    for (const std::string& folder : options_.include_folders) {
      paths.push_back((folder + "/").append(name));
    }
  }
  for (std::size_t index = 0, count = paths.size(); index < count; ++index) {
    paths.push_back(paths[index] + ".awk");
  }
  int reason = ENOENT;
  for (const std::string& path : paths) {
    try {
      found = decoded(read_file(path, meter_));
      return {};
    } catch (const io::Error& error) {
      if (error.code() != ENOENT) reason = error.code();
    }
  }
  return fail(reason == ENOENT ? ErrorCode::NotFound : ErrorCode::Io, std::strerror(reason));
}

}  // namespace hawk::loader
