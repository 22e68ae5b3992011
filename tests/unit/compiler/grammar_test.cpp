// What valid programs parse to. Each row is a text and the shape of its tree.
#include <gtest/gtest.h>

#include <initializer_list>
#include <string>
#include <string_view>

#include "compiler/support.hpp"
#include "hawk/compiler/special_variables.hpp"

namespace hawk::compiler::testing {
namespace {

struct Row {
  std::string_view text;
  std::string_view shape;
};

void expect_statements(std::initializer_list<Row> rows, const Setting& setting = {}) {
  for (const Row& row : rows) EXPECT_EQ(shape(row.text, setting), row.shape) << row.text;
}

void expect_programs(std::initializer_list<Row> rows, const Setting& setting = {}) {
  for (const Row& row : rows) EXPECT_EQ(program_shape(row.text, setting), row.shape) << row.text;
}

void expect_posix_statements(std::initializer_list<Row> rows) {
  expect_statements(rows);
  expect_statements(rows, in_dialect(Dialect::Posix));
}

TEST(Grammar, PosixPrecedence) {
  expect_posix_statements({
      {"a - b - c * d % e", "(- (- a b) (% (* c d) e))"},
      {"-a ^ b ^ -c", "(- (^ a (^ b (- c))))"},
      {"!a++ + !b ~ c", "(~ (+ (! (post++ a)) (! b)) c)"},
      {"a b + c d < e f", "(< (cat a (+ b c) d) (cat e f))"},
      {"a -b", "(- a b)"},
      {"a !b", "(cat a (! b))"},
      {"a ++ b", "(cat (post++ a) b)"},
      {"1 ++b; (a) --b", "(cat 1 (pre++ b)) (cat a (pre-- b))"},
      {"a || b && c in d", "(|| a (&& b (in d c)))"},
      {"a ~ b in c in d", "(in d (in c (~ a b)))"},
      {"(a) in b; (a, b) in c", "(in b a) (in c a b)"},
      {"a ? b : c ? d : e", "(? a b (? c d e))"},
      {"a ?\n b ? c : d :\n e", "(? a (? b c d) e)"},
      {"a = b += c ~ d", "(= a (+= b (~ c d)))"},
      {"a && b = 1 || c", "(&& a (= b (|| 1 c)))"},
      {"a < b = 1; a ~ b = 1", "(< a (= b 1)) (~ a (= b 1))"},
      {"a ? b = 1 : c = 2", "(? a (= b 1) (= c 2))"},
  });
}

TEST(Grammar, Fields) {
  expect_posix_statements({
      {"$NF--; $i ^ 2", "(post-- ($ NF)) (^ ($ i) 2)"},
      {"$$i++", "($ (post++ ($ i)))"},
      {"$++$++i", "($ (pre++ ($ (pre++ i))))"},
      {"$-i ^ 2", "($ (- (^ i 2)))"},
      {"$a[1] = $(i) $length", "(= ($ (at a 1)) (cat ($ i) ($ (deferred length))))"},
  });
}

TEST(Grammar, SlashesDivideOrStartARegex) {
  expect_posix_statements({
      {"a /b/ c; a++ / 2", "(/ (/ a b) c) (/ (post++ a) 2)"},
      {"a /= /=/", "(/= a /=/)"},
      {"1 /=/", "(cat 1 /=/)"},
      {R"(/[/]/; /[^]/]/; /[[:alpha:]/]/; /\//; /\\/; //)",
       R"(/[/]/ /[^]/]/ /[[:alpha:]/]/ /\// /\\/ //)"},
      {"/a\\\nb[c\\\r\nd]/", "/ab[cd]/"},
      {"/[/", "/[/"},
      {"if (a) /b/", "(if a /b/)"},
  });
}

TEST(Grammar, Getline) {
  expect_posix_statements({
      {"getline; getline a b", "(getline) (cat (getline a) b)"},
      {"getline(a)", "(cat (getline) a)"},
      {"getline a[1] < f g", "(cat (getline-file (at a 1) f) g)"},
      {"getline $1 < f > 0", "(> (getline-file ($ 1) f) 0)"},
      {"a b | getline c > 0", "(> (getline| c (cat a b)) 0)"},
      {"1 < a | getline + 2", "(< 1 (+ (getline| _ a) 2))"},
  });
}

TEST(Grammar, Print) {
  expect_posix_statements({
      {"print; print > a b", "(print) (print-file _ (cat a b))"},
      {"print a, b >> c; printf a | b", "(print>> _ c a b) (printf| _ b a)"},
      {"print(a,\nb) > c", "(print-file _ c a b)"},
      {"print (a)(b)", "(print (cat a b))"},
      {"print (a, b) in c, d", "(print (in c a b) d)"},
      {"print (a > b), c[d > e], length(a > b)",
       "(print (> a b) (at c (> d e)) (deferred length (> a b)))"},
      {"print a ? b : c > d", "(print-file _ d (? a b c))"},
      {"print a = b > c", "(print-file _ c (= a b))"},
  });
  expect_statements({
      {"print ((a, b))", "(print (group a b))"},
      {"print (a, b), c", "(print (group a b) c)"},
      {"r = print a, b |& c", "(= r (print|& _ c a b))"},
  });
}

TEST(Grammar, Statements) {
  expect_posix_statements({
      {"if (a) ; else b", "(if a (block) b)"},
      {"if (a) if (b) c; else d", "(if a (if b c d))"},
      {"if (a) { b } # note\n\n else if (c) d\n else\n e", "(if a (block b) (if c d e))"},
      {"do a; while (b) c", "(do b a) c"},
      {"if (a) do { } while (b); else c", "(if a (do b (block)) c)"},
      {"for (;;) break; while (a)\n continue", "(for _ (break)) (while a (continue))"},
      {"for (a;\nb;\nprint) ;", "(for b (block) a (print))"},
      {"for (k in a) delete a[k]", "(for-in a (delete (at a k)) k)"},
      {"for (k in a; ;) next", "(for _ (next) (in a k))"},
      {";; exit; exit 1\nnextfile", "(exit) (exit 1) (nextfile)"},
      {"a \\\r\n b\r\nc\r", "(cat a b) c"},
  });
  expect_statements({
      {"switch (a)\n{ case -1: case -2.5: b; break\n default: case /c/: }",
       "(switch a (case -1 (block)) (case f-2.5 (block b (break))) (case _ (block)) "
       "(case /c/ (block)))"},
      {"@reset a; delete(b.c); @abort 1; nextofile; return",
       "(reset a) (delete (at b <c>)) (abort 1) (nextofile) (return)"},
      {"for (a.k in b[1]) ;", "(for-in (at b 1) (block) (at a <k>))"},
  });
}

TEST(Grammar, TopLevel) {
  expect_programs({
      {"", ""},
      {"\xEF\xBB\xBF;a;b,\nc\n{}END{}", "(rule a) (rule b c) (rule _ _ (block)) (END _ _ (block))"},
      {"func f(a,\n &b, ...)\n{ b }", "(function f[a,&b,...] (block b#1))"},
      {"@global a = 1, b\n@const c = a", "(declare a 1) (declare c a)"},
  });
  EXPECT_EQ(shape_of(parse_sources({"a # comment", "\xEF\xBB\xBF{ f()", "", "} func f() {}"})),
            "(function f[] (block)) (rule a) (rule _ _ (block (call f)))");
}

TEST(Grammar, HawkOperators) {
  expect_statements({
      {"a ~ b | c ^^ d & e == f < g << h i",
       "(~ a (| b (^^ c (& d (== e (< f (<< g (cat h i))))))))"},
      {"a %% -b c %% d", "(cat a (- b) c d)"},
      {"a \\ b ** c !== ~d; !~a", "(!== (\\ a (^ b c)) (~ d)) (! (~ a))"},
      {"a \\= b **= c %%= d <<= e >>= f &= g ^^= h |= 1",
       "(\\= a (^= b (%%= c (<<= d (>>= e (&= f (^^= g (|= h 1))))))))"},
      {"a /* one\ntwo */ + b", "(+ a b)"},
      {"a ? m::b : m::print (c)", "(? a m::b (native m::print c))"},
      {"a.b[1].c; a.5", "(at (at (at a <b>) 1) <c>) (cat a f.5)"},
      {"@[]; @{a: @[1,\n2], b ? c : d: 3}", "(array) (map a (array 1 2) (? b c d) 3)"},
      {"a |& getbline b; @argv[@argc]", "(getbline|& b a) (at @argv @argc)"},
  });
}

TEST(Grammar, Numbers) {
  expect_statements({
      {"020; 0xA1; 0B101; 0o17; 019; 010.5; 1.; 1e-3", "16 161 5 15 19 f010.5 f1. f1e-3"},
      {"9223372036854775807; 9223372036854775808", "9223372036854775807 f9223372036854775808"},
      {"0xFFFFFFFFFFFFFFFF; 02000000000000000000000",
       "f18446744073709551615 f18446744073709551616"},
      {"0x; 0b; 2.5e; 0xT", "0 0 f2.5 (cat 0 T)"},
      {"0x; 2.5e; 0xT; x; e; xT", "(cat 0 x) (cat f2.5 e) (cat 0 xT) x e xT"},
      {"2exp(1); 0b[1]", "(cat 2 (deferred exp 1)) (cat 0 (at b 1))"},
      {"1e++", "(cat 1 (post++ e))"},
  });
  expect_statements({{"020; 0x1; 2e", "20 (cat 0 x1) (cat 2 e)"}}, in_dialect(Dialect::Posix));
  expect_statements({{"0xK; xK; 0b2", "(cat 0 K) xK (cat 0 2)"}}, in_dialect(Dialect::Qse));
}

TEST(Grammar, TextLiterals) {
  expect_statements({
      {R"("\t\1011\x414\q\/\u00e9"; @b"\u41"; @R"\n"; @rb"\")", "<\tA1A4q/é> b<u41> <\\n> b<\\>"},
      {R"('é'; '\''; 'a\tb'; ''; '\'; @b'\x41'; @c"\n"; @bc"z")",
       "c<é> c<'> <a\\tb> <> <\\> bc<A> c<\n> bc<z>"},
      {"\"a\\\nb\\\r\nc\"", "<abc>"},
      {"@nil; @true; @false; @UCH_ON; @BCH_ON\n@SCRIPTLINE; @SCRIPTNAME",
       "nil true false 1 0 2 <>"},
  });
  Setting bytes;
  bytes.options.utf8 = false;
  expect_statements({{R"('é'; '\u00e9'; @BCH_ON)", "<é> <é> 1"}}, bytes);
}

TEST(Names, ExtensionWordsYieldToTheProgram) {
  expect_statements({
      {R"(B"x")", "b<x>"},
      {R"(B"x"; B = 1)", "(cat B <x>) (= B 1)"},
      {"getbline a; nextofile; getbline = nextofile",
       "(cat getbline a) nextofile (= getbline nextofile)"},
      {"switch (a) b", "(cat switch a b)"},
      {"switch (a)\n{ b }", "(cat switch a) (block b)"},
      {"tan (1); and (1); and = 1", "(deferred tan 1) (cat and 1) (= and 1)"},
      {"switch (case) { case 1: case = default; default++ }",
       "(switch case (case 1 (block (= case default) (post++ default))))"},
  });
  expect_programs({
      {"{ switch(1, 2); func(3) } function switch(a, b) {} function func(a) {}",
       "(function switch[a,b,] (block)) (function func[a,] (block)) "
       "(rule _ _ (block (call switch 1 2) (call func 3)))"},
      {"{ tan() } function tan() {}", "(function tan[] (block)) (rule _ _ (block (call tan)))"},
      {"function f(tan, B) { tan(B\"x\") } tan(1)",
       "(function f[tan,B,] (block (apply tan#0 (cat B#1 <x>)))) (rule (deferred tan 1))"},
      {"SCRIPTNAME(1); function SCRIPTNAME(IGNORECASE) {}",
       "(function SCRIPTNAME[IGNORECASE,] (block)) (rule (call SCRIPTNAME 1))"},
  });
}

TEST(Names, Calls) {
  expect_programs({
      {"v(1); w(1); v", "(rule (apply v 1)) (rule (deferred w 1)) (rule v)"},
      {"function f(a) {} f (1); f", "(function f[a,] (block)) (rule (call f 1)) (rule fn:f)"},
      {"function f(g) { g() } function g() {}",
       "(function f[g,] (block (call g))) (function g[] (block))"},
      {"@pragma implicit off\nf (1); function f(a) {}",
       "(function f[a,] (block)) (rule (call f 1))"},
      {"a[1](2)\n@pragma xcall on\na[1](2); a.b (2)",
       "(rule (cat (at a 1) 2)) (rule (apply (at a 1) 2)) (rule (cat (at a <b>) 2))"},
      {"@pragma defermodsym on; m::f(m::K)", "(rule (deferred m::f deferred:m::K))"},
      {"sub(/a/, 1, 2)", "(rule (deferred sub /a/ 1 2))"},
  });
}

TEST(Names, LocalsAreLexical) {
  expect_statements({
      {"@local a, b = a; { @const a = 1; a } a",
       "(declare a#0) (declare b#1 a#0) (block (declare a#2 1) a#2) a#0"},
      {"@local a; func(b) { a b }; a", "(declare a#0) (function [b,] (block (cat a b#0))) a#0"},
  });
}

TEST(Names, TheHostAddsVariablesAndFunctions) {
  const std::string_view variables[] = {"B", "NR"};
  const std::string_view functions[] = {"emit"};
  Setting setting = with_trait(&Traits::implicit, false);
  setting.options.host_variables = variables;
  EXPECT_EQ(shape(R"(B"x")", setting), "(cat B <x>)");
  EXPECT_EQ(parse_text("", setting).globals.size(), special_count + 1);
  setting = {};
  setting.options.host_functions = functions;
  EXPECT_EQ(shape("emit (1); other (1)", setting), "(deferred emit 1) (cat other 1)");
}

TEST(Names, PosixHidesTheOtherSpecialVariables) {
  const Tree tree = parse_text("IGNORECASE", in_dialect(Dialect::Posix));
  EXPECT_EQ(tree.texts[tree.globals[index_of(Special::IGNORECASE)].name], "");
  EXPECT_EQ(tree.nodes[tree.rules[0].pattern].value, special_count);
}

TEST(Traits, ChangeTheSyntax) {
  expect_statements({{"a\n+ b;", "(+ a b)"}}, with_trait(&Traits::newline, false));
  expect_statements({{"nextofile", "nextofile"}}, with_trait(&Traits::nextofile, false));
  expect_statements({{"print = getline close", "(= print (cat getline close))"}},
                    with_trait(&Traits::rio, false));
  expect_statements({{"\"a\nb\"; /a\nb/", "<a\nb> /a\nb/"}},
                    with_trait(&Traits::multilinestr, true));
  expect_programs({{"function f(f) { f }", "(function f[f,] (block f#0))"}},
                  with_trait(&Traits::strictnaming, false));
}

TEST(Pragmas, GlobalOnesCountOnlyInTheGivenSources) {
  const Setting setting{.files = {{"lib",
                                   "@pragma entry other; @pragma numstrdetect off\n"
                                   "@pragma stack_limit 9000; @pragma implicit off"}}};
  const Tree tree = parse_text(
      "@pragma entry go\n@pragma striprecspc on\n@include \"lib\"\n@pragma stack_limit 600\nfree",
      setting);
  ASSERT_EQ(shape_of(tree), "(rule free)");
  EXPECT_EQ(tree.texts[tree.entry], "go");
  EXPECT_EQ(tree.stack_limit, 9000U);
  EXPECT_TRUE(tree.traits.striprecspc && tree.traits.numstrdetect && tree.traits.implicit);
  EXPECT_EQ(parse_text("@pragma stack_limit 1").stack_limit, 512U);
  EXPECT_EQ(shape_of(parse_sources({"@pragma implicit off", "free"})), "(rule free)");
}

TEST(Includes, RepeatUnlessOnceOrOnlyFunctions) {
  const Setting setting{.files = {{"rule", "a"},
                                  {"functions", "function f() {}"},
                                  {"nested", "@include \"functions\"\nfunction g() {}"},
                                  {"once", "@include_once \"once\"\nb"},
                                  {"where", "\n@SCRIPTNAME @SCRIPTLINE"}}};
  expect_programs(
      {
          {R"(@include "rule" @include "rule"; @include_once "./rule")", "(rule a) (rule a)"},
          {R"(@include "nested"; @include "./nested"; @include "functions")",
           "(function f[] (block)) (function g[] (block))"},
          {R"(@include "once")", "(rule b)"},
          {R"({ @local a; @include "rule"; @include "rule" })",
           "(rule _ _ (block (declare a#0) a#0 a#0))"},
          {R"(@include "where"; @SCRIPTLINE)", "(rule (cat <where> 2)) (rule 1)"},
      },
      setting);
}

TEST(Dialects, Qse) {
  expect_statements(
      {
          {"local a; reset a; abort", "(declare a#0) (reset a#0) (abort)"},
          {R"('\n' @@ 'x')", "(cat <\\n> <x>)"},
          {"print a || b; print (a || b)", "(print|& _ b a) (print (|| a b))"},
          {"a || getline b || c", "(|| (getline|& b a) c)"},
          {"match(a, b, 2)", "(deferred match a b 2)"},
      },
      in_dialect(Dialect::Qse));
}

TEST(Dialects, Fawk) {
  Setting fawk = in_dialect(Dialect::Fawk);
  fawk.files = {{"part", "+ 2"}};
  expect_statements(
      {
          {"a == b < c @ d + 1 @ e in f;", "(in f (< (== a b) (cat c (+ d 1) e)))"},
          {R"(""; "\r\t"; 010; 0x1F; .5e1;)", "nil <r\t> 10 31 f.5e1"},
          {R"(a.b."c d"[1, 2]++; print (&a[1], b[]);)",
           "(post++ (at (at (at a <b>) <c d>) 1 2)) (apply print (ref (at a 1)) (ensure b))"},
          {"[[~a \"~x+1~~]]; [[$$y$]]; a[[[~k~]]];",
           "(cat <a \"> (+ x 1) <>) (cat <> y) (at a <k>)"},
          {"[[~a~[[!b!c!]]~]];", "(cat <a> <b> c)"},
          {"1 include \"part\"\n;", "(+ 1 2)"},
          {"for (k in a) do ; while (b) return;", "(for-in a (do b (block)) k) (return)"},
      },
      fawk);
  expect_programs({{"function f(a, ...) { VARARG; f(a); }",
                    "(function f[a,...] (block VARARG#1 (apply f a#0)))"}},
                  fawk);
}

TEST(Deparse, IndentsAndKeepsOnlyNeededParentheses) {
  EXPECT_EQ(text_of(parse_text("@pragma entry f\n@global g\nfunction f(&a){@local t=((a)+1)*2\n"
                               "if(t)print(t>1),\"\\n\">\"o\";else{g=g (-t)}}/x/")),
            R"(@pragma entry f;
@global g;

function f(&a) {
  @local t = (a + 1) * 2;
  if (t)
    print (t > 1), "\n" > "o";
  else {
    g = g %% (-t);
  }
}

/x/;
)");
}

TEST(Deparse, WritesThePragmasThatItsTextNeeds) {
  Setting strict = with_trait(&Traits::implicit, false);
  strict.options.traits.rwpipe = false;
  strict.files = {{"lib",
                   "@pragma implicit on; @pragma rwpipe on; @pragma xcall on\n"
                   "@pragma defermodsym on\na.b(m::K) |& getline"}};
  const Tree tree = parse_text("@pragma striprecspc on\n@include \"lib\"\nm::K", strict);
  ASSERT_FALSE(tree.error.failed());
  const Tree again = parse_text(text_of(tree), strict);
  EXPECT_EQ(shape_of(again), shape_of(tree));
  EXPECT_TRUE(again.traits.striprecspc);
}

}  // namespace
}  // namespace hawk::compiler::testing
