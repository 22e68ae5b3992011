// The parser and the code generator in constant evaluation, on programs that between them have
// every kind of node, every operator and every instruction.
#include <cstddef>
#include <iterator>
#include <string_view>
#include <utility>
#include <vector>

#include "hawk/compiler/codegen/generate.hpp"
#include "hawk/compiler/syntax/parse.hpp"

namespace hawk::compiler {
namespace {

constexpr std::string_view in_hawk = R"(@pragma entry main
@pragma defermodsym on
@global counter = 1;
@const limit = 2.5;
function fill(map) { map[1] = "one" }
function set(&target) { target = @true }
function main(first, ...) {
  @local list = @[1, 'c', @b'b', @b"bytes"], map = @{"key": @nil}, callee = fill
  fill(map); fill(map[2]); set(first); set(map[3]); callee(list); hawk::call("fill", map)
  return @argc ? @argv[0] : length(@argv)
}
BEGIN {
  FS = ","; NF = 2; $1 = $0; $i = $2 + $NF; x = $3 $4; x = x "a" "b"; x %%= "c"
  x = a + b - c * d / e % f \ g ^ h; x = (a & b | c ^^ d) << 1 >> 2; x = -a + +b + !c + ~d
  x = a < b; x = a <= b; x = a > b; x = a >= b; x = a == b; x = a != b; x = a === b; x = a !== b
  x = a ~ /b/; x = a !~ b; x = /c/; x = a && b || c; x = a ? b : c; x = (a, b)
  x += ++a + --b + a++ + b--; m[1, 2]++; m[1][2] = m[3]; x = (1, 2) in m
  x = int(a) sqrt(b) length() substr(a, 1, 2) index(a, b) toupper(a) sprintf("%d", a)
  x = match(a, /b/) sub(/a/, "b") gsub(/a/, "b", x) split(a, m) gensub(/a/, "b", "g") sys::O_RDONLY
  if (a < b) x = 1; else if (a <= b) x = 2; else if (a == b) x = 3; else if (a) x = 4
  while (a < b) break
  do continue; while (a <= b || a == b || a)
  for (i = 0; i < 9; i++) for (j = 0; j <= i; j++) for (key in m) delete m[key]
  switch (a) { case 1: delete m; case /b/: @reset m; default: nextofile }
  getline; getline x < "file"; "command" | getline m[1]; "command" |& getbline x
  print; print a > "file"; print a >> "file"; printf "%s", a | "command"
}
NR == 1, /end/ { next }
/skip/ { nextfile }
$1
END { if (a) exit 1; @abort 2 })";

constexpr std::string_view in_gawk = R"(@namespace "n"
BEGINFILE { r = @/a/; @f(r) } ENDFILE { print @"name", @(awk::x) + 1 })";

constexpr std::string_view in_fawk = "function main(a) { f(&a, &a[1], a[]); }";

struct Seen {
  bool kinds[static_cast<int>(NodeKind::Reset) + 1] = {};
  bool operators[static_cast<int>(Operator::Deferred) + 1] = {};
  bool ops[std::size(all_ops)] = {};
  int errors = 0;

  constexpr void compile(std::string_view text, Dialect dialect, bool flexmap = true) {
    Options options;
    options.dialect = dialect;
    options.traits.flexmap = flexmap;
    options.borrowed_text = text;
    Tree tree = parse(std::vector<SourceFile>(1), options);
    for (const Node& node : tree.nodes) {
      kinds[static_cast<int>(node.kind)] = operators[static_cast<int>(node.op)] = true;
    }
    const Bytecode bytecode = generate(std::move(tree), true);
    if (bytecode.error.failed()) ++errors;
    for (const Instruction& instruction : bytecode.code)
      ops[static_cast<int>(instruction.op)] = true;
  }
};

constexpr Seen seen = [] {
  Seen all;
  all.compile(in_hawk, Dialect::Hawk);
  all.compile("BEGIN { a = b }", Dialect::Hawk, false);
  all.compile(in_gawk, Dialect::Hawk);
  all.compile("{ getline $5; y = x; print typeof(x) }", Dialect::Gawk);
  all.compile(in_fawk, Dialect::Fawk);
  // Only the linker, the interpreter and the threads make these.
  for (const Op op : {Op::Unlinked, Op::ViaSymbols, Op::Stop, Op::Delegate, Op::Tally}) {
    all.ops[static_cast<int>(op)] = true;
  }
  return all;
}();

// A failed assertion shows the number of what is missing.
template <std::size_t Count>
constexpr int first_missing(const bool (&found)[Count]) {
  for (std::size_t index = 0; index < Count; ++index) {
    if (!found[index]) return static_cast<int>(index);
  }
  return -1;
}

static_assert(seen.errors == 0);
static_assert(first_missing(seen.kinds) == -1);
static_assert(first_missing(seen.operators) == -1);
static_assert(first_missing(seen.ops) == -1);

}  // namespace
}  // namespace hawk::compiler
