#include "sed/output.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <string>
#include <utility>

#include "text/quoted.hpp"

namespace hawk::sed {
namespace {

constexpr std::size_t buffer_size = std::size_t{64} << 10;

std::unique_ptr<io::ConvertedStream> encoder_for(io::Stream& stream, std::string_view name,
                                                 const RunOptions& options) {
  if (!options.output_encoding || options.output_encoding->is_utf8()) return nullptr;
  return std::make_unique<io::ConvertedStream>(stream, *options.output_encoding, text::quoted(name),
                                               options.memory);
}

std::string backup_name(std::string_view file, std::string_view pattern) {
  if (pattern.empty() || pattern == "*") return {};
  std::string name(pattern.find('*') == std::string_view::npos ? file : "");
  for (const char byte : pattern) name += byte == '*' ? file : std::string_view(&byte, 1);
  return name;
}

std::string_view escape(std::uint8_t byte, std::array<char, 4>& room) {
  const auto digit = [&](int shift) { return static_cast<char>('0' + (byte >> shift & 7)); };
  room = {'\\', digit(6), digit(3), digit(0)};
  if (byte == '\\' || (byte >= '\a' && byte <= '\r')) {
    room[1] = byte == '\\' ? '\\' : "abtnvfr"[byte - '\a'];
    return {room.data(), 2};
  }
  if (byte < ' ' || byte > '~') return {room.data(), room.size()};
  room[0] = static_cast<char>(byte);
  return {room.data(), 1};
}

}  // namespace

void refuse_input_as_output(io::Host& host, std::span<const std::string> inputs,
                            std::string_view output) {
  if (io::standard_stream_named(output, io::FileMode::Write)) return;
  const std::optional<io::FileFacts> file = host.examine(output, io::Look::Outside);
  const auto is_output = [&](std::string_view input) {
    if (!file) return input == output;
    const std::optional<io::FileFacts> other = host.examine(input, io::Look::Outside);
    return other && other->id == file->id;
  };
  if (inputs.empty() ? !is_output("-") : std::ranges::none_of(inputs, is_output)) return;
  throw io::Error(text::quoted(output) + " is both the input and the output", EINVAL);
}

Sink::Sink(streams::Edit& edit, const RunOptions& options)
    : writer_(edit, buffer_size, options.memory) {}

Sink::Sink(io::Stream& stream, std::unique_ptr<io::Stream> owned, std::string_view name,
           std::size_t threshold, const RunOptions& options)
    : owned_(std::move(owned)),
      converted_(encoder_for(stream, name, options)),
      writer_(converted_ ? *converted_ : stream,
              options.unbuffered || stream.is_terminal() ? 0 : threshold, options.memory) {}

void Sink::finish() {
  writer_.flush();
  if (converted_) converted_->finish_writing();
}

void Sink::confirm() {
  writer_.flush();
  if (owned_) owned_->confirm_writes();
}

void Sink::close() {
  finish();
  confirm();
  if (owned_) owned_->close();
}

void Output::write_escaped(std::string_view text, std::size_t width) {
  end_line();
  Buffer& buffer = writer_->buffer();
  std::size_t column = 0;
  for (const char byte : text) {
    std::array<char, 4> room{};
    const std::string_view shown = escape(static_cast<std::uint8_t>(byte), room);
    if (width != 0 && column + shown.size() >= width) {
      write_line("\\");
      column = 0;
    }
    buffer.append(shown);
    column += shown.size();
  }
  write_line("$");
}

Outputs::Outputs(const Script& script, io::Host& host, const RunOptions& options)
    : host_(host),
      options_(options),
      line_end_(script.options.line_end),
      quiet_(script.options.quiet),
      files_(options.memory),
      sinks_(options.memory),
      edit_(host, options.memory, [this](const std::string& text) { warn("warning: " + text); }) {
  if (!options.files.empty() || options.standard_input == nullptr) {
    if (!options.output_file.empty())
      refuse_input_as_output(host, options.files, options.output_file);
    // A script may fill a new file with w, and read it later.
    for (const std::string_view name : script.outputs) {
      const std::optional<io::FileFacts> file = host.examine(name, io::Look::Outside);
      if (file && file->size != 0) refuse_input_as_output(host, options.files, name);
    }
  }
  for (const std::string_view name : script.outputs) files_.emplace_back(open(name), line_end_);
  if (options.in_place) return;
  main_ = {open(options.output_file.empty() ? "/dev/stdout" : options.output_file), line_end_};
}

Sink& Outputs::standard(io::StandardStream which) {
  const bool is_output = which == io::StandardStream::Output;
  std::optional<Sink>& sink = is_output ? standard_output_ : standard_error_;
  if (sink) return *sink;
  const bool is_given = is_output && options_.standard_output != nullptr;
  std::unique_ptr<io::Stream> owned = is_given ? nullptr : host_.open_standard(which);
  io::Stream& stream = is_given ? *options_.standard_output : *owned;
  return sink.emplace(stream, std::move(owned), "-", is_output ? buffer_size : 0, options_);
}

Sink& Outputs::open(std::string_view name) {
  if (const auto which = io::standard_stream_named(name, io::FileMode::Write)) {
    return standard(*which);
  }
  std::unique_ptr<io::Stream> owned = host_.open_file(name, io::FileMode::Write);
  io::Stream& stream = *owned;
  return sinks_.emplace_back(stream, std::move(owned), name, buffer_size, options_);
}

void Outputs::for_each_sink(void (*step)(Sink& sink)) {
  io::FirstError first;
  for (Sink& sink : sinks_) first.attempt([&] { step(sink); });
  if (standard_output_) first.attempt([&] { step(*standard_output_); });
  first.rethrow();
}

void Outputs::warn(std::string_view message) {
  flush();
  const std::string_view name = options_.command_name.empty() ? "sed" : options_.command_name;
  standard(io::StandardStream::Error)
      .write_unencoded(std::string(name).append(": ").append(message) + '\n');
}

void Outputs::start_editing(std::string_view name) {
  edit_.start(name,
              {.symlinks = options_.follow_symlinks ? io::Symlinks::Follow : io::Symlinks::Replace,
               .read_as = options_.input_encoding,
               .write_as = options_.output_encoding,
               .decompresses = options_.decompression.has_value()});
  main_ = {edited_.emplace(edit_, options_), line_end_};
}

void Outputs::warn_of_unread_lines() {
  warn("warning: the script has quit, so " + text::quoted(edit_.target()) +
       " loses its remaining lines");
}

void Outputs::finish_editing() {
  if (!edited_) return;
  edited_->finish();
  edited_.reset();
  // The script may have moved lines there, which the original is the only other copy of.
  for_each_sink([](Sink& sink) { sink.confirm(); });
  if (quiet_ && edit_.empties_file() && !edit_.is_compressed()) {
    warn("warning: nothing was printed under -n, so " + text::quoted(edit_.target()) +
         " becomes empty");
  }
  edit_.commit(backup_name(edit_.target(), options_.backup));
}

void Outputs::flush_files() {
  for (Sink& sink : sinks_) sink.writer().flush();
}

void Outputs::flush() {
  for_each_sink([](Sink& sink) { sink.writer().flush(); });
}

void Outputs::close() {
  finish_editing();
  for_each_sink([](Sink& sink) { sink.close(); });
}

}  // namespace hawk::sed
