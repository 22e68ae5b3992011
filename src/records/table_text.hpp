// The text of a table in UTF-8, with LF or CR LF between lines, however it was saved.
//
// The first bytes tell the encoding, and the first line break tells whether a CR alone is one. An
// ordinary table then passes straight through. A workbook or an archive is an InputError.
#pragma once

#include <memory>
#include <memory_resource>
#include <optional>
#include <string>
#include <string_view>

#include "io/byte_order.hpp"
#include "io/stream.hpp"

namespace hawk::records {

// For input that is read as it is, without --header or --encoding: what to warn of, if the first
// record of the file `name` starts with the byte order mark of UTF-16 or UTF-32.
[[nodiscard]] std::optional<std::string> encoding_warning(std::string_view name,
                                                          std::string_view first_record);

class TableText final : public io::Stream {
 public:
  // `inner` must outlive this. A quote in the skipped lines or in a comment opens nothing.
  TableText(io::Stream& inner, std::string name, std::size_t skipped_lines,
            std::pmr::memory_resource* memory, std::string_view comment = {});
  // For JSON, in which no quote hides a line break. Only records of one line need them translated.
  enum class Breaks : bool { Kept, Any };
  TableText(io::Stream& inner, std::string name, Breaks breaks, std::pmr::memory_resource* memory);
  ~TableText() override;

  std::size_t read(std::span<char> into) override;
  bool would_block() override;
  io::RandomAccess* random_access() override;
  void expect_bulk() override;

 private:
  class Lookahead;

  // Follows the quotes of a text whose separator is not known yet.
  struct Quoting {
    // Whether the byte leaves us inside a quoted field.
    bool step(char byte);

    std::string_view comment;
    std::size_t matched = 0;  // Of that, at the start of this line; npos once it differs.
    bool inside = false;
    char before = '\n';
    std::size_t mark_size = 0;  // How much of one has passed, or cannot come any more.
  };

  void recognise_encoding();
  bool first_break_is_return();
  std::size_t translate_returns(std::span<char> text);

  std::string name_;
  std::pmr::memory_resource* memory_;
  std::unique_ptr<Lookahead> bytes_;
  std::unique_ptr<io::Stream> decoder_;
  std::unique_ptr<Lookahead> text_;
  std::optional<bool> returns_break_lines_;
  std::size_t lines_to_skip_;
  Quoting quoting_;
  bool has_quoting_ = true;
  bool after_return_ = false;
};

}  // namespace hawk::records
