// The parser at its limits, and on generated and damaged programs.
#include <gtest/gtest.h>
#include <pthread.h>

#include <cstddef>
#include <functional>
#include <random>
#include <span>
#include <string>
#include <string_view>

#include "compiler/support.hpp"

namespace hawk::compiler::testing {
namespace {

constexpr std::string_view too_deep = "the program nests more than 300 levels deep";

// `piece` over and over, with the count so far in place of its "#".
std::string repeat(std::string_view piece, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) {
    for (const char byte : piece) byte == '#' ? text += std::to_string(i) : text += byte;
  }
  return text;
}

// Parses on the smallest stack that is promised to do, and returns the error message.
std::string error_on_small_stack(const std::string& text, const Setting& setting = {}) {
#ifdef HAWK_SANITIZE
  constexpr std::size_t stack_size = 4 << 20;
#else
  constexpr std::size_t stack_size = 256 << 10;
#endif
  std::string message;
  std::function<void()> work = [&] { message = view(parse_text(text, setting).error.message); };
  const auto run = [](void* task) -> void* {
    (*static_cast<std::function<void()>*>(task))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_size);
  pthread_t thread;
  if (pthread_create(&thread, &attributes, run, &work) != 0) return "no thread";
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  return message;
}

struct Nest {
  std::string_view opener;
  std::string_view closer;
  int fits;  // this many levels are accepted
};

void expect_nesting_limits(std::span<const Nest> nests, const Setting& setting) {
  for (const Nest& nest : nests) {
    const auto program = [&](int depth) {
      return "function main() { " + repeat(nest.opener, depth) + "x" + repeat(nest.closer, depth) +
             (nest.closer.starts_with(';') ? " }" : "; }");
    };
    EXPECT_EQ(error_on_small_stack(program(nest.fits), setting), "") << nest.opener;
    EXPECT_EQ(error_on_small_stack(program(20000), setting), too_deep) << nest.opener;
  }
}

TEST(Limits, NestingIsBounded) {
  const Nest everywhere[] = {
      {"(", ")", 290},
      {"1 + (", ")", 290},
      {"f(", ")", 290},
      {"a[", "]", 290},
      {"!", "", 290},
      {"a = ", "", 290},
      {"a ? ", " : b", 290},
      {"", "[1]", 290},
      {"", " in a", 290},
      {"1 in a[", "]", 140},
      {"{", ";}", 290},
      {"if (a) ", "", 290},
      {"for (;;) ", "", 290},
      {"do ", "; while (a)", 290},
      {"a || b && c == d + e * f(", ")", 45},
      {"++a[", "]", 140},
  };
  const Nest in_hawk[] = {
      {"$", "", 290},
      {"2 ^ ", "", 290},
      {"1 (", ")", 290},
      {"@[", "]", 290},
      {"print ", "", 290},
      {"getline < ", "", 290},
      {"", " | getline", 290},
      {"c | getline a[", "]", 140},
      {"1 (1, 2) in a[", "]", 90},
      {"a = function() { ", "}", 90},
      {"function() { @local a = ", "}", 140},
      {"switch (a) { default: ", ";}", 90},
  };
  expect_nesting_limits(everywhere, {});
  expect_nesting_limits(everywhere, in_dialect(Dialect::Fawk));
  expect_nesting_limits(in_hawk, {});
}

TEST(Limits, TheLastLevelOfParenthesesFits) {
  EXPECT_EQ(error_on_small_stack(repeat("(", 299) + "1" + repeat(")", 299)), "");
  EXPECT_EQ(error_on_small_stack(repeat("(", 300) + "1" + repeat(")", 300)), too_deep);
}

TEST(Limits, ChainsAreNotNesting) {
  constexpr int count = 100000;
  for (const std::string& text : {
           "{" + repeat("v# = \"s#\"\n", count) + "}",
           "{" + repeat("@local v#\n", count) + "}",
           repeat("@const c# = #\n", count) + repeat("c#\n", count),
           repeat("f#()\n", count) + repeat("function f#() {}\n", count),
           repeat("v#()\n", count) + repeat("v#\n", count),
           repeat("v#(); v# = 1\n", count),
           repeat("f#(); g = f#\n", count) + repeat("function f#() {}\n", count),
           repeat("/*a/ + ", count) + "1",
           repeat("/[/ + ", count) + "1",
           repeat("a ", count),
           repeat("a + b - ", count) + "1",
           repeat("a || ", count) + "1",
           repeat("a ? # : ", count) + "1",
           "{" + repeat("if (a) b; else ", count) + "c }",
           "{ switch (a) {" + repeat("case #: ", count) + "} }",
       }) {
    EXPECT_EQ(error_on_small_stack(text), "") << text.substr(0, 40);
  }
  const Tree chains = parse_text("{" + repeat("if (a) b; else ", count) +
                                 repeat("a ? 1 : ", count) + repeat("a + ", count) + "1 }");
  EXPECT_EQ(parse_text(text_of(chains)).nodes.size(), chains.nodes.size());
}

TEST(Limits, IncludesNest64Deep) {
  Setting setting;
  for (int i = 0; i < 64; ++i) {
    setting.files[std::to_string(i)] = "@include \"" + std::to_string(i + 1) + "\"";
  }
  setting.files["64"] = "a";
  EXPECT_EQ(program_shape("@include \"1\"", setting), "(rule a)");
  EXPECT_EQ(program_shape("@include \"0\"", setting),
            "error: includes nest more than 64 files deep");
}

// Expands a small grammar at random. In a form, E stands for an expression, P for a place and S
// for a statement. No parentheses are added, so the text leans on precedence, and some is invalid.
class Generator {
 public:
  Generator(Dialect dialect, unsigned seed) : dialect_(dialect), random_(seed) {}

  std::string program() {
    if (dialect_ == Dialect::Fawk) return expand("function f(p, ...) { S S }", 3);
    return expand(
        pick(2) == 0 ? "function f(p, q) { S }\nE { S }" : "function f(p, q) { S S } E, E", 3);
  }

  std::string damaged(std::string text) {
    constexpr std::string_view bytes = "\"'/\\[](){}@$#*&|<>=;:.,0xe~ \n\r\xC3\xFF";
    for (std::size_t edits = 1 + pick(3); edits > 0; --edits) {
      text.replace(pick(text.size()), pick(2), 1 + pick(2), bytes[pick(bytes.size())]);
    }
    return text;
  }

 private:
  using Forms = std::span<const std::string_view>;

  std::size_t pick(std::size_t count) { return random_() % count; }

  std::string_view choose(Forms common, Forms posix, Forms hawk, Forms fawk) {
    const Forms own = dialect_ == Dialect::Fawk                    ? fawk
                      : dialect_ == Dialect::Posix || pick(2) == 0 ? posix
                                                                   : hawk;
    const Forms forms = pick(2) == 0 ? common : own;
    return forms[pick(forms.size())];
  }

  std::string_view atom() {
    static constexpr std::string_view common[] = {"a", "p", "7", "2.5", R"("s\t\"\\")", R"("")"};
    static constexpr std::string_view posix[] = {"/=[/]/", "length", "getline", R"("\377é\0")",
                                                 "NF"};
    static constexpr std::string_view hawk[] = {"'c'",  "@b'\\n'", "B\"x\"", "@nil",
                                                "m::K", "@argc",   "(f)",    "0x1F"};
    static constexpr std::string_view fawk[] = {"[[~~]]", "VARARG", "&a", "a[]"};
    return choose(common, posix, hawk, fawk);
  }

  std::string_view place() {
    static constexpr std::string_view common[] = {"a", "p", "a[E]", "b[E, E]"};
    static constexpr std::string_view posix[] = {"$1", "$(E)", "$P"};
    static constexpr std::string_view nested[] = {"a.k", "b[E][E]"};
    return choose(common, posix, nested, nested);
  }

  std::string_view expression() {
    static constexpr std::string_view common[] = {
        "(E)",     "(E)",      "E + E",   "E - E",  "E * E",  "E / E",  "- E",       "+ E",
        "!E",      "E < E",    "(E > E)", "E == E", "E && E", "E || E", "E ? E : E", "E in a",
        "(P = E)", "(P %= E)", "P++",     "--P",    "f(E)",   "P"};
    static constexpr std::string_view posix[] = {
        "E E",         "E (E)",       "E ^ E",       "E ~ E",           "$E",
        "(E, E) in b", "(getline P)", "getline < E", "(E | getline P)", "substr(E, E)"};
    static constexpr std::string_view hawk[] = {"E %% E",
                                                "(E | E)",
                                                "E & E",
                                                "(E >> E)",
                                                "E \\ E",
                                                "(~E)",
                                                "E === E",
                                                "(E, E)",
                                                "@[E, E]",
                                                "@{E: E}",
                                                "(print E > E)",
                                                "m::f(E)",
                                                "a(E)",
                                                "(func(&p, ...) { S })",
                                                "(E |& getbline P)"};
    static constexpr std::string_view fawk[] = {"E @ E", "[[~t~E~]]", "P(E, E)"};
    return choose(common, posix, hawk, fawk);
  }

  std::string_view statement() {
    static constexpr std::string_view common[] = {
        "E;",          "P = E;",          "{ S S }",
        ";",           "if (E) S",        "if (E) S else S",
        "while (E) S", "do S while (E);", "for (E; E; E) S",
        "for (;;) S",  "for (p in a) S"};
    static constexpr std::string_view posix[] = {
        "print;",       "print E, E;", "printf E > E;",        "print (E, E) | E;",
        "delete a[E];", "exit E;",     "while (E) { S break }"};
    static constexpr std::string_view hawk[] = {"{ @local a, l = E; S }",
                                                "{ @const c = E; S }",
                                                "@reset a;",
                                                "return E;",
                                                "nextofile;",
                                                "switch (E) { case -1: S default: case /x/: S }"};
    static constexpr std::string_view fawk[] = {"return E;", "return;"};
    return choose(common, posix, hawk, fawk);
  }

  std::string expand(std::string_view form, int depth) {
    std::string text;
    for (const char symbol : form) {
      if (symbol == 'E') {
        text += depth <= 0 || pick(4) == 0 ? std::string(atom()) : expand(expression(), depth - 1);
      } else if (symbol == 'P') {
        text += depth <= 0 ? "a" : expand(place(), depth - 1);
      } else if (symbol == 'S') {
        text += depth <= 0 ? "a;" : expand(statement(), depth - static_cast<int>(pick(2)));
      } else {
        text += symbol;
      }
    }
    return text;
  }

  Dialect dialect_;
  std::mt19937 random_;
};

constexpr Dialect dialects[] = {Dialect::Hawk, Dialect::Posix, Dialect::Qse, Dialect::Fawk,
                                Dialect::Gawk};

bool children_come_first(const Tree& tree) {
  for (NodeId id = 0; id < tree.nodes.size(); ++id) {
    const Node& node = tree.nodes[id];
    for (const NodeId child : {node.a, node.b, node.c, node.d}) {
      if (child != no_node && child >= id) return false;
    }
    for (const NodeId item : tree.items(node)) {
      if (item >= id) return false;
    }
  }
  return true;
}

TEST(Generated, ProgramsSurviveDeparsing) {
  constexpr int rounds = 3000;
  for (const Dialect dialect : dialects) {
    Generator generator(dialect, 1);
    const Setting setting = in_dialect(dialect);
    int valid = 0;
    for (int round = 0; round < rounds; ++round) {
      const std::string text = generator.program();
      const Tree tree = parse_text(text, setting);
      if (tree.error.failed()) continue;
      ++valid;
      ASSERT_TRUE(children_come_first(tree)) << text;
      const std::string deparsed = text_of(tree);
      ASSERT_EQ(program_shape(deparsed, setting), shape_of(tree)) << text << "\n" << deparsed;
    }
    EXPECT_GT(valid, rounds / 2);
  }
}

void expect_tree_or_placed_error(const std::string& text, const Setting& setting) {
  const Tree tree = parse_text(text, setting);
  if (tree.error.failed()) {
    ASSERT_LE(tree.error.position.offset, text.size()) << text;
  } else {
    ASSERT_TRUE(children_come_first(tree)) << text;
    ASSERT_EQ(parse_text(text_of(tree), setting).nodes.size(), tree.nodes.size()) << text;
  }
}

TEST(Generated, DamagedProgramsGiveATreeOrAnError) {
  for (const Dialect dialect : dialects) {
    Generator generator(dialect, 2);
    const Setting setting = in_dialect(dialect);
    for (int round = 0; round < 100; ++round) {
      const std::string text = generator.program();
      for (std::size_t size = 0; size < text.size(); ++size) {
        expect_tree_or_placed_error(text.substr(0, size), setting);
        expect_tree_or_placed_error(generator.damaged(text), setting);
      }
    }
  }
}

}  // namespace
}  // namespace hawk::compiler::testing
