// What invalid programs are told. In each row, a backquote marks where the error points.
#include <gtest/gtest.h>

#include <initializer_list>
#include <string>
#include <string_view>

#include "compiler/support.hpp"

namespace hawk::compiler::testing {
namespace {

struct BadProgram {
  std::string_view marked;
  std::string_view message;
};

void expect_errors(std::initializer_list<BadProgram> rows, const Setting& setting = {}) {
  for (const BadProgram& row : rows) {
    std::string text(row.marked);
    const std::size_t offset = text.find('`');
    const Tree tree = parse_text(text.erase(offset, 1), setting);
    EXPECT_EQ(view(tree.error.message), row.message) << row.marked;
    EXPECT_EQ(tree.error.position.offset, offset) << row.marked;
  }
}

std::string hint_for(std::string_view text) {
  return std::string(view(parse_text(text).error.hint));
}

TEST(Errors, Tokens) {
  expect_errors({
      {"a `\"b\nc\"", "unterminated string"},
      {"`\"b\\", "unterminated string"},
      {"`'ab", "unterminated string"},
      {"`@r\"a", "unterminated string"},
      {"a ~ `/b\n/", "unterminated regular expression"},
      {"a `/* b", "unterminated comment"},
      {"a `\\ \nb", "a backslash that continues a line must be its last character"},
      {"a `é", "unexpected character 'é'"},
      {"a `\x01", "unexpected byte 0x01"},
      {"`@ a", "unexpected character '@'"},
      {"`@nul", "unknown word '@nul'"},
      {"`@c\"ab\"", "this literal must hold exactly one character"},
      {"`@b'é'", "this literal must hold exactly one byte"},
  });
}

TEST(Errors, Expressions) {
  expect_errors({
      {"1 +`* 2", "expected an expression, found '*'"},
      {"(1`\n)", "expected ')', found the end of the line"},
      {"a[1`", "expected ']', found the end of the program"},
      {"f(1`;", "expected ',' or ')' after the argument, found ';'"},
      {"a ? b`;", "expected ':' to go with '?', found ';'"},
      {"a in `\"b\"", "expected an array after 'in', found a string"},
      {"a.`if", "expected a name after '.', found the keyword 'if'"},
      {"@[1,`]", "expected an expression, found ']'"},
      {"@[1`}", "expected ',' or ']', found '}'"},
      {"@{1`}", "expected ':' after the key, found '}'"},
      {"a |& `b", "expected 'getline', found 'b'"},
      {"a | getbline`;", "expected a variable after 'getbline', found ';'"},
      {"a + b `= 1", "the left side of '=' must be a variable, an element or a field"},
      {"(a) `+= 1", "the left side of '+=' must be a variable, an element or a field"},
      {"3 `/= 1", "the left side of '/=' must be a variable, an element or a field"},
      {"`++7", "'++' needs a variable, an element or a field"},
      {"`--f()", "'--' needs a variable, an element or a field"},
      {"`@argv[0] = 1", "cannot change @argv"},
      {"{ `printf }", "printf needs a format"},
      {"{ print a > b `? c : d }", "unexpected '?' after a redirection"},
  });
}

TEST(Errors, Statements) {
  expect_errors({
      {"{ a } `}", "this '}' closes nothing"},
      {"BEGIN `{ { }", "this '{' is never closed"},
      {"BEGIN`", "expected '{', found the end of the program"},
      {"a `BEGIN {}", "expected '{' or a new line after the pattern, found the keyword 'BEGIN'"},
      {"`print a", "expected a pattern, an action or a function, found the keyword 'print'"},
      {"{ if (a) b `else c }", "expected ';' or a new line, found the keyword 'else'"},
      {"{ if `a }", "expected '(', found 'a'"},
      {"{ if (a) `}", "expected a statement, found '}'"},
      {"{ `else }", "'else' has no 'if' before it"},
      {"{ do a; `b }", "expected 'while' to end the 'do' loop, found 'b'"},
      {"{ for ((i) in a`) ; }", "expected ';', found ')'"},
      {"{ for (i `+ 1 in a) ; }", "a for-in loop needs a variable before 'in'"},
      {"{ `break }", "'break' is not inside a loop or a switch"},
      {"{ while (1) a = function() { `break } }", "'break' is not inside a loop or a switch"},
      {"{ switch (a) { default: `continue } }", "'continue' is not inside a loop"},
      {"BEGIN { `next }", "'next' cannot be used in BEGIN or END"},
      {"END { `nextfile }", "'nextfile' cannot be used in BEGIN or END"},
      {"{ delete `1 }", "expected an array or an element to delete, found '1'"},
      {"{ @reset `a[1] }", "only a whole variable can be reset"},
      {"{ switch (a) { `b } }", "expected 'case' or 'default', found 'b'"},
      {"{ switch (a) { default: `default: } }", "this switch already has a 'default'"},
      {"{ switch (a) { case 1`; } }", "expected ':' after the label, found ';'"},
      {"{ switch (a) { case -`b: } }", "expected a number after the sign, found 'b'"},
      {"{ switch (a) { case `b: } }",
       "expected a number, a string or a regular expression after 'case', found 'b'"},
  });
}

TEST(Errors, Declarations) {
  expect_errors({
      {"{ a; `@local b }", "'@local' must come before the first statement of a block"},
      {"`@local a", "'@local' is allowed only at the start of a block"},
      {"{ `@global a }", "'@global' is allowed only at the top level"},
      {"@global `1", "expected a variable name, found '1'"},
      {"@global a, `a", "'a' is already declared"},
      {"a; @global `a", "'a' is declared after its first use"},
      {"function f() {} @global `f", "'f' is already a function"},
      {"function f(a) { @local `a }", "'a' is already declared in this block"},
      {"{ @local `NR }", "'NR' is a built-in variable and cannot be declared"},
      {"@const `a", "the constant 'a' needs a value"},
      {"@pragma implicit off\n`a", "undeclared variable 'a'"},
      {"@pragma pedantic on\n@global a = 1, `b", "'b' is declared but never used"},
      {"@pragma pedantic on\n{ @local a, `b; a }", "'b' is declared but never used"},
  });
}

TEST(Errors, ConstantsNeverChange) {
  for (const char* change :
       {"`C = 1", "`C++", "--`C", "`C[1].b += 1", "getline `C", "for (`C in a) ;", "delete `C[1]",
        "@reset `C", "sub(/a/, 1, `C)", "str::gsub(/a/, 1, `C[1])", "split(a, `C)",
        "match(a, b, `C)", "asort(`C)", "asort(a, `C)", "set(`C)"}) {
    const std::string rest = change + std::string(" } function set(&p) {}");
    expect_errors({{"@const C = 1; { " + rest, "cannot change the constant 'C'"},
                   {"{ @const C = 1; " + rest, "cannot change the constant 'C'"}});
  }
  EXPECT_FALSE(parse_text("@const C = 1; { a[C] = $C = C; asort(C, a) }").error.failed());
}

TEST(Errors, Functions) {
  expect_errors({
      {"function `while() {}", "expected a function name, found the keyword 'while'"},
      {"function f(a,`) {}", "expected a parameter name, found ')'"},
      {"function f(...`, a) {}", "expected ')' after '...', found ','"},
      {"function f(a, `a) {}", "duplicate parameter 'a'"},
      {"function f(`f) {}", "'f' is already the name of this function"},
      {"function f(`NF) {}", "'NF' is a built-in variable and cannot be a parameter"},
      {"function `NF() {}", "'NF' is a built-in variable and cannot be a function"},
      {"function `int() {}", "cannot redefine the built-in function 'int'"},
      {"func f() {} func `f() {}", "function 'f' is already defined"},
      {"f (1); function `f(a) {}", "'f' is already a variable"},
      {"function f() {} `f = 1", "'f' is a function, not a variable"},
      {"function f() {} 1 in `f", "'f' is a function, not a variable"},
      {"`index = 1", "'index' is a built-in function, not a variable"},
      {"f(1, `2); function f(a) {}", "function 'f' takes at most 1 argument, but is given 2"},
      {"`substr(a)", "function 'substr' takes at least 2 arguments, but is given 1"},
      {"`tan(1, 2)", "function 'tan' takes 1 argument, but is given 2"},
      {"split(a, `1)", "'split' needs a variable or an element here, to store an array in"},
  });
}

TEST(Errors, PragmasAndIncludes) {
  expect_errors({
      {"@pragma `1", "expected the name of a pragma, found '1'"},
      {"@pragma `shiny on", "unknown pragma 'shiny'"},
      {"@pragma xcall `yes", "expected 'on' or 'off', found 'yes'"},
      {"@pragma entry `1", "expected the name of the entry function, found '1'"},
      {"@pragma entry a; @pragma entry `b", "the entry function is already 'a'"},
      {"@pragma stack_limit `1.5", "expected a whole number of values, found '1.5'"},
      {"@include `a", "expected a file name in quotes, found 'a'"},
      {"@include `\"a\"", "cannot include 'a': this program may not include files"},
      {"{ if (a) `@include \"a\" }", "'@include' needs braces around it here"},
  });
  const Setting setting{.files = {{"a", "@include \"b\""}, {"b", "  @include \"./a\""}}};
  expect_errors({{"@include `\"c\"", "cannot include 'c': no such file"}}, setting);
  const Tree cycle = parse_text("@include \"a\"", setting);
  EXPECT_EQ(view(cycle.error.message), "'./a' includes itself");
  EXPECT_EQ(view(cycle.files[cycle.error.position.file].name), "b");
  EXPECT_EQ(cycle.error.position.offset, 11U);
}

TEST(Errors, TraitsThatAreOff) {
  expect_errors({{"a `b", "expected an operator, found 'b'"}},
                with_trait(&Traits::blankconcat, false));
  expect_errors(
      {{"{ a\n`}", "expected ';', found '}'"}, {"@include \"a\"\n`{}", "expected ';', found '{'"}},
      with_trait(&Traits::newline, false));
  expect_errors({{"`{}", "expected a function, found '{'"}}, with_trait(&Traits::pablock, false));
  expect_errors({{"`a", "with rio off, a pattern needs an action"}},
                with_trait(&Traits::rio, false));
  expect_errors({{"a `|& getline", "with rwpipe off, there is no '|&'"},
                 {"{ print `|& a }", "with rwpipe off, there is no '|&'"}},
                with_trait(&Traits::rwpipe, false));
}

TEST(Errors, PosixHasNoExtensions) {
  expect_errors(
      {
          {"`@nil", "POSIX awk has no '@' words"},
          {"`m::f()", "POSIX awk has no modules"},
          {"`'a'", "POSIX awk has no single-quoted strings"},
          {"a `** b", "POSIX awk has no '**' operator"},
          {"a `| b", "POSIX awk has no bit operators"},
          {"a[1]`[2]", "POSIX awk has no arrays of arrays"},
          {"a`.b", "POSIX awk has no '.' operator"},
          {"function f(`...) {}", "POSIX awk has no '...' parameter"},
          {"a = `function() {}", "POSIX awk has no function values"},
          {"(a, b)`;", "expected 'in' after a list in parentheses, found ';'"},
          {"a = `print", "expected an expression, found the keyword 'print'"},
          {"{ `return }", "'return' is not inside a function"},
          {"function f() {} `f", "'f' is a function, not a variable"},
          {"`index(a, b, c)", "function 'index' takes 2 arguments, but is given 3"},
      },
      in_dialect(Dialect::Posix));
}

TEST(Errors, Fawk) {
  expect_errors(
      {
          {"`BEGIN {}", "expected 'function', found 'BEGIN'"},
          {"function f() { a `}", "expected ';', found '}'"},
          {"function f() { a `b; }", "expected ';', found 'b'"},
          {"function f() { a `^ b; }", "unexpected character '^'"},
          {"function f() { 1 `= 2; }", "the left side of '=' must be a variable or a member"},
          {"function f() { &`a[]; }", "a variable or a member is needed here, without '[]'"},
          {"function f() { a.`; }", "expected a name or a string after '.', found ';'"},
          {"function f() { `[[~a~b", "unterminated text block"},
          {"function f() { `\"a", "unterminated string"},
          {"function f() {} function `f() {}", "function 'f' is already defined"},
      },
      in_dialect(Dialect::Fawk));
}

TEST(Errors, HintsSuggestANearName) {
  EXPECT_EQ(hint_for("{ @loacl a }"), "did you mean '@local'?");
  EXPECT_EQ(hint_for("@pragma implict off"), "did you mean 'implicit'?");
  EXPECT_EQ(hint_for("@pragma implicit off\n{ @local total; totl }"), "did you mean 'total'?");
  EXPECT_EQ(hint_for("@pragma implicit off\n{ unheard }"), "declare it with @local or @global");
}

}  // namespace
}  // namespace hawk::compiler::testing
