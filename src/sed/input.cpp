#include "sed/input.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <string>
#include <system_error>
#include <utility>

#include "compression/format.hpp"
#include "text/quoted.hpp"

namespace hawk::sed {

bool is_fatal(const io::InputError& failure_to_open) { return failure_to_open.code() == EISDIR; }

bool is_trouble(const io::InputError& failure_to_open) {
  const int code = failure_to_open.code();
  return code == EMFILE || code == ENFILE || code == ENOMEM || code == EIO;
}

InputFile::InputFile(std::string_view name, char line_end, io::Host& host, Outputs& outputs,
                     const RunOptions& options, std::unique_ptr<io::Stream> given)
    : owned_(std::move(given)),
      source_(options.standard_input),
      is_standard_(io::standard_stream_named(name, io::FileMode::Read) ==
                   io::StandardStream::Input),
      reader_(*this, {.memory = options.memory,
                      .before_blocking = [&outputs] { outputs.flush(); },
                      .max_record_size = SIZE_MAX}) {
  reader_.set_separator(records::RecordSeparator::one_byte(line_end));
  outputs.flush_files();
  if (!owned_ && (!is_standard_ || source_ == nullptr)) {
    owned_ = is_standard_ ? host.open_standard(io::StandardStream::Input)
                          : host.open_file(name, io::FileMode::Read);
  }
  if (owned_) source_ = owned_.get();
  // What has been taken from a pipe cannot be given back to whoever reads it next.
  reads_bytewise_ = options.unbuffered && !source_->is_regular_file();
  if (options.decompression) {
    decompressed_ = std::make_unique<compression::DecompressedStream>(
        *source_, is_standard_ ? "standard input" : text::quoted(name), *options.decompression);
    source_ = decompressed_.get();
  }
  if (options.input_encoding && !options.input_encoding->is_utf8()) {
    converted_ = std::make_unique<io::ConvertedStream>(*source_, *options.input_encoding,
                                                       text::quoted(name), options.memory);
    source_ = converted_.get();
  }
}

std::string InputFile::first_bytes() {
  io::RandomAccess* const file = owned_ ? owned_->random_access() : nullptr;
  std::string bytes(compression::longest_signature, '\0');
  return file != nullptr && file->read_at(0, bytes) ? bytes : "";
}

std::size_t InputFile::read(std::span<char> into) {
  const std::size_t count = source_->read(reads_bytewise_ ? into.first(1) : into);
  read_end_ = into.data() + count;
  return count;
}

bool InputFile::fetch() {
  if (!reader_.next(line_.text)) {
    line_ = {{read_end_, read_end_}, false};
    return false;
  }
  line_.terminated = !reader_.terminator().empty();
  return true;
}

std::size_t InputFile::unused() const {
  if (converted_ || (decompressed_ && !decompressed_->is_plain())) return 0;
  const std::size_t used = peeked_ ? 0 : line_.text.size() + (line_.terminated ? 1 : 0);
  return static_cast<std::size_t>(read_end_ - line_.text.data()) - used;
}

Input::Input(char line_end, io::Host& host, Outputs& outputs, const RunOptions& options)
    : line_end_(line_end), host_(host), outputs_(outputs), options_(options) {
  if (options.in_place && options.files.empty()) throw io::Error("no input files", EINVAL);
}

Input::Opened Input::open_next() {
  while (opened_count_ < std::max<std::size_t>(options_.files.size(), 1)) {
    std::string_view name = "-";
    if (!options_.files.empty()) name = options_.files[opened_count_];
    ++opened_count_;
    const std::string_view path = options_.in_place && name == "-" ? "./-" : name;
    const bool follows = options_.follow_symlinks && !options_.open_input &&
                         !io::standard_stream_named(path, io::FileMode::Read);
    std::string shown = follows && name == path ? host_.follow_links(name) : std::string(name);
    try {
      auto given = options_.open_input ? options_.open_input(opened_count_ - 1) : nullptr;
      auto file =
          std::make_unique<InputFile>(path, line_end_, host_, outputs_, options_, std::move(given));
      if (!options_.decompression && !options_.in_place && !file->is_standard()) {
        if (const auto warning =
                compression::compression_warning(name, file->first_bytes(), "--decompress"))
          outputs_.warn("warning: " + *warning);
      }
      return {std::move(file), std::move(shown)};
    } catch (const io::InputError& error) {
      if (is_fatal(error) || options_.command_name.empty()) throw;
      skipped_a_file_ = true;
      outputs_.warn(std::string("can't read ")
                        .append(name)
                        .append(": ")
                        .append(std::generic_category().message(error.code())));
    }
  }
  return {};
}

bool Input::next_file() {
  current_ = {};
  outputs_.finish_editing();
  current_ = upcoming_.file ? std::move(upcoming_) : open_next();
  if (current_.file && options_.in_place) outputs_.start_editing(current_.name);
  return current_.file != nullptr;
}

bool Input::no_later_lines(Space& borrower) {
  while (!upcoming_.file || upcoming_.file->at_end(borrower)) {
    upcoming_ = open_next();
    if (!upcoming_.file) return true;
  }
  return false;
}

std::size_t Input::unused_standard_input() const {
  for (const Opened* opened : {&upcoming_, &current_}) {
    if (opened->file && opened->file->is_standard()) return opened->file->unused();
  }
  return 0;
}

}  // namespace hawk::sed
