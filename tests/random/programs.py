"""Seeded random AWK programs that always end, made to upset a compiler that guesses types.

Variables start as one type and may turn into another in mid-loop; numbers sit at the edges of
64 bits and of a double; arrays are aliased, grown and emptied while they are in use.
"""
import random
from collections.abc import Callable

TAME = ["0", "1", "2", "3", "4", "7", "8", "-1", "-3", "10", "0.5", "2.5", "-1.25", "3.0"]
EDGES = ["9223372036854775807", "-9223372036854775807", "4611686018427387904", "3037000500",
         "9007199254740992", "9007199254740993", "9007199254740992.0", "2147483648", "1e18",
         "1e308", "1e-300", "(-0.0)", "(1e308 * 10)", "log(-1)"]
TEXTS = ['""', '"a"', '"b"', '"ab"', '"7"', '"07"', '"2.5"', '"3x"', '"é"', '"fourteen bytes"', '"fourte"', '"a\\0"',
         '"more than fourteen bytes"', '"plus de quatorze caractères"']
# Input that spells a number, nearly does, or does not.
CELLS = "3,7,-2,0,2.5,-0,12345678901,1e2,07, 4,4 ,+1,0x1A,3x,abc,"
# Around what a map takes for an integer.
KEYS = ['"0"', '"-0"', '"-3"', '"12345678"', '"123456789"', '"1234567x"', '"1.5"', "12345678"]
HAWK_VALUES = ["'a'", '@b"a"', "@nil", "@true", '@b"bytes, more than fourteen"']
INPUT = "".join(f"{n} w{n % 3} {n * 1.5} 0{n % 4} {'é' * (n % 5 == 0)}a-field-of-many-bytes-{n}\n"
                if n % 7 else "short\n" for n in range(1, 25))


class Generator:
    def __init__(self, seed: int) -> None:
        self.rng = rng = random.Random(seed)
        # Each program has its own temper, so that some stay on the quick paths and some never do.
        self.edges = rng.choice([0, 0, 0.02, 0.2])
        self.texts = rng.choice([0, 0, 0.05, 0.3, 0.6])
        self.cells = rng.choice([0, 0, 0.1, 0.5])
        self.last_cell = rng.choice([3, 5, CELLS.count(",") + 1])
        self.tame = TAME if rng.random() < 0.6 else TAME[:10]
        self.scalars = ["a", "b", "c", "d"]
        self.arrays = ["s", "t"]
        self.counters: list[str] = []
        self.callable: list[str] = []
        self.function = ""

    def literal(self) -> str:
        if self.rng.random() < self.cells:
            return f"cells[{self.rng.randint(1, self.last_cell)}]"
        roll = self.rng.random()
        if roll < self.edges:
            return self.rng.choice(EDGES)
        if roll > 1 - self.texts:
            return self.rng.choice(TEXTS * 3 + HAWK_VALUES)
        return f"({self.rng.choice(self.tame)})"

    def key(self) -> str:
        if self.rng.random() < self.texts / 2:
            return self.rng.choice([*TEXTS, *KEYS, "$2", "$5", "cells[9]", '"k" ' + self.expression(0)])
        roll = self.rng.random()
        if roll < 0.7 and self.counters:
            return self.rng.choice(self.counters) + self.rng.choice(["", "", " + 1", " - 1", " % 4"])
        return str(self.rng.randint(0, 4)) if roll < 0.85 else self.expression(1)

    def place(self) -> str:
        roll = self.rng.random()
        if roll < 0.65:
            return self.rng.choice(self.scalars)
        if self.rng.random() < self.texts / 2:
            return self.rng.choice(["m[{}, {}]", "w[{}][{}]"]).format(self.key(), self.key())
        if roll < 1 - self.texts / 3:
            return f"{self.rng.choice(self.arrays)}[{self.key()}]"
        return f"${self.rng.randint(0, 6)}"

    def expression(self, depth: int) -> str:
        rng = self.rng
        if depth <= 0 or rng.random() < 0.15:
            roll = rng.random()
            if roll < 0.2 and self.counters:
                return rng.choice(self.counters)
            return self.literal() if roll < 0.5 else self.place()

        def sub() -> str:
            return self.expression(depth - 1)

        if rng.random() < self.texts:
            return rng.choice([
                lambda: f"substr({sub()} {sub()}, 1, 40)",
                lambda: f"(substr({sub()}, 1, {rng.randint(0, 12)}) substr({sub()}, 1, {rng.randint(0, 9)}))",
                lambda: f"substr({sub()}, {self.key()}, 1)",
                lambda: f"substr($0, {self.key()}, 1)",
                lambda: f"length({sub()})",
                lambda: f"$({rng.choice(self.counters or ['1'])} % 7)",
                lambda: f"({sub()} ~ /[a1]/)",
                lambda: f"(substr({sub()}, {self.key()}, 1) {rng.choice(['~', '!~'])} /[A1é]/)",
                lambda: f"substr({sub()}, {self.key()}, {self.key()})",
                lambda: f"substr({sub()} {sub()} {sub()}, 1, 40)",
                lambda: f"({sub()} {rng.choice(['==', '<', '>=', '>'])} {rng.choice([*TEXTS, '$2'])})",
                lambda: f"(({self.key()}, {self.key()}) in m)",
                lambda: "NF",
            ])()
        return rng.choice([
            lambda: f"({sub()} {rng.choice('+-*+-')} {sub()})",
            lambda: f"({sub()} {rng.choice('+-*+-')} {sub()})",
            lambda: f"({sub()} {rng.choice('/%')} {self.divisor(sub)})",
            lambda: f"int({sub()} / {self.divisor(sub)})",
            lambda: f"({sub()} {rng.choice(['<', '<=', '==', '!=', '>', '>='])} {sub()})",
            lambda: f"({sub()} {rng.choice(['&&', '||', '&', '|', '^^', '<<', '>>'])} {sub()})",
            lambda: f"{rng.choice(['-', '+', '!', 'int', 'sqrt'])}({sub()})".join("()"),
            lambda: f"({sub()} ? {sub()} : {sub()})",
            lambda: f"({self.place()}{rng.choice(['++', '--'])})",
            lambda: f"({self.place()} {rng.choice(['=', '+=', '-='])} {sub()})",
            lambda: f"(({self.key()}) in {rng.choice(self.arrays)})",
            lambda: self.call(sub),
        ])()

    def divisor(self, sub: Callable[[], str]) -> str:
        if self.rng.random() < 0.7:
            return self.rng.choice(["2", "3", "4", "8", "7", "1", "(-1)", "(-2)", "0.5", "1000003"])
        return f"nonzero({sub()})" if self.rng.random() < 0.98 else sub()

    def call(self, sub: Callable[[], str]) -> str:
        if not self.callable:
            return sub()
        name = self.rng.choice(self.callable)
        fuel = "n - 1" if self.function else str(self.rng.randint(1, 3))
        extra = [sub() for _ in range(self.rng.randint(0, 2))]
        return f"{name}({', '.join([fuel, self.rng.choice(self.arrays), *extra])})"

    def loop(self, depth: int) -> str:
        rng = self.rng
        counter = "ijk"[len(self.counters)]
        limit = rng.choice([2, 3, "cells[1]"] if self.function else [3, 5, 9, 9.5, 14, "cells[2]"])
        self.counters.append(counter)
        body = self.block(depth - 1)
        self.counters.pop()
        return rng.choice([
            f"for ({counter} = 0; {counter} < {limit}; {counter}++) {body}",
            f"for ({counter} = 1; {counter} <= {limit}; ++{counter}) {body}",
            f"{{ {counter} = 0; while ({counter}++ < {limit}) {body} }}",
            f"{{ {counter} = 0; do {body} while (++{counter} < {limit}) }}",
            f"for ({counter} in three) {body}",
        ])

    def statement(self, depth: int) -> str:
        rng = self.rng
        roll = rng.random()
        if depth > 0 and roll < 0.25 and len(self.counters) < (1 if self.function else 3):
            return self.loop(depth)
        if depth > 0 and roll < 0.4:
            otherwise = f" else {self.block(depth - 1)}" if rng.random() < 0.5 else ""
            return f"if ({self.expression(2)}) {self.block(depth - 1)}{otherwise}"
        if roll < 0.48 and self.counters:
            late = f"if ({rng.choice(self.counters)} == {rng.randint(1, 8)}) "
            return late + rng.choice([
                "break", "continue", f"{self.place()} = {rng.choice(EDGES + TEXTS)}",
                f"delete {rng.choice(self.arrays)}[{self.key()}]", f"delete {rng.choice(self.arrays)}",
                "t = s", "IGNORECASE = !IGNORECASE", "NUMSTRDETECT = !NUMSTRDETECT",
                "getline", 'SUBSEP = SUBSEP ":"'])
        if roll < 0.52 and self.function:
            return f"if ({self.expression(1)}) return {self.expression(2)}"
        if roll < 0.52 + self.texts / 4:
            text = rng.choice(self.scalars)
            return f"if (length({text}) < 60) {text} = {text} {rng.choice(TEXTS)}"
        if roll < 0.62:
            return f"show({self.expression(2)})"
        return f"{self.place()} {rng.choice(['=', '=', '=', '+=', '*=', '-='])} {self.expression(3)}"

    def block(self, depth: int) -> str:
        return "{\n" + "\n".join(self.statement(depth) for _ in range(self.rng.randint(1, 4))) + "\n}"

    def program(self) -> str:
        rng = self.rng
        parts = ["function nonzero(v) { return v + 0 == 0 ? 3 : v }",
                 'function show(v) { printf "%s:%s:%.17g ", hawk::typename(v), v, v }']
        self.callable = ["f", "g"][:rng.randint(0, 2)]
        scalars, arrays = self.scalars, self.arrays
        self.scalars, self.arrays = ["x", "y", "z", "x", "y", "a"], ["u", "s"]
        for self.function in self.callable:
            parts.append(f"function {self.function}(n, u, x, y,  z, i) {{ if (n <= 0) return x\n"
                         f"{self.block(1)}\nreturn {self.expression(2)} }}")
        self.scalars, self.arrays, self.function = scalars, arrays, ""
        start = "; ".join(f"{name} = {self.literal()}" for name in scalars if rng.random() < 0.9)
        parts.append(f'BEGIN {{ split("1 2 3", three); split("{CELLS}", cells, ","); {start}\n'
                     f"for (i = 0; i < 12; i++) {{ s[i] = i * {self.literal()}; t[i] = {self.literal()} }} }}")
        parts.append(f"{rng.choice(['BEGIN', '', 'END'])} {{ {self.loop(3)} }}")
        parts.append("END { show(a); show(b); show(c); show(d); show($0)\n"
                     "for (k in s) show(s[k]); for (k in t) show(t[k])\n"
                     "for (k in m) show(k m[k]); for (k in w) for (j in w[k]) show(k j w[k][j]) }")
        return "\n".join(parts) + "\n"
