// The JSON reader beside a plain recursive parser: they agree on what is valid and on what each
// name means, whatever the instruction set and the way the input arrives. And what is written reads
// back.
#include <map>
#include <optional>
#include <vector>

#include "json/strings.hpp"
#include "records/json_input.hpp"
#include "records/pieces.hpp"
#include "records/record_reader.hpp"
#include "target.hpp"
#include "text/utf8.hpp"

namespace hawk::fuzz {
namespace {

struct Tree {
  std::string_view spelling;
  std::string characters;
  std::string name;  // in an array: 1, 2 and so on
  std::vector<Tree> members;
};

class PlainParser {
 public:
  static std::optional<Tree> parse(std::string_view text) {
    PlainParser parser(text);
    Tree tree;
    return parser.value(tree, 0) && parser.rest_.empty() ? std::optional(tree) : std::nullopt;
  }

 private:
  explicit PlainParser(std::string_view text) : rest_(text) {}

  bool take(std::string_view start) {
    const bool there = rest_.starts_with(start);
    if (there) rest_.remove_prefix(start.size());
    return there;
  }
  bool take_any(std::string_view bytes) {
    const std::size_t count = std::min(rest_.find_first_not_of(bytes), rest_.size());
    rest_.remove_prefix(count);
    return count != 0;
  }
  void blanks() { take_any(" \t\r\n"); }
  bool digits() { return take_any("0123456789"); }

  bool number() {
    take("-");
    if ((!take("0") && !digits()) || (take(".") && !digits())) return false;
    if (!take("e") && !take("E")) return true;
    if (!take("+")) take("-");
    return digits();
  }

  bool unit(char32_t& code) {
    const std::string hex(rest_.substr(0, 4));
    if (hex.size() != 4 || hex.find_first_not_of("0123456789abcdefABCDEF") != hex.npos)
      return false;
    code = static_cast<char32_t>(std::stoul(hex, nullptr, 16));
    return take(hex);
  }

  bool string(std::string& out) {
    static const std::map<std::string_view, char32_t> escapes = {
        {"\\\"", '"'}, {"\\\\", '\\'}, {"\\/", '/'},  {"\\b", '\b'},
        {"\\f", '\f'}, {"\\n", '\n'},  {"\\r", '\r'}, {"\\t", '\t'}};
    while (!take("\"")) {
      char32_t code = 0;
      if (const auto escape = escapes.find(rest_.substr(0, 2)); escape != escapes.end()) {
        take(escape->first);
        code = escape->second;
      } else if (take("\\u")) {
        char32_t low = 0;
        if (!unit(code) || code >> 10 == 0x37) return false;
        if (code >> 10 == 0x36 && !(take("\\u") && unit(low) && low >> 10 == 0x37)) return false;
        if (low != 0) code = 0x10000 + (code - 0xD800) * 0x400 + (low - 0xDC00);
      } else {
        if (rest_.empty()) return false;
        code = text::decode(rest_).code;
        if (code < ' ' || code == '\\' || text::is_stray_byte(code)) return false;
        rest_.remove_prefix(text::decode(rest_).size);
      }
      char encoded[text::max_encoded_size];
      out.append(encoded, text::encode(encoded, code));
    }
    return true;
  }

  bool members(Tree& tree, std::string_view closer, std::size_t depth) {
    blanks();
    if (depth > json::deepest) return false;
    if (take(closer)) return true;
    do {
      std::string name = closer == "]" ? std::to_string(tree.members.size() + 1) : "";
      blanks();
      if (closer == "}" && !(take("\"") && string(name) && (blanks(), take(":")))) return false;
      tree.members.emplace_back().name = name;
      if (!value(tree.members.back(), depth)) return false;
    } while (take(","));
    return take(closer);
  }

  bool value(Tree& tree, std::size_t depth) {
    blanks();
    const char* const begin = rest_.data();
    const bool valid = take("{")    ? members(tree, "}", depth + 1)
                       : take("[")  ? members(tree, "]", depth + 1)
                       : take("\"") ? string(tree.characters)
                                    : take("true") || take("false") || take("null") || number();
    tree.spelling = {begin, rest_.data()};
    blanks();
    return valid;
  }

  std::string_view rest_;
};

const Tree* member_named(const Tree& tree, std::string_view name) {
  for (std::size_t size = name.size(); size != name.npos;
       size = size == 0 ? name.npos : name.rfind('.', size - 1)) {
    const Tree* last = nullptr;
    for (const Tree& member : tree.members) {
      if (member.name == name.substr(0, size)) last = &member;
    }
    if (last != nullptr && size != name.size()) last = member_named(*last, name.substr(size + 1));
    if (last != nullptr) return last;
  }
  return nullptr;
}

struct JsonReading {
  friend bool operator==(const JsonReading&, const JsonReading&) = default;

  std::vector<std::string> records;
  std::string complaint;
  std::uint64_t skipped = 0;
  std::vector<bool> had;
};

void check_record(std::string_view record, const records::RecordReader& reader,
                  std::span<const std::string_view> names) {
  const std::optional<Tree> tree = PlainParser::parse(record);
  require(tree.has_value() && (!reader.ascii() || text::is_ascii(record)));
  json::Outline outline(std::pmr::new_delete_resource());
  require(outline.parse_whole(record).problem == json::Problem::None);
  const json::Token* slot = reader.json_slots(record);
  for (const std::string_view name : names) {
    const Tree* wanted = member_named(*tree, name);
    if (wanted == nullptr && name == ".") wanted = &*tree;
    json::Token token = *slot++;
    if (token.type == json::Type::Unknown)
      token = outline[outline.find(record.data(), name).node].value;
    require((token.type == json::Type::Missing) == (wanted == nullptr));
    if (wanted == nullptr) continue;
    require(token.in(record.data()).data() == wanted->spelling.data() &&
            token.size == wanted->spelling.size());
    require((token.type == json::Type::Number) == json::spells_number(wanted->spelling));
    if (wanted->spelling[0] == '"')
      require(outline.characters(record.data(), token) == wanted->characters);
  }
  Buffer compact;
  json::append_compact(compact, record);
  require(PlainParser::parse(compact.view()) && compact.view().find('\n') == record.npos);
}

JsonReading read_records(records::JsonOptions options, const std::vector<std::string_view>& names,
                         std::string_view text, std::size_t piece, simd::Level level) {
  options.findings = std::make_shared<records::JsonFindings>();
  options.findings->names = names;
  options.findings->had.resize(names.size());
  io::Pieces stream(std::string(text), piece);
  records::RecordReader reader(stream, {.level = level});
  reader.read_json(options);
  JsonReading reading;
  try {
    for (std::string_view record; reader.next(record); reading.records.emplace_back(record))
      check_record(record, reader, names);
    reading.complaint = options.findings->first_skipped;
  } catch (const io::InputError& error) {
    reading.complaint = error.what();
  }
  reading.skipped = options.findings->skipped;
  reading.had = options.findings->had;
  return reading;
}

void check_lines(const JsonReading& reading, std::string_view text, bool skip_bad) {
  std::vector<std::string> good;
  std::uint64_t bad = 0;
  while (!text.empty() && (skip_bad || bad == 0)) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    while (line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
    if (line.ends_with('\r')) line.remove_suffix(1);
    if (PlainParser::parse(line)) {
      good.emplace_back(line);
    } else if (line.find_first_not_of(" \t\r") != line.npos) {
      ++bad;
    }
  }
  require(good == reading.records && reading.skipped == (skip_bad ? bad : 0) &&
          reading.complaint.empty() == (bad == 0));
}

void check_values(const JsonReading& reading, std::string_view text) {
  const std::optional<Tree> whole = PlainParser::parse(text);
  if (!whole) return;
  std::vector<std::string> values;
  for (const Tree& member : whole->members) values.emplace_back(member.spelling);
  if (whole->spelling[0] != '[') values = {std::string(whole->spelling)};
  require(values == reading.records && reading.complaint.empty());
}

}  // namespace

void read_json(Input input) {
  const records::JsonOptions options{.name = "input",
                                     .lines = input.flag() ? json::Lines::Many : json::Lines::One,
                                     .skip_bad = input.flag(),
                                     .findings = nullptr};
  const std::size_t piece = 1 + input.choose(70);
  std::vector<std::string_view> names;
  for (int count = 0; count < 3; ++count) {
    const std::string_view name = input.part();
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  }
  const std::string_view text = input.rest();

  Buffer quoted;
  const bool exact = json::append_quoted(quoted, text);
  const std::optional<Tree> again = PlainParser::parse(quoted.view());
  require(again && (again->characters == text) == exact);

  // The first bytes may tell of another encoding, and the first line break of another kind.
  const std::string plain = "    \n" + std::string(text);
  const std::vector<simd::Level> levels = simd::supported_levels();
  const JsonReading reading = read_records(options, names, plain, plain.size(), levels.back());
  require(read_records(options, names, plain, piece, levels[text.size() % levels.size()]) ==
          reading);
  if (options.lines == json::Lines::Many) return check_values(reading, plain);
  check_lines(reading, plain, options.skip_bad);
}

}  // namespace hawk::fuzz
