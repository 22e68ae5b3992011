// Entries live in a list, which gives them a fixed address and an order, and are indexed by name.
// One name may be open in several channels at once, as when a file is both written and read.
#include "streams/stream_table.hpp"

#include <algorithm>
#include <cerrno>
#include <iterator>
#include <utility>

#include "io/byte_order.hpp"
#include "os/examine.hpp"
#include "text/quoted.hpp"
#include "text/unicode.hpp"

namespace hawk::streams {
namespace {

constexpr std::size_t large_threshold = std::size_t{63} << 10;
constexpr std::size_t small_threshold = std::size_t{3} << 10;

// Redirections beyond this many get small buffers, so that thousands of them stay cheap.
constexpr std::size_t max_large_buffers = 32;

// Whatever kind of Error a Host throws, failing to open an input is an InputError.
template <class Open>
std::unique_ptr<io::Stream> open_input(const Open& open) {
  try {
    return open();
  } catch (const io::Error& error) {
    throw io::InputError(error.what(), error.code());
  }
}

}  // namespace

StreamTable::StreamTable(io::Host& host, std::pmr::memory_resource* memory,
                         std::function<io::CommandOptions()> command_options)
    : host_(host),
      memory_(memory),
      command_options_(std::move(command_options)),
      files_(host, memory),
      input_({}, Channel::FromFile, memory),
      output_({}, Channel::ToFile, memory),
      error_({}, Channel::ToFile, memory),
      entries_(memory),
      by_name_(memory),
      emptied_(memory),
      attributes_(memory),
      idle_servers_(memory) {}

void StreamTable::warn(std::string_view message) {
  io::Writer& errors = standard_error();
  errors.buffer().append("hawk: warning: " + std::string(message) + "\n");
  errors.flush();
}

io::Writer& StreamTable::standard_output() {
  if (output_.writer == nullptr) {
    output_.stream = host_.open_standard(io::StandardStream::Output);
    attach_writer(output_, large_threshold);
  }
  return *output_.writer;
}

io::Writer& StreamTable::standard_error() {
  if (error_.writer == nullptr) {
    error_.stream = host_.open_standard(io::StandardStream::Error);
    attach_writer(error_, 0);
  }
  return *error_.writer;
}

records::RecordReader& StreamTable::standard_input() {
  if (input_.reader == nullptr) {
    input_.stream = open_input([&] { return host_.open_standard(io::StandardStream::Input); });
    add_decompression(input_);
    convert(input_, *input_.stream, input_encoding_ ? &*input_encoding_ : nullptr);
    attach_reader(input_);
  }
  return *input_.reader;
}

void StreamTable::set_input_encoding(const io::Codepage& codepage) {
  input_encoding_ = codepage;
  if (input_.reader != nullptr)
    input_.reader->set_stream(convert(input_, *input_.stream, &codepage));
}

void StreamTable::set_output_encoding(const io::Codepage& codepage) {
  output_encoding_ = codepage;
  io::Writer& writer = standard_output();
  writer.flush();
  if (output_.converted != nullptr) output_.converted->finish_writing();
  // The shell may have opened it to append.
  const std::optional<io::Codepage> continued = for_appending("/dev/stdout", &codepage);
  io::Stream& stream = convert(output_, *output_.stream, &*continued);
  if (diversion_ == nullptr) writer.set_stream(stream);
}

void StreamTable::divert_standard_output(Edit* edit) {
  io::FirstError first;
  if (output_.writer != nullptr) first.attempt([&] { output_.writer->flush(); });
  io::Writer& writer = standard_output();
  io::Stream& stream = edit != nullptr ? *edit : output_.outermost();
  writer.set_stream(stream);
  writer.set_threshold(stream.is_terminal() ? 0 : large_threshold);
  writer.set_wants_header(edit != nullptr);
  diversion_ = edit;
  if (edit != nullptr) {
    diversion_serial_ = next_serial_;
    left_unread_.reset();
  }
  first.rethrow();
  if (edit == nullptr) confirm_all();
}

bool StreamTable::leaves_edited_input_unread() try {
  if (left_unread_) return *left_unread_;
  return main_input_ && main_input_->own_reader && main_input_->stream->is_regular_file() &&
         !main_input_->own_reader->is_exhausted();
} catch (const io::InputError&) {
  return true;
}

bool StreamTable::has_diverted_command() const {
  return std::ranges::any_of(entries_, [&](const Entry& entry) {
    return entry.channel == Channel::ToCommand && entry.serial >= diversion_serial_;
  });
}

StreamAttributes StreamTable::attributes(std::string_view name) const {
  const auto found = attributes_.find(name);
  return found != attributes_.end() ? found->second : StreamAttributes();
}

void StreamTable::set_attributes(std::string_view name, const StreamAttributes& attributes) {
  attributes_.insert_or_assign(std::pmr::string(name, memory_), attributes);
  for (auto [at, end] = by_name_.equal_range(name); at != end; ++at) {
    if (at->second->is_socket) at->second->stream->set_timeouts(attributes.timeouts);
  }
}

const io::Codepage* StreamTable::codepage_of(std::string_view name) const {
  const auto found = attributes_.find(name);
  if (found == attributes_.end()) return nullptr;
  const std::optional<io::Codepage>& codepage = found->second.codepage;
  return codepage ? &*codepage : nullptr;
}

std::optional<io::Codepage> StreamTable::for_appending(std::string_view name,
                                                       const io::Codepage* codepage) {
  if (codepage == nullptr) return std::nullopt;
  if (!io::has_own_mark(*codepage)) return *codepage;
  const std::optional<io::FileFacts> file =
      files_.with_descriptors([&] { return host_.examine(name, io::Look::Inside); });
  return file && file->size != 0 ? io::continuing(*codepage, file->start) : *codepage;
}

std::string StreamTable::subject_of(const Entry& entry) const {
  return &entry == &input_ ? "standard input" : text::quoted(entry.name);
}

void StreamTable::add_decompression(Entry& entry) {
  if (!decompression_) return;
  auto text = std::make_unique<compression::DecompressedStream>(*entry.stream, subject_of(entry),
                                                                *decompression_);
  text->own(std::move(entry.stream));
  entry.decompressed = text.get();
  entry.stream = std::move(text);
}

void StreamTable::rest_decoders() {
  const auto rest = [](const Entry& entry) {
    if (entry.decompressed != nullptr) entry.decompressed->rest();
  };
  rest(input_);
  if (main_input_) rest(*main_input_);
  std::ranges::for_each(entries_, rest);
}

// Gives the entry the converter that `codepage` needs, if any, and returns the stream to use.
io::Stream& StreamTable::convert(Entry& entry, io::Stream& stream, const io::Codepage* codepage) {
  if (codepage == nullptr || codepage->is_utf8()) {
    entry.converted = nullptr;
    return stream;
  }
  entry.converted =
      std::make_unique<io::ConvertedStream>(stream, *codepage, subject_of(entry), memory_);
  return *entry.converted;
}

records::RecordReader& StreamTable::open_main_input(std::string_view name) {
  // The name may point into the record that is about to die.
  const std::pmr::string kept_name(name, memory_);
  if (diversion_ != nullptr) left_unread_ = leaves_edited_input_unread();
  Entry& entry = main_input_.emplace(kept_name, Channel::FromFile, memory_);
  open_input_file(entry, input_encoding_ ? &*input_encoding_ : nullptr);
  if (!emptied_.empty()) {
    const std::optional<io::FileFacts> file = host_.examine(kept_name, io::Look::Outside);
    if (file && emptied_.erase(file->id) != 0) {
      warn("the input " + text::quoted(kept_name) + " was overwritten before it was read");
    }
  }
  return *entry.reader;
}

records::RecordReader& StreamTable::open_main_input(std::unique_ptr<io::Stream> part) {
  Entry& entry = main_input_.emplace("-", Channel::FromFile, memory_);
  entry.stream = std::move(part);
  add_decompression(entry);
  convert(entry, *entry.stream, input_encoding_ ? &*input_encoding_ : nullptr);
  attach_reader(entry);
  return *entry.reader;
}

template <class Accept>
StreamTable::Entry* StreamTable::find_newest(std::string_view name, const Accept& accept) {
  Entry* newest = nullptr;
  for (auto [at, end] = by_name_.equal_range(name); at != end; ++at) {
    Entry& entry = *at->second;
    if (accept(entry) && (newest == nullptr || entry.serial > newest->serial)) newest = &entry;
  }
  return newest;
}

io::Writer& StreamTable::find_writer(std::string_view name, OutputKind kind) {
  const Channel channel = channel_of(kind);
  Entry* entry = find_newest(name, [&](const Entry& other) { return other.channel == channel; });
  if (entry == nullptr) {
    entry = &open(name, channel,
                  kind == OutputKind::Append ? io::FileMode::Append : io::FileMode::Write);
  }
  if (entry->writer == nullptr) {
    throw io::Error("cannot write to command " + text::quoted(name) + ": its input is closed",
                    EBADF);
  }
  last_written_ = entry;
  return *entry->writer;
}

records::RecordReader& StreamTable::reader(std::string_view name, InputKind kind) {
  const Channel channel = kind == InputKind::File   ? Channel::FromFile
                          : kind == InputKind::Pipe ? Channel::FromCommand
                                                    : Channel::TwoWay;
  Entry* entry = last_read_;
  if (entry == nullptr || entry->channel != channel || entry->name != name) {
    entry = find_newest(name, [&](const Entry& other) { return other.channel == channel; });
    if (entry == nullptr) entry = &open(name, channel, io::FileMode::Read);
    last_read_ = entry;
  }
  if (entry->reader == nullptr) {
    throw io::InputError(
        "cannot read from command " + text::quoted(name) + ": its output is closed", EBADF);
  }
  if (channel == Channel::TwoWay) flush_implicitly(*entry);
  return *entry->reader;
}

// `mode` tells a two-way command whether it is being opened to read.
StreamTable::Entry& StreamTable::open(std::string_view name, Channel channel, io::FileMode mode) {
  // The entry joins the table only once nothing more can fail.
  Entries fresh(memory_);
  Entry& entry = fresh.emplace_back(name, channel, memory_);
  if (channel == Channel::TwoWay ? io::SocketName::parse(name).has_value()
                                 : !entry.is_command() && io::SocketName::is_path(name)) {
    open_socket(entry, mode == io::FileMode::Read);
  } else if (channel == Channel::FromFile) {
    open_input_file(entry, nullptr);
  } else if (channel == Channel::ToFile) {
    open_output_file(entry, mode);
  } else {
    start_command(entry, mode == io::FileMode::Read);
  }
  entry.serial = next_serial_++;
  by_name_.emplace(entry.name, fresh.begin());
  entries_.splice(entries_.end(), fresh);
  if (channel == Channel::FromFile) ++input_file_count_;
  return entry;
}

// `codepage` is for a file that has none of its own.
void StreamTable::open_input_file(Entry& entry, const io::Codepage* codepage) {
  const io::Codepage* const own = codepage_of(entry.name);
  if (io::standard_stream_named(entry.name, io::FileMode::Read)) {
    if (own != nullptr && input_.converted == nullptr) {
      records::RecordReader& reader = standard_input();
      reader.set_stream(convert(input_, *input_.stream, own));
    }
    entry.reader = &standard_input();
    return;
  }
  bool is_directory = false;
  try {
    entry.stream = files_.with_descriptors([&] {
      return open_input([&] { return host_.open_file(entry.name, io::FileMode::Read); });
    });
  } catch (const io::InputError& error) {
    if (error.code() != EISDIR || !parsers_.open_directory) throw;
    entry.stream = files_.with_descriptors([&] { return parsers_.open_directory(entry.name); });
    is_directory = true;
  }
  if (!is_directory) add_decompression(entry);
  convert(entry, *entry.stream, own != nullptr ? own : codepage);
  attach_reader(entry);
  if (is_directory) {
    entry.reader->fix_separator(records::RecordSeparator::one_byte('\0'));
  } else if (parsers_.reads_whole_files && entry.stream->is_regular_file() &&
             parsers_.reads_whole_files()) {
    entry.reader->fix_separator({.mode = records::RecordSeparator::Mode::Whole});
  }
}

void StreamTable::leave_directory(std::string_view path) {
  if (diversion_ != nullptr) {
    throw io::Error("cannot change the directory while a file is being edited in place", EBUSY);
  }
  files_.leave_directory(path);
}

void StreamTable::open_output_file(Entry& entry, io::FileMode mode) {
  if (const auto standard = io::standard_stream_named(entry.name, mode)) {
    entry.writer = standard == io::StandardStream::Output ? &standard_output() : &standard_error();
    const io::Codepage* const own = codepage_of(entry.name);
    if (own != nullptr && standard == io::StandardStream::Output) set_output_encoding(*own);
    if (own != nullptr && standard == io::StandardStream::Error) {
      error_.writer->set_stream(convert(error_, *error_.stream, own));
    }
    return;
  }
  const bool cuts_input = threatens_input(entry, mode);
  entry.stream = files_.open_output(entry.name, mode);
  const io::Codepage* const own = codepage_of(entry.name);
  const auto continued = for_appending(entry.name, mode == io::FileMode::Append ? own : nullptr);
  convert(entry, *entry.stream, continued ? &*continued : own);
  attach_writer(entry, redirection_threshold());
  if (!entry.emptied) return;
  emptied_.insert(*entry.emptied);
  if (cuts_input) warn(text::quoted(entry.name) + " was overwritten before it was read to its end");
}

// Call before the output is opened. Returns whether that will cut an input short. Other awks let
// it happen, and a file that has been read into the buffer whole loses nothing by it.
bool StreamTable::threatens_input(Entry& entry, io::FileMode mode) {
  if (mode == io::FileMode::Append && diversion_ == nullptr) return false;
  const std::optional<io::FileFacts> file = host_.examine(entry.name, io::Look::Outside);
  if (!file) return false;
  if (diversion_ != nullptr && file->id == diversion_->original()) {
    throw io::Error("cannot write to " + text::quoted(entry.name) + " while it is edited in place",
                    EBUSY);
  }
  if (mode == io::FileMode::Append || file->size == 0) return false;
  entry.emptied = file->id;
  return is_being_read(file->id);
}

bool StreamTable::is_being_read(io::FileId file) const {
  const auto reads = [&](const Entry& entry) {
    return entry.stream != nullptr && os::is_still_reading(entry.stream->descriptor(), file);
  };
  if (reads(input_) || (main_input_ && reads(*main_input_))) return true;
  // The few inputs are mostly older than the outputs, of which there may be thousands.
  std::size_t left = input_file_count_;
  for (auto entry = entries_.begin(); left != 0; ++entry) {
    if (entry->channel != Channel::FromFile) continue;
    if (reads(*entry)) return true;
    --left;
  }
  return false;
}

void StreamTable::start_command(Entry& entry, bool to_read) {
  if (entry.name.empty()) throw io::Error("the command of a pipe is empty", EINVAL);
  flush_all();
  const io::CommandMode mode = entry.channel == Channel::FromCommand ? io::CommandMode::Read
                               : entry.channel == Channel::ToCommand ? io::CommandMode::Write
                                                                     : io::CommandMode::TwoWay;
  io::CommandOptions options = command_options();
  options.terminal = mode == io::CommandMode::TwoWay && wishes_ && wishes_(entry.name).terminal;
  const auto start = [&] { return host_.start_command(entry.name, mode, options, memory_); };
  entry.stream = files_.with_descriptors([&] { return to_read ? open_input(start) : start(); });
  convert(entry, *entry.stream, codepage_of(entry.name));
  if (mode != io::CommandMode::Write) attach_reader(entry);
  if (mode != io::CommandMode::Read) attach_writer(entry, redirection_threshold());
}

void StreamTable::open_socket(Entry& entry, bool to_read) {
  flush_all();
  const io::Timeouts timeouts = attributes(entry.name).timeouts;
  if (auto idle = idle_servers_.extract(entry.name)) {
    entry.stream = std::move(idle.mapped());
    entry.stream->set_timeouts(timeouts);
  } else {
    const auto start = [&] { return host_.open_socket(entry.name, timeouts); };
    entry.stream = files_.with_descriptors([&] { return to_read ? open_input(start) : start(); });
  }
  entry.is_socket = true;
  convert(entry, *entry.stream, codepage_of(entry.name));
  attach_reader(entry);
  attach_writer(entry, 0);
}

void StreamTable::attach_reader(Entry& entry) {
  const auto warn_of = [this, &entry](const std::string& problem) {
    warn((&entry == &input_ ? "standard input" : std::string(entry.name)) + ": " + problem);
  };
  entry.reader = &entry.own_reader.emplace(
      entry.outermost(),
      records::ReaderOptions{.memory = memory_,
                             .before_blocking = [this, &entry] { prepare_to_wait(entry); },
                             .warn = warn_of});
}

void StreamTable::prepare_to_wait(Entry& entry) {
  flush_all();
  if (!wishes_) return;
  io::Timeouts timeouts = entry.is_socket ? attributes(entry.name).timeouts : io::Timeouts();
  const double wished =
      wishes_(&entry == &input_ ? "-" : std::string_view(entry.name)).read_timeout;
  if (wished >= 0) timeouts.read = wished;
  entry.stream->set_timeouts(timeouts);
}

void StreamTable::attach_writer(Entry& entry, std::size_t threshold) {
  io::Stream& stream = entry.outermost();
  entry.writer = &entry.own_writer.emplace(stream, stream.is_terminal() ? 0 : threshold, memory_);
}

std::size_t StreamTable::redirection_threshold() const {
  return entries_.size() < max_large_buffers ? large_threshold : small_threshold;
}

io::CommandOptions StreamTable::command_options() const {
  io::CommandOptions options = command_options_ ? command_options_() : io::CommandOptions();
  if (diversion_ != nullptr) options.output = diversion_->descriptor();
  return options;
}

// A command may exit without reading what it was sent, as in `print "" | "date"`. Whether that
// breaks the pipe depends on how long we held the bytes back, so a flush that the program did not
// ask for leaves the matter to the command's status. The next print to it fails.
void StreamTable::flush_implicitly(Entry& entry) {
  if (entry.writer == nullptr) return;
  try {
    entry.writer->flush();
  } catch (const io::Error& error) {
    if (!entry.is_command() || error.code() != EPIPE) throw;
    entry.writer->set_threshold(0);
  }
}

int StreamTable::close(std::string_view name) {
  Entry* const entry = find_newest(name, [](const Entry&) { return true; });
  return entry != nullptr ? close_after_standard_output(*entry) : -1;
}

int StreamTable::close(std::string_view name, std::string_view how) {
  const auto is = [&](std::string_view word) {
    return text::compare_ignoring_case(how, word, text::Encoding::Bytes) == 0;
  };
  const bool ends_input = is("to") || how == "r";
  if (!ends_input && !is("from") && how != "w") return -1;
  Entry* const entry = find_newest(name, [&](const Entry& other) {
    if (other.channel == Channel::TwoWay) return true;
    return (how != "r" || other.reader != nullptr) && (how != "w" || other.writer != nullptr);
  });
  if (entry == nullptr) return -1;
  if (entry->channel == Channel::TwoWay) return close_half(*entry, ends_input);
  return close_after_standard_output(*entry);
}

// What a command prints as it ends belongs after what we have printed so far.
int StreamTable::close_after_standard_output(Entry& entry) {
  io::FirstError first;
  if (entry.is_command()) first.attempt([&] { flush_implicitly(output_); });
  int status = 0;
  first.attempt([&] { status = close_entry(entry); });
  first.rethrow();
  return status;
}

int StreamTable::close_half(Entry& entry, bool writing) {
  const bool other_half_open = writing ? entry.reader != nullptr : entry.writer != nullptr;
  if (!other_half_open) return close_after_standard_output(entry);
  io::FirstError first;
  first.attempt([&] { flush_implicitly(entry); });
  if (writing) {
    last_written_ = nullptr;
    if (std::exchange(entry.writer, nullptr) != nullptr) entry.outermost().close_writing();
  } else if (std::exchange(entry.reader, nullptr) != nullptr) {
    entry.stream->close_reading();
  }
  first.rethrow();
  return 0;
}

int StreamTable::close_entry(Entry& entry) {
  auto indexed = by_name_.equal_range(entry.name).first;
  while (&*indexed->second != &entry) ++indexed;
  Entries closing(memory_);
  closing.splice(closing.end(), entries_, indexed->second);
  by_name_.erase(indexed);
  if (last_written_ == &entry) last_written_ = nullptr;
  if (last_read_ == &entry) last_read_ = nullptr;
  if (entry.channel == Channel::FromFile) --input_file_count_;
  if (entry.emptied) emptied_.erase(*entry.emptied);

  io::FirstError first;
  first.attempt([&] { flush_implicitly(entry); });
  int status = 0;
  if (entry.stream != nullptr) first.attempt([&] { status = entry.outermost().close(); });
  if (entry.is_socket && entry.stream->serves_again()) {
    idle_servers_.emplace(entry.name, std::move(entry.stream));
  }
  first.rethrow();
  return status;
}

int StreamTable::flush(std::string_view name) {
  const Entry* const entry =
      find_newest(name, [](const Entry& other) { return other.writer != nullptr; });
  if (entry != nullptr) {
    entry->writer->flush();
    return 0;
  }
  const auto standard = io::standard_stream_named(name, io::FileMode::Write);
  if (!standard) return -1;
  flush_implicitly(standard == io::StandardStream::Output ? output_ : error_);
  return 0;
}

void StreamTable::flush_all() {
  io::FirstError first;
  first.attempt([&] { flush_implicitly(output_); });
  first.attempt([&] { flush_implicitly(error_); });
  for (Entry& entry : entries_) first.attempt([&] { flush_implicitly(entry); });
  first.rethrow();
}

void StreamTable::confirm_all() {
  flush_all();
  for (const Entry* entry : {&output_, &error_}) {
    if (entry->stream != nullptr) entry->stream->confirm_writes();
  }
  for (const Entry& entry : entries_) {
    if (entry.stream != nullptr) entry.stream->confirm_writes();
  }
}

void StreamTable::close_all() {
  rest();
  io::FirstError first;
  // Files go first: a command may read them, and SIGPIPE from standard output may end the process.
  for (Entry& entry : entries_) {
    if (entry.stream == nullptr || entry.is_command()) continue;
    first.attempt([&] { flush_implicitly(entry); });
  }
  while (!entries_.empty()) first.attempt([&] { close_entry(entries_.back()); });
  idle_servers_.clear();
  first.attempt([&] { flush_all(); });
  if (output_.converted != nullptr) first.attempt([&] { output_.converted->finish_writing(); });
  first.attempt([&] { confirm_all(); });
  first.rethrow();
}

int StreamTable::system(std::string_view command, int* reason) {
  flush_all();
  const io::CommandOptions options = command_options();
  try {
    return host_.run_command(command, options);
  } catch (const io::Error& error) {
    if (reason != nullptr) *reason = error.code();
    return -1;
  }
}

}  // namespace hawk::streams
