// Edits files in place, one after another, for awk and sed.
//
// Between start() and commit() this is a stream of UTF-8 into a file's Replacement. The file keeps
// its encoding and its byte order mark, and whatever an edit may lose on the way gets a warning.
// A compressed file is never changed: we cannot write its text back, and an edit of its bytes would
// ruin it.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <memory_resource>
#include <optional>
#include <string>
#include <string_view>

#include "io/converted_stream.hpp"
#include "io/host.hpp"

namespace hawk::streams {

struct EditOptions {
  io::Symlinks symlinks = io::Symlinks::Replace;
  std::optional<io::Codepage> read_as = {};
  std::optional<io::Codepage> write_as = {};  // If the user has chosen.
  // What the file's reader does unasked.
  bool drops_mark = false;
  bool decodes_wide = false;
  bool decompresses = false;
};

class Edit final : public io::Stream {
 public:
  // `warn` gets a sentence without prefix or newline.
  Edit(io::Host& host, std::pmr::memory_resource* memory,
       std::function<void(const std::string&)> warn);

  // Both throw Error, and leave the file as it was. An empty `backup` asks for none.
  void start(std::string_view name, const EditOptions& options);
  void commit(const std::string& backup);
  void discard();

  [[nodiscard]] bool is_started() const { return replacement_ != nullptr; }

  // The rest is for an edit that is started.

  void write(std::string_view bytes) override;
  [[nodiscard]] int descriptor() const override { return replacement_->descriptor(); }

  [[nodiscard]] std::string_view target() const { return replacement_->target(); }
  [[nodiscard]] io::FileId original() const { return original_.id; }
  // Then commit() only warns.
  [[nodiscard]] bool is_compressed() const;
  // Whether the file had a text, and the new one is empty so far.
  [[nodiscard]] bool empties_file() const;
  // Of the new text. A very long one is cut short.
  [[nodiscard]] std::string_view first_line() const { return first_line_; }

 private:
  void choose_encoding(const EditOptions& options);
  bool would_displace_original(const std::string& backup);

  io::Host& host_;
  std::pmr::memory_resource* memory_;
  std::function<void(const std::string&)> warn_;
  std::unique_ptr<io::Replacement> replacement_;
  std::optional<io::ConvertedStream> encoder_;
  io::FileFacts original_;
  std::uint64_t mark_size_ = 0;  // In bytes of the file, if we have put one back.
  bool at_start_ = true;
  bool in_first_line_ = true;
  std::pmr::string first_line_;
  // The originals that are now backups, each with its name if another file had that before.
  std::pmr::map<io::FileId, std::pmr::string> backups_;
};

}  // namespace hawk::streams
