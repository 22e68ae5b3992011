"""Seeded programs for other awks, made of texts to which Hawk gives a meaning of its own.

gawk alone accepts many of them, so they are judged by it. With `everything`, they also hold the
texts that Hawk keeps for itself outside the gawk dialect.
"""
from collections.abc import Callable

from posix_programs import Case
from posix_texts import Texts

LINES = ["* id: 1", "  id: 2", "* keep", "*k", "a*b", "* a ", "name: s", r"C:\new\\x", "a/b & c",
         "page?sid=77", "p?a=1&b=2", "x?abcd y", "10 9", "3", ""]
STARRED = ["* id:", "* k.*", "*", "*k", "* [a-z]*", r"* \w*", "*b$", "* (id|keep)", "* [^/]*"]
STARRED_LIKE_COMMENTS = ["* a *", "*k*", "**", "* id: 1*"]
UNSTARRED = ["name: .*", "a*", r"a\/b", "k", "[0-9]*"]
# Words that mean something to Hawk, and nothing to any other awk.
HAWK_WORDS = ["B", "e", "E", "b", "x", "b1", "b10", "o7", "o17", "b1x", "getbline", "nextofile",
              "tan", "atan", "log10", "setioattr", "getioattr", "abort", "reset", "local", "global",
              "nil", "argc", "true", "str", "sys", "hawk", "OFILENAME", "SCRIPTNAME"]
HAWK_SETTINGS = ["NUMSTRDETECT", "STRIPRECSPC", "STRIPSTRSPC", "PIPECLOEXEC"]
VALUES = ["0", "1", "2", '"v"', '""', '"07"']
BACKSLASHES = [r"\\\\", r"\\\\\\\\", r"\\&", r"\\\\&", r"\\\\\\&", r"\\q", r"&\\"]
BACKSLASH_PAIRS = [r"a\\\\b", r"\\\\q", r"\\\\\\\\&"]
SEPARATORS = ["?sid=", "?a=1&", "?abcd", "?", "[?]"]
SIGNS = ["+", "-", "*", "/", "%", "^", " + ", " -", "++", "--"]


class Collisions(Texts):
    def __init__(self, seed: int, everything: bool) -> None:
        super().__init__(seed)
        self.everything = everything
        words = HAWK_WORDS + HAWK_SETTINGS * everything
        self.variables = {self.pick(words) for _ in self.several(2, 6)}
        self.function = self.pick([word for word in words if word not in self.variables])
        self.statements: list[Callable[[], str]] = [
            self.number_and_name, self.number_and_name, self.word_in_use, self.word_in_use,
            self.regex_argument, self.replacement, self.keys, self.operators, self.indirect_call]
        if everything:
            self.statements += [self.verb, self.escape, self.free_word]

    def variable(self) -> str:
        return self.pick(sorted(self.variables))

    def starred(self) -> str:
        return f"/{self.pick(STARRED + STARRED_LIKE_COMMENTS * self.everything)}/"

    def number_and_name(self) -> str:
        if self.roll() < 0.4:
            return f"print {self.pick(('5', '2.5', '1.'))}{self.pick('eE')}{self.pick(SIGNS)}n"
        name = self.pick(("b1", "b10", "o7", "o17", "b1x", "b", "x"))
        if name == self.function:
            return f"print 0{name}(1)"
        if self.roll() < 0.5 or not self.everything:
            self.variables.add(name)
        return f"print 0{name}"

    def word_in_use(self) -> str:
        name = self.variable()
        return self.pick((
            f'print {name}"t", length({name}"\\303\\251")', f"print {name} (2)", f"print {name} n",
            f"print {name} $1, $1 + 0, ($1 < 9), NF", f"{name}\nprint {name}++",
            f"{name} = {self.pick(VALUES)}", f"print {self.function}({name})"))

    def free_word(self) -> str:
        name = self.pick([word for word in HAWK_WORDS if word != self.function])
        return self.pick((f"print {name} (2)", f"print 1 {name} n", f"{name}\nprint 1",
                          f"print {name}::PI"))

    def regex_argument(self) -> str:
        regex = self.starred()
        return self.pick((f"print ($0 ~ {regex})", f's = $0; print gsub({regex}, "-", s), s',
                          f"if (n && {regex}) print 1", f"print split($0, parts, {regex}) + 0",
                          f"r = $0 !~ {regex}\nprint r"))

    def replacement(self) -> str:
        if not self.everything and self.roll() < 0.3:
            return r's = $0; gsub(/\\/, "\\\\", s); print s'
        text = self.pick(BACKSLASHES + BACKSLASH_PAIRS if self.everything else BACKSLASHES[2:])
        regex = self.pick((r"/\\/", r"/\//", "/a/", "/&/"))
        return f's = $0; {self.pick(("sub", "gsub"))}({regex}, "{text}", s); print s'

    def keys(self) -> str:
        fill = self.pick(('split("a b c d e f g h i j k", t)', "t[10]; t[9]; t[100]",
                          "for (i = 12; i > 0; i--) t[i]", 't["z"]; t[10]; t[9]'))
        test = f"k {self.pick(('<', '>=', '>', '=='))} {self.pick(('9', '10', 'n + 8'))}"
        return f"delete t; {fill}; r = 0; for (k in t) r += ({test}); print r"

    def operators(self) -> str:
        operator = self.pick(("---", "+++", "- -", "!~", " !", "**", "^-", "%-", "<-", "&&!"))
        return f"p = 5; q = 2; r = p{operator}q; print r, p, q"

    def indirect_call(self) -> str:
        name = self.variable()
        return f'r = {name}; {name} = "{self.function}"; print @{name}(2); {name} = r'

    def verb(self) -> str:
        return f'printf "%{self.pick(("", "5", "-3"))}{self.pick("bBkKwWv")}|%s\\n", 5, 6'

    def escape(self) -> str:
        return f'print "\\{self.pick(("u00e9", "U0001F600", "ubuntu", "u41", "x41", "/"))}"'

    def rule(self) -> str:
        pattern = self.pick(("", "", self.starred(), self.starred(), f"/{self.pick(UNSTARRED)}/",
                             f"{self.starred()} && n", f"{self.starred()}, /k/"))
        if pattern and self.roll() < 0.3:
            return pattern
        body = "\n".join(self.pick(self.statements)() for _ in self.several(1, 2))
        return f"{pattern} {{\n{body}\n}}"

    def case(self) -> Case:
        items = [self.rule() for _ in self.several(1, 3)]
        start = "\n".join(f"{name} = {self.pick(VALUES)}" for name in sorted(self.variables))
        for item in (f"BEGIN {{\nn = 1\n{start}\n}}",
                     f'function {self.function}(value) {{ return "<" value ">" }}'):
            items.insert(self.pick((0, len(items))), item)
        options = ["-F", self.pick(SEPARATORS)] if self.roll() < 0.2 else []
        stdin = "".join(self.pick(LINES) + "\n" for _ in self.several(2, 6))
        return Case(options, "\n".join(items), [], stdin.encode(), {})
