#include "vm/error.hpp"

#include <algorithm>
#include <new>
#include <string_view>
#include <utility>

#include "io/error.hpp"
#include "support/interrupt.hpp"
#include "text/format.hpp"
#include "text/utf8.hpp"
#include "value/heap.hpp"

namespace hawk::vm {
namespace {

struct Style {
  std::string_view bold, error, caret, note, plain;
};

constexpr Style coloured{"\033[1m", "\033[1;31m", "\033[1;32m", "\033[1;36m", "\033[0m"};

// A character of the line as it is shown: a control character would upset the terminal.
std::string_view shown(std::string_view character) {
  const auto code = static_cast<unsigned char>(character[0]);
  return (code < ' ' && code != '\t') || code == 0x7f ? "?" : character;
}

// The source line, cut to the part around the error if it is long, and a caret under it.
std::string excerpt(const Location& location, const Style& style) {
  constexpr std::size_t reach = 100;
  const std::string_view line = location.source_line;
  const char* error = line.data() + location.offset_in_line;
  const char* end = line.data() + line.size();
  const char* from =
      text::advance(line.data(), end, location.column > reach ? location.column - reach : 0);
  const char* to = text::advance(error, end, reach);

  std::string source = from == line.data() ? "" : "...";
  std::string indent(source.size(), ' ');
  for (const char* at = from; at < to;) {
    const std::string_view character(at, text::decode(at, end).size);
    source += shown(character);
    if (at < error) indent += *at == '\t' ? '\t' : ' ';
    at += character.size();
  }
  if (to != end) source += "...";

  std::string number = std::to_string(location.line);
  number.insert(0, std::max<std::size_t>(number.size(), 5) - number.size(), ' ');
  return number + " | " + source + "\n" + std::string(number.size(), ' ') + " | " + indent +
         std::string(style.caret) + "^" + std::string(style.plain) + "\n";
}

}  // namespace

Error current_error() {
  try {
    throw;
  } catch (const ops::Fault& fault) {
    return Error(fault.what(), {}, fault.hint, fault.code);
  } catch (const io::Error& error) {
    return Error(error.what(), {}, {}, ErrorCode::Io);
  } catch (const text::FormatError& error) {
    return Error(error.what());
  } catch (const Interrupted& halt) {
    return Error(halt.what(), {}, {}, ErrorCode::Halted);
  } catch (const value::MemoryLimitReached& limit) {
    return Error(limit.what(), {}, {}, ErrorCode::Memory);
  } catch (const std::bad_alloc&) {
    return Error("out of memory", {}, {}, ErrorCode::Memory);
  }
}

Location locate(std::span<const compiler::SourceFile> files, compiler::Position position) {
  const compiler::SourceFile& file = files[position.file];
  const std::string_view source = compiler::view(file.text);
  const std::string_view before = source.substr(0, position.offset);
  const std::size_t start = before.rfind('\n') + 1;
  std::string_view line = source.substr(start, source.find('\n', start) - start);
  if (line.ends_with('\r')) line.remove_suffix(1);
  const std::size_t offset = std::min(before.size() - start, line.size());
  return {std::string(compiler::view(file.name)),
          static_cast<std::uint32_t>(std::ranges::count(before, '\n') + 1),
          static_cast<std::uint32_t>(text::count_characters(line.substr(0, offset)) + 1),
          std::string(line), offset};
}

std::string place_of(const Location& location) {
  return (location.file.empty() ? "<command line>" : location.file) + ":" +
         std::to_string(location.line) + ":" + std::to_string(location.column);
}

Error error_from(const compiler::Diagnostic& diagnostic,
                 std::span<const compiler::SourceFile> files) {
  return Error(std::string(compiler::view(diagnostic.message)), locate(files, diagnostic.position),
               std::string(compiler::view(diagnostic.hint)), ErrorCode::Syntax);
}

std::string Error::report(bool colour) const {
  const Style style = colour ? coloured : Style{};
  const auto styled = [&](std::string_view how, const std::string& text) {
    return std::string(how) + text + std::string(style.plain);
  };
  std::string out = styled(style.bold, (location ? place_of(*location) : "hawk") + ":") + " " +
                    styled(style.error, is_warning ? "warning:" : "error:") + " " +
                    styled(style.bold, message) + "\n";
  const auto note = [&](const std::string& label, const std::string& text) {
    out += "  " + styled(style.note, label + ":") + " " + text + "\n";
  };
  if (location) out += excerpt(*location, style);
  if (!hint.empty()) note("hint", hint);
  if (record_number > 0) note("input", input_name + ", record " + std::to_string(record_number));
  for (const StackEntry& entry : stack) {
    note("in", entry.function + "()" +
                   (entry.called_at ? ", called at " + place_of(*entry.called_at) : ""));
  }
  if (outer_calls > 0) note("in", std::to_string(outer_calls) + " more calls");
  return out;
}

}  // namespace hawk::vm
