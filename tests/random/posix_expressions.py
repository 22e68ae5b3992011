"""Random POSIX awk expressions, with only the parentheses that precedence asks for.

Side effects stand anywhere, so the order of evaluation is compared too. Nothing is checked here:
where the language leaves a result open, the awks that judge it disagree and it is dropped.
"""
from collections.abc import Callable

from posix_texts import NUMBERS, REPLACEMENTS, Texts

# How tightly an expression binds.
(ASSIGN, CHOOSE, OR, AND, IN, MATCH, COMPARE, JOIN, ADD, MULTIPLY, SIGN, POWER, STEP,
 PRIMARY) = range(14)
Expression = tuple[str, int]

SPECIALS = ["NR", "NR", "NF", "NF", "FNR", "RSTART", "RLENGTH", "SUBSEP", "OFS", "CONVFMT", "unset",
            "unset", "ARGC", 'ENVIRON["NUMBER"]', "ARGV[1]", "length()"]
SPLITTERS = ['" "', '","', '":"', '"a"', '"."', '"|"', '"[ ,]+"', '"ab"', '""', "/ /", "SUBSEP",
             "FS"]


class Expressions(Texts):
    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self.scalars = ["x", "y", "z", "v"]
        self.arrays = ["s", "t"]
        self.counters: list[str] = []  # of the loops around; never assigned inside them
        self.functions: list[str] = []
        self.in_function = False
        self.in_print = False
        self.repeats = False  # whether the code may run more than once
        self.lengthenings = 0  # so far, of what may be longer than any variable
        self.odd_layout = self.pick((0, 0, 0.05, 0.3))
        self.forms: list[Callable[[int], Expression]] = [
            *[self.arithmetic] * 6, *[self.comparison, self.joining, self.text_function] * 3,
            *[self.logic, self.prefix, self.call] * 2, self.power, self.choosing, self.membership,
            self.matching, self.assignment, self.step, self.number_function, self.search,
            self.disturbance]
        # Some programs keep changing what the rest of the expression has just read.
        if self.roll() < 0.25:
            self.forms += [self.disturbance, self.disturbance, self.assignment, self.step,
                           self.joining] * 3

    def gap(self) -> str:
        return self.pick(("", "", "  ", "\t", " \\\n")) if self.roll() < self.odd_layout else " "

    def gap_or_break(self) -> str:
        return self.pick(("", "\n", " # note\n ", "\n\n")) if self.roll() < self.odd_layout else " "

    def listed(self, *items: str) -> str:
        return ("," + self.gap_or_break()).join(items)

    def infix(self, left: str, operator: str, right: str) -> str:
        gap = " " if right[0] in "+-/" or left[-1] in "+-" else self.gap()
        return f"{left}{gap}{operator}{gap}{right}"

    def expression(self, depth: int, at_least: int = ASSIGN) -> str:
        if depth <= 0 or self.roll() < 0.15:
            return self.leaf()
        text, binding = self.pick(self.forms)(depth - 1)
        return text if binding >= at_least else f"({text})"

    def leaf(self) -> str:
        roll = self.roll()
        if roll < 0.45:
            return self.pick(NUMBERS) if roll < 0.28 else self.string()
        if roll < 0.55:
            return self.pick(self.counters if self.counters and roll < 0.51 else SPECIALS)
        return self.place(0)

    def key(self, depth: int) -> str:
        if self.roll() < 0.6:
            return self.pick(("1", "1", "2", "3", '"1"', '"a"', "0.1", "1.0", "$1", "x", "1, 2",
                              "-1", "NR"))
        if self.roll() < 0.8:
            return self.expression(depth)
        return self.listed(self.expression(depth), self.leaf())

    def field(self, depth: int) -> str:
        if self.roll() < 0.7:
            return self.pick(("$1", "$1", "$2", "$2", "$3", "$5"))
        self.lengthenings += 1
        if self.roll() < 0.85:
            return self.pick(("$0", "$0", "$0", "$NF", "$NF", "$(NF + 2)", "$ 1", "$(NF / 2)",
                              '$"2"', "$+unset", "$(NF ? NF - 1 : 0)",
                              *(f"${name}" for name in self.counters)))
        return f"$(length({self.expression(depth)}) % 5)"

    def place(self, depth: int) -> str:
        roll = self.roll()
        if roll < 0.5:
            return self.pick(self.scalars)
        return self.field(depth) if roll < 0.8 else f"{self.pick(self.arrays)}[{self.key(depth)}]"

    def arithmetic(self, depth: int) -> Expression:
        operator = self.pick("++--**/%")
        level = ADD if operator in "+-" else MULTIPLY
        right = self.divisor() if operator in "/%" else self.expression(depth, level + 1)
        left = self.expression(depth, level)
        if operator == "/" and left[-1] in "+-":  # mawk would see a regex
            left = f"({left})"
        return self.infix(left, operator, right), level

    def divisor(self) -> str:
        if self.roll() < 0.99:
            return self.pick(("2", "3", "-2", "7", "0.3", "2.5", '"4"', "(NF + 1)", "2 ^ 2"))
        return self.leaf()

    def power(self, depth: int) -> Expression:
        exponent = self.pick(("2", "2", "3", "0", "1", "2 ^ 0", "!x", "- -2", '"2"'))
        if self.roll() < 0.2:
            base = self.pick(("2", "4", "0.5"))
            return self.infix(base, "^", self.pick(("-1", "0.5", "-2 ^ 2"))), POWER
        return self.infix(self.expression(depth, STEP), "^", exponent), POWER

    def prefix(self, depth: int) -> Expression:
        operand = self.expression(depth, SIGN)
        return self.pick("--+!!") + " " * (operand[0] in "+-") + operand, SIGN

    def joining(self, depth: int) -> Expression:
        self.lengthenings += 1
        left, right = self.expression(depth, JOIN), self.expression(depth, ADD)
        if right[0] == "/" or right[:2] in ("++", "--"):
            right = f"({right})"
        touches = self.odd_layout and (left[-1] in '")]' or right[0] in '"$')
        return left + ("" if touches else " ") + right, JOIN

    def comparison(self, depth: int) -> Expression:
        operator = self.pick(("<", "<=", "==", "==", "!=", ">", ">="))
        text = self.infix(self.expression(depth, JOIN), operator, self.expression(depth, JOIN))
        return (f"({text})", PRIMARY) if self.in_print else (text, COMPARE)

    def matching(self, depth: int) -> Expression:
        if self.roll() < 0.2:
            return self.regex_literal(), MATCH
        return self.infix(self.expression(depth, JOIN), self.pick(("~", "!~")), self.regex()), MATCH

    def membership(self, depth: int) -> Expression:
        key = self.expression(depth, JOIN) if self.roll() < 0.6 else f"({self.key(depth)})"
        return f"{key} in {self.pick(self.arrays)}", IN

    def logic(self, depth: int) -> Expression:
        operator, level = self.pick((("&&", AND), ("||", OR)))
        left, right = self.expression(depth, level), self.expression(depth, level + 1)
        return f"{left}{self.gap()}{operator}{self.gap_or_break()}{right}", level

    def choosing(self, depth: int) -> Expression:
        test = self.infix(self.expression(depth, OR), "?", self.expression(depth, CHOOSE))
        return self.infix(test, ":", self.expression(depth, CHOOSE)), CHOOSE

    def assignment(self, depth: int) -> Expression:
        operator = self.pick(("=",) * 9 + ("+=", "+=", "-=", "*=", "/=", "%=", "^="))
        before = self.lengthenings
        value = (self.divisor() if operator in ("/=", "%=", "*=") else
                 self.pick(("0", "1", "2")) if operator == "^=" else self.expression(depth))
        # Text that doubled at each turn would fill the memory.
        if self.repeats and self.lengthenings != before and operator == "=":
            value = f"substr({value}, 1, 30)"
        return self.infix(self.place(depth - 1), operator, value), ASSIGN

    def step(self, depth: int) -> Expression:
        operator, place = self.pick(("++", "--")), self.place(depth)
        return (operator + place if self.roll() < 0.5 else place + operator), STEP

    def number_function(self, depth: int) -> Expression:
        operand = self.expression(depth)
        return self.pick((f"int({operand})", f"int({operand})", f"int ({operand})",
                          f"sin({operand})", f"cos({operand})", f"atan2({operand}, 2)",
                          f"exp(({operand}) % 5)", f"sqrt(length({operand}))",
                          f"log(1 + ({operand}) ^ 2)")), PRIMARY

    def format_and_values(self, depth: int, end: str = "") -> str:
        self.lengthenings += 1
        text, values = "", []
        for _ in self.several(1, 3):
            conversion = self.conversion()
            text += conversion + self.pick(("|", "|", " ", "", "%%", r"\t"))
            counts = ("0", "2", "5", "9")
            if "*" in conversion.replace(".*", ""):
                values.append(self.pick((*counts, "-4")))
            if ".*" in conversion:
                values.append(self.pick(counts))
            if conversion[-1] == "c":
                values.append(self.pick(("65", "97.9", '"xyz"', '"65"', "48 + NF", '$1 "a"')))
            elif conversion[-1] in "ouxX":
                values.append(self.pick(NUMBERS))
            else:
                values.append(self.expression(depth, CHOOSE))
        return self.listed(f'"{text}{end}"', *values)

    def text_function(self, depth: int) -> Expression:
        name = self.pick(("length", "substr", "substr", "substr", "index", "toupper", "tolower",
                          "sprintf"))
        if name == "sprintf":
            return f"sprintf({self.format_and_values(depth)})", PRIMARY
        arguments = [self.expression(depth)]
        if name == "index":
            arguments.append(self.pick(('"a"', '"b"', '"ab"', "1", '"."', "0.5", '" "', '$2 "c"')))
        elif name == "substr":
            arguments.append(self.pick(("1", "1", "2", "2", "3", "5", "16", '"2"', "NF + 1",
                                        "2.2")))
            if self.roll() < 0.7:
                arguments.append(self.pick(("0", "1", "1", "2", "3", "15", "-1", "NF", "RLENGTH",
                                            "1.2")))
        return f"{name}({self.listed(*arguments)})", PRIMARY

    def search(self, depth: int) -> Expression:
        subject = self.expression(depth)
        if self.roll() < 0.5:
            return f"match({self.listed(subject, self.regex())})", PRIMARY
        roll = self.roll()
        separator = [] if roll < 0.3 else [self.pick(SPLITTERS) if roll < 0.7 else self.regex()]
        return f"split({self.listed(subject, self.pick(self.arrays), *separator)})", PRIMARY

    def disturbance(self, depth: int) -> Expression:
        place = self.place(depth)
        if self.roll() < 0.3:
            target = self.pick(("", f", {place}"))
            name, regex = self.pick(("sub", "gsub")), self.pick(("/a/", "/[ ,]/", "/../"))
            return f'{name}({regex}, "-"{target})', PRIMARY
        return self.pick((
            "(getline)", f"(getline {place})", '(getline < "in1")',
            '($0 = "another record, and 1 more")', "($0 = $2)", "(NF = 2)", "(NF += NF < 4)",
            '(OFS = ":")', '(FS = ",")', '(CONVFMT = "%.3g")', '(SUBSEP = "-")',
            f"split($0, {self.pick(self.arrays)})")), PRIMARY

    def substitution(self) -> str:
        target = self.pick((*self.scalars, "$0", "$0", "$0", "$1", "$2", "$4",
                            f"{self.arrays[0]}[1]"))
        arguments = [self.regex(), f'"{self.pick(REPLACEMENTS)}"', target]
        call = f"{self.pick(('sub', 'gsub'))}({self.listed(*arguments[:3 - (target == '$0')])})"
        return f"if (length({target}) < 60) print {call} \":\" {target}"

    def call(self, depth: int) -> Expression:
        if not self.functions:
            return self.text_function(depth)
        self.lengthenings += 1
        fuel = "n - 1" if self.in_function else self.pick("112")
        arguments = [fuel, self.pick(self.arrays)]
        arguments += [self.expression(depth) for _ in self.several(0, 2)]
        return f"{self.pick(self.functions)}({self.listed(*arguments)})", PRIMARY
