"""Seeded random POSIX awk programs that always end, each with its input and its command line.

They are short, because one construct on which awks differ makes a whole program useless.
"""
from collections.abc import Callable
from typing import NamedTuple

from posix_expressions import CHOOSE, Expressions
from posix_texts import FIELD_SEPARATORS, RECORD_SEPARATORS, STRINGS, WORDS

OUTPUT_FILES = ["out1", "out2"]
SETTINGS = {
    "OFS": ['"-"', '""', '", "', r'"\t"', r'"\n"', "1"],
    "ORS": [r'"|\n"', r'"\n\n"', '""', '";"', "0"],
    "SUBSEP": ['":"', '""', '"ab"', "1"],
    "CONVFMT": ['"%.2g"', '"%.3f"', '"%.10g"', '"%e"', '"%6.1f"'],
    "OFMT": ['"%.2g"', '"%.3f"', '"%.10g"', '"%e"', '"<%.1f>"'],
    "FS": [f'"{separator}"' for separator, _ in FIELD_SEPARATORS[6:]],
    "RS": [r'"\n"', '";"', '"b"', '""'],
    "NF": ["0", "1", "2", "3", "6", "NF", "NF + 1", "NF - (NF > 0)", '"2"'],
    "NR": ["0", "10", "NR * 2"],
    "FNR": ["0", "7"],
    "$0": ["$0", '"a b c"', '" 1  2 "', '"a,b:c"', "12.50", '""', "$2", r'"a\nb c"'],
    "$1": ["$1"],
}
SETTING_NAMES = [*SETTINGS, "NF", "NF", "$0", "$0", "$1", "OFS", "CONVFMT"]
# for-in has no fixed order, so this prints the least key that is left, again and again.
DUMP = ('function dump(a,  k, m, n) { do { n = 0; for (k in a) if (!n++ || k "" < m) m = k ""; '
        'if (n) { printf "[%s]=%s ", m, a[m]; delete a[m] } } while (n > 1); print "" }')


class Case(NamedTuple):
    options: list[str]
    program: str
    operands: list[str]
    stdin: bytes
    files: dict[str, bytes]


class Generator(Expressions):
    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self.in_rules = False
        self.simple: list[Callable[[], str]] = [
            *[self.printing] * 7, *[lambda: self.assignment(2)[0]] * 5,
            *[self.printf, self.setting, self.substitution] * 2, self.getline, self.deletion,
            self.matched, self.pieces, self.jump, lambda: self.step(1)[0], lambda: self.call(1)[0]]
        if self.roll() < 0.15:
            self.simple += [self.file_output] * 5 + [self.getline] * 3
        # A command costs more than all the rest of a run.
        self.commands_left = int(self.roll() < 0.04)

    def printed(self, make: Callable[[], str]) -> str:
        self.in_print = True
        text = make()
        self.in_print = False
        return text

    def printing(self) -> str:
        if self.roll() < 0.12:
            return self.pick(("print", "print NF, $0", "print length", "print NR, FNR, $NF"))
        items = self.printed(lambda: self.listed(
            *(self.expression(self.pick((1, 2, 2, 3)), CHOOSE) for _ in self.several(1, 2))))
        return f"print({items})" if self.roll() < 0.15 else f"print {items}"

    def printf(self) -> str:
        items = self.printed(lambda: self.format_and_values(1, r"\n"))
        return f"printf({items})" if self.roll() < 0.3 else f"printf {items}"

    def setting(self) -> str:
        name = self.pick(SETTING_NAMES)
        return f"{name} = {self.pick(SETTINGS[name])}"

    def matched(self) -> str:
        return f"print match({self.leaf()}, {self.regex()}), RSTART, RLENGTH"

    def pieces(self) -> str:
        array = self.pick(self.arrays)
        return f"print {self.search(0)[0]}, {array}[1], ({array}[2] < 2)"

    def deletion(self) -> str:
        array = self.pick(self.arrays)
        return f"delete {array}" if self.roll() < 0.2 else f"delete {array}[{self.key(1)}]"

    def getline(self) -> str:
        target = self.pick(("", "", " x", " y", " $2", f" {self.arrays[0]}[1]"))
        source = self.pick(("", "", "", ' < "in1"', ' < "in2"', ' < ("in" 2)', ' < "missing"'))
        shown = f"NR, FNR, NF, $0, ({target or '$1'} < 2)"
        roll = self.roll()
        if roll < 0.15:
            return f'print close("in{self.pick("12")}")'
        if roll < 0.3:
            return f"while ((getline{target}{source}) > 0) print {shown}"
        return f"{{ r = (getline{target}{source}); print r, {shown} }}"

    def file_output(self) -> str:
        name = f'"{self.pick(OUTPUT_FILES)}"'
        roll = self.roll()
        if roll < 0.3:
            again = f"while ((getline r < {name}) > 0) print r; close({name})" if roll < 0.2 else ""
            return f"{{ print close({name}); {again} }}"
        # One file is not opened in both ways at once.
        operator = ">" if name == '"out1"' else ">>"
        return f"{self.pick((self.printing, self.printf))()} {operator} {name}"

    def command(self) -> str:
        self.commands_left -= 1
        target = self.pick(("", " x", " $2", " s[1]"))
        return self.pick((
            f'{{ r = ("echo 1 b; echo 02" | getline{target}); print r, NF, $0, x, s[1] }}',
            f'{{ c = "echo 3,a; echo 1.0"; while ((c | getline{target}) > 0) '
            'print $1, x < 2; close(c) }',
            f'{{ fflush(); {self.printing()} | "cat"; print "more" | "cat"; close("cat") }}',
            '{ printf "before "; print system("echo inside; exit 3") }'))

    def jump(self) -> str:
        jumps = ["break", "continue"] * 3 * bool(self.counters)
        jumps += ["next", "next", "nextfile"] * self.in_rules
        if self.in_function:
            jumps += ["return", f"return {self.expression(1)}"]
        if not jumps and self.roll() < 0.7:
            return self.printing()
        return f"if ({self.expression(1)}) {self.pick(jumps * 2 + ['exit', 'exit 3', 'exit NR'])}"

    def loop(self, depth: int) -> str:
        counter, limit = "ij"[len(self.counters)], self.pick(("2", "3", "2.5", '"2"'))
        if self.roll() < 0.2:
            array = self.pick(self.arrays)
            return f"{{ r = 0; for (k in {array}) r += length(k {array}[k]); print r }}"
        repeats, self.repeats = self.repeats, True
        self.counters.append(counter)
        body = self.gap_or_break() + self.block(depth)
        self.counters.pop()
        self.repeats = repeats
        return self.pick((
            f"for ({counter} = 0; {counter} < {limit}; {counter}++){body}",
            f"for ({counter} = 3; {counter}-- > 1;){body}",
            f"for ({counter} = 1; {counter} <= NF && {counter} < 5; ++{counter}){body}",
            f"{{ {counter} = 0; while ({counter}++ < {limit}){body} }}",
            f"{{ {counter} = 0; do{body} while (++{counter} < {limit}) }}"))

    def statement(self, depth: int) -> str:
        if self.commands_left and not self.repeats and self.roll() < 0.4:
            return self.command()
        roll = self.roll() if depth else 1
        if roll < 0.1:
            return self.loop(depth - 1)
        if roll < 0.22:
            text = f"if ({self.expression(2)}){self.gap_or_break()}"
            if roll < 0.16:
                return text + self.statement(depth - 1)
            first = self.block(depth - 1) if roll < 0.19 else self.printing() + self.pick(";\n")
            return f"{text}{first} else {self.gap_or_break()}{self.statement(depth - 1)}"
        return self.pick(self.simple)()

    def block(self, depth: int, most: int = 2) -> str:
        text = "{\n"
        for _ in self.several(1, most):
            text += self.statement(depth)
            odd = self.roll() < self.odd_layout
            text += self.pick(("; ", ";\n", " # }\n", "\n\n", "\n;")) if odd else "\n"
        return text + "}"

    def function(self, name: str) -> str:
        outer = self.scalars, self.arrays
        self.scalars, self.arrays = ["p", "q", "l", "x", "y"], ["a", "a", "own", "s"]
        self.in_function = self.repeats = True
        text = (f"function {name}(n, a, p, q,{self.gap_or_break()}l, own, i, j) "
                f"{{ if (n < 1) return p\n{self.block(1)}\nreturn {self.expression(2)} }}")
        self.scalars, self.arrays = outer
        self.in_function = self.repeats = False
        return text

    def pattern(self) -> str:
        roll = self.roll()
        if roll < 0.3:
            return self.regex_literal()
        if roll < 0.6:
            return f"NR {self.pick(('==', '>', '%'))} {self.pick('123')}"
        return self.expression(2, CHOOSE)

    def rule(self) -> str:
        self.in_rules = self.repeats = True
        roll = self.roll()
        pattern = "" if roll < 0.5 else self.pattern()
        if roll >= 0.85:
            pattern = self.listed(pattern, self.pattern())
        action = "" if pattern and self.roll() < 0.25 else self.block(2, 3)
        self.in_rules = self.repeats = False
        return f"{pattern} {action}"

    def assignment_operand(self) -> str:
        if self.roll() < 0.2:
            return self.pick(("OFS=-", r"ORS=\n\n", "FS=,", "CONVFMT=%.2f", "SUBSEP=:", "NR=5"))
        return f"{self.pick('vvx')}={self.pick(self.pick((WORDS, STRINGS)))}"

    def case(self) -> Case:
        fs, between_fields = self.pick(FIELD_SEPARATORS)
        rs, between_records = self.pick(RECORD_SEPARATORS)
        options, start = [], []
        if fs not in (" ", "") and self.roll() < 0.4:
            options += self.pick((["-F", fs], [f"-F{fs}"], ["-v", f"FS={fs}"]))
        elif fs != " ":
            start.append(f'FS = "{fs}"')
        if rs != r"\n":
            start.append(f'RS = "{rs}"')
        if self.roll() < 0.4:
            options += ["-v", self.assignment_operand()]
        start += [f"{name} = {self.leaf()}" for name in "xyz" if self.roll() < 0.5]
        if self.roll() < 0.04:
            start.append(self.pick(('ARGV[1] = ""', 'ARGV[ARGC++] = "in2"', 'ARGV[ARGC++] = "v=7"',
                                    "ARGC = 2")))

        self.functions = ["f", "g"][:self.pick((0, 0, 0, 1, 1, 2))]
        items = ["BEGIN {\n" + "\n".join(start) + "\n}", *map(self.function, self.functions)]
        if self.roll() < 0.4:
            items.append(f"BEGIN {self.block(2, 3)}")
        items += [self.rule() for _ in self.several(1, 2)]
        if self.roll() < 0.4:
            items.append(f"END {self.block(2, 3)}")
        items += ['END {\nprint NR, x, y, z, v\ndump(s)\ndump(t)\n}', DUMP]

        operands = [self.pick(("in1", "in2", "-", self.assignment_operand()))
                    for _ in range(self.pick((0, 0, 0, 1, 2, 3)))]
        if "in1" in operands and self.roll() < 0.5:
            items.insert(1, "FNR == 1 { print FILENAME, NR, v }")
        program = "\n".join(items)
        wanted = " ".join((program, *operands))
        files = {name: self.records(between_fields, between_records)
                 for name in ("in1", "in2") if name in wanted or '"in" 2' in wanted}
        stdin = self.records(between_fields, between_records)
        if self.roll() < 0.002 and '*=' not in program and "^=" not in program:
            # Records that straddle the end of a buffer.
            stdin = (stdin + b"a" * 997 + between_records[0].encode()) * 300
        return Case(options, program, operands, stdin, files)
