#include "c_api/script_reader.hpp"

#include <algorithm>

#include "c_api/encodings.hpp"
#include "text/quoted.hpp"

namespace hawk::api {
namespace {

std::string path_of(const compiler::SourceFile& file) {
  return std::string(compiler::view(file.path));
}

}  // namespace

ScriptStream::ScriptStream(hawk_t& hawk, hawk_sio_impl_t handler, const std::string_view* name,
                           ScriptStream* includer)
    : hawk_(hawk), handler_(handler), name_(name != nullptr ? *name : "") {
  if (name != nullptr) argument_.name = name_.c_str();
  if (includer != nullptr) argument_.prev = &includer->argument_;
  call(HAWK_SIO_CMD_OPEN, "open");
  open_ = true;
}

ScriptStream::~ScriptStream() {
  if (open_) {
    hawk_.guard<hawk_ooi_t>(
        -1, [&] { return handler_(&hawk_, HAWK_SIO_CMD_CLOSE, &argument_, nullptr, 0); });
  }
}

compiler::Text ScriptStream::read() {
  constexpr std::size_t piece = 8192;
  compiler::Text text;
  for (std::size_t count = piece; count != 0;) {
    const std::size_t size = text.size();
    if (size > UINT32_MAX / 2) throw NumberedError(HAWK_EBUFFULL, "the script is too large");
    text.resize(size + piece);
    count = call(HAWK_SIO_CMD_READ, "read", &text[size], piece);
    text.resize(size + std::min(count, piece));
  }
  return text;
}

void ScriptStream::write(std::string_view text) {
  while (!text.empty()) {
    const std::size_t count =
        call(HAWK_SIO_CMD_WRITE, "write", const_cast<char*>(text.data()), text.size());
    if (count == 0) throw NumberedError(HAWK_EIOERR, "the handler takes no more of the script");
    text.remove_prefix(std::min(count, text.size()));
  }
}

void ScriptStream::close() {
  if (std::exchange(open_, false)) call(HAWK_SIO_CMD_CLOSE, "close");
}

std::size_t ScriptStream::call(hawk_sio_cmd_t command, const char* action, char* data,
                               std::size_t size) {
  const unsigned serial = hawk_.error.serial();
  const hawk_ooi_t result = handler_(&hawk_, command, &argument_, data, size);
  if (result >= 0) return result;
  if (hawk_.error.serial() != serial) {
    throw NumberedError(hawk_.error.number(), hawk_.error.message());
  }
  throw NumberedError(HAWK_EIOERR, std::string("the handler cannot ") + action + " the script");
}

ScriptReader::ScriptReader(hawk_t& hawk, hawk_sio_impl_t handler) : hawk_(hawk), handler_(handler) {
  file_options_.include_folders = loader::split_folders(hawk.include_folders);
}

ScriptReader::~ScriptReader() {
  while (!streams_.empty()) streams_.pop_back();
}

compiler::SourceFile ScriptReader::read(const hawk_parsestd_t& source) {
  switch (source.type) {
    case HAWK_PARSESTD_FILE:
    case HAWK_PARSESTD_FILEB: return read_file(source.u.file.path, source.u.file.cmgr);
    case HAWK_PARSESTD_OOCS:
    case HAWK_PARSESTD_BCS:
      return {{}, {source.u.bcs.ptr, source.u.bcs.ptr + source.u.bcs.len}, {}, {}};
    default: throw NumberedError(HAWK_EINVAL, "a source has an unknown type");
  }
}

compiler::SourceFile ScriptReader::read_through_handler() {
  ScriptStream& stream = streams_.emplace_back(hawk_, handler_);
  const hawk_sio_arg_t& opened = stream.argument();
  const compiler::Text name = compiler::join(opened.name != nullptr ? opened.name : "");
  compiler::SourceFile file = opened.path != nullptr
                                  ? read_file(opened.path, opened.cmgr)
                                  : compiler::SourceFile{name, stream.read(), name, {}};
  by_path_[path_of(file)].stream = &stream;
  return file;
}

compiler::Text ScriptReader::load(std::string_view name, const compiler::SourceFile& includer,
                                  compiler::SourceFile& found) {
  const std::pair key(path_of(includer), std::string(name));
  try {
    if (!included_.contains(key)) included_.emplace(key, read_include(name, includer));
  } catch (const std::runtime_error& error) {
    return compiler::join(error.what());
  }
  found = included_.at(key);
  return {};
}

compiler::SourceFile ScriptReader::read_file(const char* path, const hawk_cmgr_t* encoding) {
  compiler::SourceFile file =
      loader::SourceLoader::read({path != nullptr ? path : "-", std::nullopt});
  decode(file, encoding);
  return file;
}

compiler::SourceFile ScriptReader::read_include(std::string_view name,
                                                const compiler::SourceFile& includer) {
  Known known = by_path_[path_of(includer)];
  const std::size_t limit = hawk_.limit(HAWK_OPT_DEPTH_INCLUDE);
  if (++known.depth > limit && limit != 0) {
    throw ops::Fault("includes may nest only " + std::to_string(limit) + " deep");
  }
  hawk_sio_arg_t opened{};
  if (handler_ != nullptr) {
    known.stream = &streams_.emplace_back(hawk_, handler_, &name, known.stream);
    opened = known.stream->argument();
  }
  compiler::SourceFile file;
  if (handler_ != nullptr && opened.path == nullptr) {
    file = {compiler::join(name), known.stream->read(), compiler::join(name), compiler::join(name)};
  } else {
    const compiler::Text reason =
        loader::SourceLoader(file_options_)
            .load(opened.path != nullptr ? opened.path : name, includer, file);
    if (!reason.empty()) throw ops::Fault(std::string(compiler::view(reason)));
    decode(file, opened.cmgr);
  }
  by_path_[path_of(file)] = known;
  return file;
}

void ScriptReader::decode(compiler::SourceFile& file, const hawk_cmgr_t* encoding) const {
  if (encoding == nullptr) encoding = hawk_.script_encoding;
  if (encoding == nullptr) return;
  Buffer decoded(std::pmr::new_delete_resource());
  codepage_of(encoding).decode(compiler::view(file.text), decoded,
                               text::quoted(compiler::view(file.name)));
  file.text.assign(decoded.view().begin(), decoded.view().end());
}

}  // namespace hawk::api
