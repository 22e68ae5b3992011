#include "records/table_text.hpp"

#include <array>
#include <cerrno>
#include <utility>

#include "io/converted_stream.hpp"
#include "text/quoted.hpp"

namespace hawk::records {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view start;
  std::string_view meaning;
};

constexpr Signature binary_formats[] = {
    {"PK\x03\x04", "a workbook or a ZIP archive, not text; save the sheet as CSV"},
    {"\xD0\xCF\x11\xE0", "a workbook, not text; save the sheet as CSV"},
    {"\x1F\x8B", "compressed twice; pipe it through zcat"},
};

// Empty if none fits.
std::string_view recognise(std::span<const Signature> signatures, std::string_view start) {
  for (const Signature& signature : signatures) {
    if (start.starts_with(signature.start)) return signature.meaning;
  }
  return {};
}

bool is_tar(std::string_view start) {
  constexpr std::size_t mark_offset = 256;
  return start.size() > mark_offset && start.substr(mark_offset).starts_with("\0ustar"sv);
}

}  // namespace

std::optional<std::string> encoding_warning(std::string_view name, std::string_view first_record) {
  const std::string_view encoding = io::marked_encoding(first_record);
  if (encoding.empty()) return std::nullopt;
  // Without the byte order in its name, the encoding consumes the mark.
  const std::string family(encoding.substr(0, encoding.size() - 2));
  return std::string(name) + ": the text seems to be " + family + "; use --encoding " + family;
}

// A stream whose first bytes can be looked at before they are read.
class TableText::Lookahead final : public io::Stream {
 public:
  Lookahead(io::Stream& inner, std::pmr::memory_resource* memory) : inner_(inner), held_(memory) {}

  // At least `size` bytes, unless the input is shorter.
  std::string_view peek(std::size_t size) {
    std::array<char, 4096> piece{};
    while (held_.size() < size && !at_end_) {
      const std::size_t count = inner_.read(piece);
      held_.append(piece.data(), count);
      at_end_ = count == 0;
    }
    return held_;
  }

  std::size_t read(std::span<char> into) override {
    if (held_.empty()) return at_end_ ? 0 : inner_.read(into);
    const std::size_t count = held_.copy(into.data(), into.size());
    held_.erase(0, count);
    return count;
  }

  bool would_block() override { return held_.empty() && !at_end_ && inner_.would_block(); }
  io::RandomAccess* random_access() override {
    return held_.empty() ? inner_.random_access() : nullptr;
  }
  void expect_bulk() override { inner_.expect_bulk(); }
  bool is_regular_file() override { return inner_.is_regular_file(); }

 private:
  io::Stream& inner_;
  std::pmr::string held_;
  bool at_end_ = false;
};

TableText::TableText(io::Stream& inner, std::string name, std::size_t skipped_lines,
                     std::pmr::memory_resource* memory, std::string_view comment)
    : name_(std::move(name)),
      memory_(memory),
      bytes_(std::make_unique<Lookahead>(inner, memory)),
      lines_to_skip_(skipped_lines),
      quoting_{comment} {}

TableText::TableText(io::Stream& inner, std::string name, Breaks breaks,
                     std::pmr::memory_resource* memory)
    : TableText(inner, std::move(name), 0, memory) {
  has_quoting_ = false;
  if (breaks == Breaks::Kept) returns_break_lines_ = false;
}

TableText::~TableText() = default;

std::size_t TableText::read(std::span<char> into) {
  if (text_ == nullptr) recognise_encoding();
  if (!returns_break_lines_) {
    const bool is_return = first_break_is_return();
    // An archive has no line break before its mark, so that has been seen by now.
    if (is_tar(text_->peek(0))) {
      throw io::InputError(name_ + ": the file is a tar archive, not text; unpack it", EINVAL);
    }
    returns_break_lines_ = is_return;
  }
  while (true) {
    const std::size_t count = text_->read(into);
    if (count == 0 || !*returns_break_lines_) return count;
    if (const std::size_t kept = translate_returns(into.first(count))) return kept;
  }
}

// In all but the usual state, one read of ours may take several.
bool TableText::would_block() {
  return text_ == nullptr || returns_break_lines_ != false || text_->would_block();
}

io::RandomAccess* TableText::random_access() {
  return text_ != nullptr && returns_break_lines_ == false ? text_->random_access() : nullptr;
}

void TableText::expect_bulk() { bytes_->expect_bulk(); }

void TableText::recognise_encoding() {
  const std::string_view start = bytes_->peek(4);
  if (const std::string_view format = recognise(binary_formats, start); !format.empty()) {
    throw io::InputError(name_ + ": the file is " + std::string(format), EINVAL);
  }
  if (const std::optional<io::Codepage> codepage = io::wide_encoding(start)) {
    decoder_ =
        std::make_unique<io::ConvertedStream>(*bytes_, *codepage, text::quoted(name_), memory_);
  }
  text_ = std::make_unique<Lookahead>(decoder_ != nullptr ? *decoder_ : *bytes_, memory_);
}

bool TableText::Quoting::step(char byte) {
  const bool may_open = "\",;\t|\r\n"sv.find(before) != std::string_view::npos;
  if (!inside && (before == '\r' || before == '\n')) matched = 0;
  if (matched < comment.size())
    matched = byte == comment[matched] ? matched + 1 : std::string_view::npos;
  const bool in_comment = matched != 0 && matched == comment.size();
  if (byte == '"' && (inside || may_open) && !in_comment) inside = !inside;
  // A byte order mark stands before the first field, not in it.
  if (mark_size < io::byte_order_mark.size() && byte == io::byte_order_mark[mark_size]) {
    ++mark_size;
  } else {
    mark_size = io::byte_order_mark.size();
    before = byte;
  }
  return inside;
}

// A break inside a quoted name does not count, unless the quote seems never to close.
bool TableText::first_break_is_return() {
  constexpr std::size_t furthest = std::size_t{1} << 20;
  Quoting quoting = quoting_;
  std::string_view text;
  for (std::size_t at = 0; at < furthest && at < (text = text_->peek(at + 1)).size(); ++at) {
    const char byte = text[at];
    const bool quoted = has_quoting_ && quoting.step(byte);
    if (!quoted && byte == '\n') return false;
    if (!quoted && byte == '\r') return text_->peek(at + 2).substr(at + 1, 1) != "\n";
  }
  return text.find('\n') == std::string_view::npos && text.find('\r') != std::string_view::npos;
}

// Makes each CR or CR LF outside quotes an LF, and returns the new size.
std::size_t TableText::translate_returns(std::span<char> text) {
  std::size_t kept = 0;
  for (const char byte : text) {
    if (std::exchange(after_return_, false) && byte == '\n') continue;
    const bool quoted = has_quoting_ && lines_to_skip_ == 0 && quoting_.step(byte);
    after_return_ = byte == '\r' && !quoted;
    text[kept++] = after_return_ ? '\n' : byte;
    if (lines_to_skip_ != 0 && text[kept - 1] == '\n') --lines_to_skip_;
  }
  return kept;
}

}  // namespace hawk::records
