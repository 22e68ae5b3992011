#include "records/json_input.hpp"

#include <algorithm>
#include <cerrno>
#include <utility>

#include "io/byte_order.hpp"
#include "io/error.hpp"
#include "simd/separators.hpp"

namespace hawk::records {
namespace {

using json::Problem;

constexpr std::size_t no_place = std::string_view::npos;
constexpr std::size_t longest_gap = 256;

std::size_t skip_blanks(std::string_view text, std::size_t at) {
  while (at < text.size() && json::is_blank(text[at])) ++at;
  return at;
}

bool opens(char byte) { return byte == '{' || byte == '['; }

// Whether a line looks like a piece of a file for --json.
bool is_piece(std::string_view line, const json::Scan& scan) {
  const std::size_t last = line.find_last_not_of(" \t\r");
  if (scan.problem == Problem::TextGoesOn) return opens(line[scan.end]);
  return scan.problem == Problem::Cut && (opens(line[last]) || line[last] == ',');
}

JsonOptions with_own_findings(JsonOptions options) {
  options.findings = std::make_shared<JsonFindings>(*options.findings);
  options.findings->is_copy = true;
  return options;
}

}  // namespace

JsonInput::JsonInput(JsonOptions options, std::pmr::memory_resource* memory, simd::Level level)
    : options_(std::move(options)),
      picker_(findings().names, options_.lines, memory, level),
      width_(findings().names.size() + 1),
      slots_(most_listed * width_, memory),
      awaited_(memory),
      level_(level) {
  for (std::size_t slot = 0; slot + 1 < width_; ++slot) {
    if (!findings().had[slot]) awaited_.push_back(slot);
  }
}

JsonInput::JsonInput(const JsonInput& leader, std::pmr::memory_resource* memory, simd::Level level)
    : JsonInput(with_own_findings(leader.options_), memory, level) {
  gap_ = leader.gap_;
  lines_ = leader.lines_;
  in_array_ = leader.in_array_;
  dense_ = leader.dense_;
}

inline bool JsonInput::has_news(const json::Token* slots) const {
  return std::ranges::any_of(
      awaited_, [&](std::size_t slot) { return slots[slot].type != json::Type::Missing; });
}

// Where the record ends whose value ends at `end`, if the usual gap follows it. Otherwise 0.
inline std::size_t JsonInput::end_with_gap(std::string_view text, std::size_t end) const {
  const std::string_view gap = *gap_;
  if (is_by_lines()) {
    while (end < text.size() && text[end] == ' ') ++end;
    if (gap.size() == 1) return end < text.size() && text[end] == '\n' ? end : 0;
  } else if (!in_array_ && text[0] != '{') {
    return 0;
  }
  return text.substr(end).starts_with(gap) ? end : 0;
}

JsonInput::Listing JsonInput::list(std::string_view text, std::size_t reach, std::uint32_t* ends) {
  if (!gap_ || progress_.searched != 0) return {};
  Listing listing{.gap = gap_->size()};
  std::size_t at = 0;
  for (json::Token* slots = slots_.data(); at < reach && listing.count < most_listed;
       slots += width_) {
    const std::string_view rest(text.data() + at, text.size() - at);
    if (!is_by_lines() && json::is_blank(rest[0])) break;
    const json::Scan scan = picker_.pick(rest, slots);
    if (scan.problem != Problem::None || has_news(slots)) break;
    const std::size_t size = end_with_gap(rest, scan.end);
    if (size == 0) break;
    ends[listing.count++] = static_cast<std::uint32_t>(at + size);
    listing.ascii = listing.ascii && scan.ascii;
    at += size + listing.gap;
  }
  lines_ += is_by_lines() ? listing.count
                          : simd::separator_kernels(level_).count_byte(text.data(), at, '\n');
  return listing;
}

JsonInput::Cut JsonInput::cut(std::string_view text, bool ended) {
  // Files that were joined may each have had a mark.
  const std::string_view mark = io::byte_order_mark;
  if (!ended && text.size() < mark.size() && mark.starts_with(text)) return {};
  const bool by_lines = is_by_lines() || lines_ < options_.skipped_lines;
  const Cut cut = text.starts_with(mark) && !in_array_ ? Cut{.gap = mark.size()}
                  : by_lines                           ? cut_line(text, ended)
                                                       : cut_value(text, ended);
  const std::size_t used = cut.record.value_or(0) + cut.gap;
  if (used != 0) jump();
  lines_ += simd::separator_kernels(level_).count_byte(text.data(), used, '\n');
  return cut;
}

JsonInput::Cut JsonInput::cut_line(std::string_view text, bool ended) {
  const std::size_t newline = text.find('\n', progress_.searched);
  if (newline == no_place && !ended) {
    progress_.searched = text.size();
    return {};
  }
  std::string_view line = text.substr(0, newline);
  const std::size_t whole = newline == no_place ? text.size() : newline + 1;
  if (line.ends_with('\r')) line.remove_suffix(1);
  if (lines_ < options_.skipped_lines) return {.gap = whole};
  if (skip_blanks(line, 0) < line.size()) {
    json::Scan scan = picker_.pick(line, slots_.data());
    if (scan.problem == Problem::None) {
      scan.end = static_cast<std::uint32_t>(skip_blanks(line, scan.end));
      if (scan.end == line.size()) {
        if (newline != no_place) gap_ = text.substr(line.size(), whole - line.size());
        return accept(line.size(), whole - line.size(), scan.ascii);
      }
      scan.problem = Problem::TextGoesOn;
    }
    reject(line, scan);
  }
  dense_ = dense_ && whole == 0;
  return {.gap = whole};
}

JsonInput::Cut JsonInput::cut_value(std::string_view text, bool ended) {
  if (const std::size_t blanks = skip_blanks(text, 0)) return {.gap = blanks};
  if (!in_array_ && text.empty()) return {};
  if (!in_array_ && text[0] == '[') return open_array(text, ended);
  // A long value is parsed again only when it seems whole, or has doubled.
  if (!ended && text.size() < 2 * progress_.tried && !find_extent(text)) return {};
  const json::Scan scan = picker_.pick(text, slots_.data());
  Cut cut;
  if (scan.problem == Problem::None) {
    cut = end_value(text, scan, ended);
  } else if (scan.problem != Problem::Cut || ended) {
    cut = skip_value(text, scan, ended);
  }
  progress_.tried = text.size();
  return cut;
}

JsonInput::Cut JsonInput::open_array(std::string_view text, bool ended) {
  const std::size_t first = skip_blanks(text, std::max<std::size_t>(progress_.searched, 1));
  progress_.searched = first;
  if (first == text.size() && !ended) return {};
  if (text.substr(first).starts_with(']')) return {.gap = first + 1};
  set_in_array(true);
  const std::size_t line = text.rfind('\n', first);
  if (line != no_place && first - line < longest_gap) margin_ = text.substr(line, first - line);
  return {.gap = first};
}

void JsonInput::set_in_array(bool inside) {
  findings().claim();
  in_array_ = inside;
  gap_.reset();
  margin_ = inside ? "" : "\n";
}

// In an array a record takes in the comma after it, so that all records start in the same state.
JsonInput::Cut JsonInput::end_value(std::string_view text, json::Scan scan, bool ended) {
  const std::size_t size = scan.end;
  const bool is_closed = opens(text[0]) || text[0] == '"';
  std::size_t next = skip_blanks(text, size);
  if (next == text.size() && !ended && (in_array_ || (next == size && !is_closed))) return {};
  scan.end = static_cast<std::uint32_t>(next);
  if (!in_array_) {
    scan.problem = Problem::TextGoesOn;
    if (next == size && next < text.size() && !is_closed) return skip_value(text, scan, ended);
  } else if (next == text.size()) {
    scan.problem = Problem::Cut;
    if (!is_closed) return skip_value(text, scan, ended);
    return accept(size, next - size, scan.ascii);
  } else if (text[next] == ']') {
    set_in_array(false);
    return accept(size, next + 1 - size, scan.ascii);
  } else if (text[next] == ',') {
    next = skip_blanks(text, next + 1);
  } else {
    scan.problem = Problem::ArrayGoesOn;
    return skip_value(text, scan, ended);
  }
  if (next - size < longest_gap) gap_ = text.substr(size, next - size);
  return accept(size, next - size, scan.ascii);
}

JsonInput::Cut JsonInput::skip_value(std::string_view text, const json::Scan& scan, bool ended) {
  findings().claim();
  const std::optional<std::size_t> extent = options_.skip_bad ? find_extent(text) : 0;
  if (!extent && !ended) return {};
  if (!extent && in_array_ && scan.problem != Problem::Cut) {
    throw io::InputError(complaint(text, scan) + "; where that value ends cannot be told", EINVAL);
  }
  reject(text, scan);
  if (in_array_ && (!extent || (progress_.depth == 0 && text[*extent - 1] == ']')))
    set_in_array(false);
  return {.gap = extent.value_or(text.size())};
}

// Goes by brackets and quotes alone, and by the layout where those do not match. The extent
// includes the comma or bracket after an element. Once it is found, it is found again.
std::optional<std::size_t> JsonInput::find_extent(std::string_view text) {
  auto& [at, tried, depth, in_string, escaped] = progress_;
  for (; at < text.size(); ++at) {
    const char byte = text[at];
    if (byte == '\n') {
      in_string = escaped = false;
      if (depth == 0 && !in_array_) return at + 1;
      if (margin_.empty()) continue;
      const std::string_view line = text.substr(at, margin_.size() + 1);
      if (margin_.starts_with(line)) break;
      if (line.starts_with(margin_) && opens(line.back())) return at + 1;
    } else if (in_string) {
      in_string = escaped || byte != '"';
      escaped = !escaped && byte == '\\';
    } else if (byte == '"') {
      in_string = true;
    } else if (opens(byte)) {
      ++depth;
    } else if (in_array_ && depth == 0) {
      if (byte == ',' || byte == ']') return at + 1;
    } else if (depth != 0 && (byte == '}' || byte == ']')) {
      if (depth == 1 && !in_array_) return at + 1;
      --depth;
    }
  }
  return std::nullopt;
}

JsonInput::Cut JsonInput::accept(std::size_t size, std::size_t gap, bool ascii) {
  const auto is_there = [&](std::size_t slot) { return slots_[slot].type != json::Type::Missing; };
  for (const std::size_t slot : awaited_) {
    if (!is_there(slot) || findings().had[slot]) continue;
    findings().claim();
    findings().had[slot] = true;
  }
  std::erase_if(awaited_, is_there);
  return {size, gap, ascii};
}

std::string JsonInput::complaint(std::string_view text, const json::Scan& scan) const {
  const auto line = lines_ + 1 + std::ranges::count(text.substr(0, scan.end), '\n');
  return options_.name + ":" + std::to_string(line) + ": invalid JSON: " +
         (text.empty() ? "the array never closes" : json::describe(text, scan));
}

void JsonInput::reject(std::string_view text, const json::Scan& scan) {
  JsonFindings& found = findings();
  if (options_.skip_bad) {
    if (found.first_skipped.empty()) {
      found.claim();
      found.first_skipped = complaint(text, scan);
    }
    ++found.skipped;
    return;
  }
  std::string message = complaint(text, scan);
  if (scan.problem == Problem::NotUtf8) {
    message += "; name its code page, as in --encoding cp1252";
  } else if (is_by_lines() && is_piece(text, scan)) {
    message += "; if values span or share lines, use --json";
  }
  message += "; --skip-bad passes over bad ";
  throw io::InputError(message + (is_by_lines() ? "lines" : "values"), EINVAL);
}

// An inner array may have the same gaps, but ends before long.
std::size_t JsonInput::guess_start(std::string_view text, std::size_t from) {
  constexpr std::size_t convincing = 2048;
  if (is_by_lines()) {
    const std::size_t newline = text.find('\n', from - 1);
    return newline == no_place ? no_place : newline + 1;
  }
  if (!gap_) return no_place;
  const std::string_view gap = *gap_;
  for (std::size_t at = from - std::min(from, gap.size());
       (at = text.find(gap, at)) != no_place && at + gap.size() < text.size();) {
    const std::size_t start = at + gap.size();
    for (std::size_t next = start; !json::is_blank(text[next]);) {
      const json::Scan scan = picker_.pick(text.substr(next), slots_.data());
      if (scan.problem == Problem::Cut && next != start) return start;
      if (scan.problem != Problem::None || end_with_gap(text.substr(next), scan.end) == 0) break;
      at = next + scan.end - 1;
      next += scan.end + gap.size();
      if (next - start >= convincing || next == text.size()) return start;
    }
    ++at;
  }
  return no_place;
}

}  // namespace hawk::records
