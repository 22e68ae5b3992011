"""The small languages inside a POSIX awk program, at random: literals, regexes, formats and input.

They all draw on a few letters and digits, so that regexes match and keys collide.
"""
import random
from collections.abc import Sequence
from typing import TypeVar

Choice = TypeVar("Choice")

NUMBERS = ["0", "1", "1", "2", "2", "3", "4", "5", "7", "10", "12", "100", "0.5", ".25", "1.5",
           "2.", "3.0", "0.1", "3.14159265", "1e2", "1E-2", "2.5e+1", "1234.5678", "0.000012345",
           "65"]
STRINGS = ["", "", " ", "a", "b", "ab", "abc", "aab", "B", "a b c", " a  b ", "a,b,,c", "a:b", "0",
           "1", "2", "10", "01", "1.0", "-1", "+2", " 3 ", "1e1", ".5", "3a", "1.5.2", "-", "e1",
           "1e", "a.c", "a|b", "&", "#", "/", "}", "%", r"a\tb", r"a\nb", r"\"", r"\\", r"\141",
           r"\61b", r"\r\a\b\f\v", "abcabcabcabcabc", "the cab, a bad cab: 10 01",
           "0.50000000000000000"]
WORDS = ["a", "b", "c", "ab", "abc", "cab", "aab", "B", "Ab", "0", "1", "2", "3", "10", "9", "-1",
         "+2", "01", "1.0", "0.0", "1e1", "1E+1", ".5", "2.50", "3.", "-.5e1", "3a", "1e", "+", ".",
         "a.c", "&", "100000", "0.1234567", "12345678.9", "abcabcabcabcabcab", "", ""]
REPLACEMENTS = ["", "x", "1", "&", "&&", "[&]", r"\\&", r"a\\&&", r"\\\\&", r"\\\\\\&", " ", ",",
                r"\n"]
# Each separator as a program writes it, and what it matches in the input.
FIELD_SEPARATORS = [(" ", [" ", " ", "  ", "\t", " \t"])] * 8 + [
    (",", [",", ",", ", "]), (":", [":"]), (r"\t", ["\t", "\t", " "]), ("|", ["|"]), (".", ["."]),
    ("b", [" ", "b"]), ("[ ]", [" ", "  "]), (" +", [" ", "   "]), (", *", [",", ",  "]),
    ("[,:]", [",", ":"]), ("[,:]+", [",", ":,"]), ("::", ["::", ":", ":::"]), (",|;;", [",", ";;"]),
    (r"\\|", ["|"]), (r"[ \t]*;", [";", " ;"]), (r"\n", [" ", "\n"]), (",*", [",", ",,"]),
    ("", [""]), ("*", ["*"]), ("[", ["["]), ("^a", [" "]), (r"\\", ["\\"])]
RECORD_SEPARATORS = [(r"\n", ["\n"])] * 12 + [
    ("", ["\n", "\n\n", "\n\n\n"]), ("", ["\n", "\n\n", "\n \n"]), (";", [";", ";", "\n"]),
    ("c", ["c"]), (".", ["."]), (r"\n+", ["\n", "\n\n"]), (r";|\n", [";", "\n"]),
    ("--", ["--", "-", "---"]), (r"\r?\n", ["\r\n", "\n"])]
PRECISIONS = ["", "", "", "", ".", ".0", ".1", ".3", ".10", ".*"]
ATOMS = ["a", "a", "a", "b", "b", "c", "0", "1", " ", ",", ".", ".", "[ab]", "[^a]", "[a-c]",
         "[0-9]", "[^ ,]", "[]a]", "[a-]", "[.]", "[[:alpha:]]", "[[:digit:].]", "[^[:space:]]",
         "[[:upper:]]", r"\.", r"\+", r"\|", r"\t", r"\n", r"\/", r"\\", r"\141", r"\$", r"\(",
         r"[\t ]", "=", "&", "ab"]


class Texts:
    def __init__(self, seed: int) -> None:
        self.roll = random.Random(seed).random

    def pick(self, choices: Sequence[Choice]) -> Choice:
        return choices[int(self.roll() * len(choices))]

    def several(self, fewest: int, most: int) -> range:
        return range(fewest + int(self.roll() * (most - fewest + 1)))

    def string(self) -> str:
        return f'"{self.pick(STRINGS)}"'

    def branch(self, depth: int) -> str:
        text = ""
        for _ in self.several(1, 2 + (depth > 1)):
            grouped = depth and self.roll() < 0.15
            text += f"({self.choice(depth - 1)})" if grouped else self.pick(ATOMS)
            if self.roll() < 0.35:
                text += self.pick("**++?" if self.roll() < 0.99 else ("{2}", "{1,2}", "{0,}"))
        return "^" * (self.roll() < 0.1) + text + "$" * (self.roll() < 0.1)

    def choice(self, depth: int) -> str:
        return self.branch(depth) + (f"|{self.branch(depth)}" if self.roll() < 0.2 else "")

    def regex_literal(self) -> str:
        # Not every awk can tell /= from an assignment.
        return f"/{self.choice(self.pick((1, 1, 2))).lstrip('=*+?|') or '^'}/"

    def regex(self) -> str:
        literal = self.regex_literal()
        if self.roll() < 0.7:
            return literal
        return '"' + literal[1:-1].replace(r"\/", "/").replace("\\", "\\\\") + '"'

    def conversion(self) -> str:
        """One conversion of printf. Each * in it wants an argument."""
        verb = self.pick("dddiouxXcssssfffeEgGg")
        allowed = ("-" if verb in "cs" else "-0#" if verb in "oxX" else
                   "-0+ " if verb in "diu" else "-0+ #")
        flags = "".join(self.pick(allowed) for _ in range(self.pick((0, 0, 0, 1, 1, 2))))
        width = self.pick(("", "", "", "1", "3", "6", "12", "20", "*"))
        precision = "" if verb == "c" else self.pick(PRECISIONS)
        return f"%{flags}{width}{precision}{verb}"

    def records(self, between_fields: list[str], between_records: list[str]) -> bytes:
        text = self.pick(between_records) if self.roll() < 0.1 else ""
        for _ in self.several(0 if self.roll() < 0.1 else 2, 5):
            text += " " * (self.roll() < 0.1) + self.pick(WORDS)
            for _ in self.several(0, 4):
                text += self.pick(between_fields) + self.pick(WORDS)
            text += self.pick(between_records)
        return (text[:-1] if self.roll() < 0.15 else text).encode()
