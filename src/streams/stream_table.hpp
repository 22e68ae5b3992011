// Every stream that a runtime has open: the standard three, the main input, and the redirections
// by name.
//
// A Writer or RecordReader stays at its address until it is closed; the standard ones last as
// long as the table. All output is flushed before a command starts and before a read waits.
// Emptying a file that has yet to be read gets a warning, under whichever name.
// Destroying the table flushes nothing, so call close_all() first.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <list>
#include <map>
#include <memory>
#include <memory_resource>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "compression/decompressed_stream.hpp"
#include "hash/hash.hpp"
#include "io/codepage.hpp"
#include "io/converted_stream.hpp"
#include "io/host.hpp"
#include "io/writer.hpp"
#include "records/record_reader.hpp"
#include "streams/edit.hpp"
#include "streams/file_pool.hpp"
#include "streams/input_parsers.hpp"

namespace hawk::streams {

enum class OutputKind : std::uint8_t { File, Append, Pipe, TwoWay };  // >  >>  |  |&
enum class InputKind : std::uint8_t { File, Pipe, TwoWay };           // <  |  |&

// What setioattr stores under the name of a stream.
struct StreamAttributes {
  std::optional<io::Codepage> codepage;
  io::Timeouts timeouts;
};

// What the program asks of a stream in PROCINFO, which it may change at any time.
struct StreamWishes {
  double read_timeout = -1;  // In seconds. If it is set, it comes before the attribute.
  bool terminal = false;     // As in CommandOptions.
};

class StreamTable {
 public:
  // `command_options`, if given, is called each time a command is about to start.
  explicit StreamTable(io::Host& host,
                       std::pmr::memory_resource* memory = std::pmr::new_delete_resource(),
                       std::function<io::CommandOptions()> command_options = nullptr);
  StreamTable(const StreamTable&) = delete;
  StreamTable& operator=(const StreamTable&) = delete;

  // `wishes` is called before a read waits, and before a two-way command starts.
  void consult(std::function<StreamWishes(std::string_view name)> wishes) {
    wishes_ = std::move(wishes);
  }

  // Writes a line to standard error.
  void warn(std::string_view message);

  io::Writer& standard_output();
  io::Writer& standard_error();
  records::RecordReader& standard_input();

  // The encoding of the main input and standard input, and that of standard output. Each applies
  // to what is opened, read or written from now on; a name's own attributes come first.
  void set_input_encoding(const io::Codepage& codepage);
  void set_output_encoding(const io::Codepage& codepage);
  [[nodiscard]] const std::optional<io::Codepage>& output_encoding() const {
    return output_encoding_;
  }

  // Standard input and the files that are opened from now on are read decompressed.
  void decompress(const compression::Options& options) { decompression_ = options; }
  [[nodiscard]] bool decompresses() const { return decompression_.has_value(); }
  [[nodiscard]] bool may_decompress_standard_input() const {
    return input_.decompressed != nullptr && !input_.decompressed->is_plain();
  }
  // Leaves no thread behind, as fork() needs. Reading may go on.
  void rest() {
    if (decompression_) rest_decoders();
  }

  // Flushes standard output, and sends it and that of new commands to `edit` from now on, or if
  // that is null where it went at first. Throws Error, but diverts even then. What the program has
  // moved to other files is safely there once this returns.
  void divert_standard_output(Edit* edit);
  [[nodiscard]] bool is_diverted() const { return diversion_ != nullptr; }

  // For the file of the main input that was open when the diversion began: whether a part of it is
  // unread. The current record must not point into it.
  bool leaves_edited_input_unread();
  // Whether a command that has started during the diversion may still write into it.
  [[nodiscard]] bool has_diverted_command() const;

  InputParsers& parsers() { return parsers_; }

  // Call before the process leaves the directory at `path`, so that output still finds its files.
  // Throws Error while standard output is diverted.
  void leave_directory(std::string_view path);

  // They outlast close(). A codepage applies when the name is next opened, time-outs at once.
  [[nodiscard]] StreamAttributes attributes(std::string_view name) const;
  void set_attributes(std::string_view name, const StreamAttributes& attributes);

  // Opens a file of the main input in place of the one before, whose reader and records die
  // unless it is standard input. Throws InputError.
  records::RecordReader& open_main_input(std::string_view name);
  // The same for Host::next_input_part().
  records::RecordReader& open_main_input(std::unique_ptr<io::Stream> part);

  // Finds or opens a redirection. A two-way one with a SocketName is a socket, and so is a file
  // with one of gawk's. Throws Error.
  io::Writer& writer(std::string_view name, OutputKind kind) {
    const Entry* const last = last_written_;
    if (last != nullptr && last->channel == channel_of(kind) && last->name == name) [[likely]] {
      return *last->writer;
    }
    return find_writer(name, kind);
  }

  // Finds or opens a redirection, whose separator the caller then sets. Throws InputError if it
  // cannot be opened, and a plain Error if flushing output fails.
  records::RecordReader& reader(std::string_view name, InputKind kind);

  // awk's close(): 0, a command's status, or -1 if there is no such stream. Of several streams
  // with one name it closes the newest. Throws Error if output is lost; the stream is gone then
  // too.
  int close(std::string_view name);

  // For a two-way pipe, "to" or "r" closes the command's input and "from" or "w" its output. For
  // other streams, "r" closes only one being read, "w" only one being written, and as in gawk the
  // longer words close either. Otherwise -1.
  int close(std::string_view name, std::string_view how);

  // awk's fflush(name): 0, or -1 if no such output is open. Throws Error.
  int flush(std::string_view name);

  // Goes on after an Error, and then throws the first.
  void flush_all();

  // Closes the redirections, newest first and waiting for each command, then flushes standard
  // output: the order of gawk and mawk. Goes on after an Error, and then throws the first.
  void close_all();

  // awk's system(): the command's status, or -1 if it cannot start, and then `reason` gets an errno
  // value. Throws Error if flushing fails.
  int system(std::string_view command, int* reason = nullptr);

 private:
  enum class Channel : std::uint8_t { FromFile, ToFile, FromCommand, ToCommand, TwoWay };

  // A stream with its buffers. One that merely names a standard stream has no stream of its own,
  // and points to the shared reader or writer. A closed direction has a null pointer.
  struct Entry {
    Entry(std::string_view name, Channel channel, std::pmr::memory_resource* memory)
        : name(name, memory), channel(channel) {}

    [[nodiscard]] bool is_command() const {
      return channel != Channel::FromFile && channel != Channel::ToFile;
    }

    [[nodiscard]] io::Stream& outermost() const {
      return converted != nullptr ? *converted : *stream;
    }

    std::pmr::string name;
    Channel channel;
    io::Writer* writer = nullptr;
    records::RecordReader* reader = nullptr;
    std::uint64_t serial = 0;  // Larger for newer entries.
    bool is_socket = false;
    std::optional<io::FileId> emptied;  // The file, if it had a text when we opened it to write.
    std::unique_ptr<io::Stream> stream;
    compression::DecompressedStream* decompressed = nullptr;  // `stream`, if it is one.
    std::unique_ptr<io::ConvertedStream> converted;  // Over `stream`, if it has an encoding.
    std::optional<io::Writer> own_writer;
    std::optional<records::RecordReader> own_reader;
  };
  using Entries = std::pmr::list<Entry>;

  static constexpr Channel channel_of(OutputKind kind) {
    if (kind == OutputKind::Pipe) return Channel::ToCommand;
    return kind == OutputKind::TwoWay ? Channel::TwoWay : Channel::ToFile;
  }

  io::Writer& find_writer(std::string_view name, OutputKind kind);
  template <class Accept>
  Entry* find_newest(std::string_view name, const Accept& accept);
  Entry& open(std::string_view name, Channel channel, io::FileMode mode);
  void open_input_file(Entry& entry, const io::Codepage* codepage);
  void open_output_file(Entry& entry, io::FileMode mode);
  bool threatens_input(Entry& entry, io::FileMode mode);
  [[nodiscard]] bool is_being_read(io::FileId file) const;
  void prepare_to_wait(Entry& entry);
  void start_command(Entry& entry, bool to_read);
  void open_socket(Entry& entry, bool to_read);
  [[nodiscard]] const io::Codepage* codepage_of(std::string_view name) const;
  [[nodiscard]] std::string subject_of(const Entry& entry) const;
  void add_decompression(Entry& entry);
  void rest_decoders();
  io::Stream& convert(Entry& entry, io::Stream& stream, const io::Codepage* codepage);
  [[nodiscard]] std::optional<io::Codepage> for_appending(std::string_view name,
                                                          const io::Codepage* codepage);
  void confirm_all();
  void attach_reader(Entry& entry);
  void attach_writer(Entry& entry, std::size_t threshold);
  [[nodiscard]] std::size_t redirection_threshold() const;
  [[nodiscard]] io::CommandOptions command_options() const;
  static void flush_implicitly(Entry& entry);
  int close_entry(Entry& entry);
  int close_after_standard_output(Entry& entry);
  int close_half(Entry& entry, bool writing);

  Entry* last_written_ = nullptr;
  Entry* last_read_ = nullptr;
  io::Host& host_;
  std::pmr::memory_resource* memory_;
  std::function<io::CommandOptions()> command_options_;
  std::function<StreamWishes(std::string_view)> wishes_;
  FilePool files_;
  InputParsers parsers_;
  Entry input_;
  Entry output_;
  Entry error_;
  std::optional<Entry> main_input_;
  Entries entries_;  // Oldest first.
  std::pmr::unordered_multimap<std::string_view, Entries::iterator, KeyHash> by_name_;
  std::uint64_t next_serial_ = 0;
  std::optional<io::Codepage> input_encoding_;
  std::optional<io::Codepage> output_encoding_;
  std::optional<compression::Options> decompression_;
  std::size_t input_file_count_ = 0;   // Among the entries.
  std::pmr::set<io::FileId> emptied_;  // Those of the entries.
  Edit* diversion_ = nullptr;
  std::uint64_t diversion_serial_ = 0;
  std::optional<bool> left_unread_;  // Settled when the next file is opened.
  std::pmr::map<std::pmr::string, StreamAttributes, std::less<>> attributes_;
  // Closed servers, which keep listening so that no client is refused between two others.
  std::pmr::map<std::pmr::string, std::unique_ptr<io::Stream>, std::less<>> idle_servers_;
};

}  // namespace hawk::streams
