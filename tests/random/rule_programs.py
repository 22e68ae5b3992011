"""Seeded programs of rules, with their input and options, for comparing numbers of threads.

They are made of the statements that people write, on variables that they share, so that one
statement's sum is another's table. The input has what makes an order matter: fractions, huge
integers, NaN, -0 and text among the numbers. END shows every variable exactly.
"""
import random
from collections.abc import Callable
from typing import NamedTuple

SCALARS = ["s", "t", "u", "v", "w", "x"]
MAPS = ["a", "b", "c", "d", "e"]
ODD_NUMBERS = ["-0", "-0.0", "+nan", "-nan", "+inf", "1e300", "9007199254740993", "n/a", "0x1A",
               "4611686018427387904", "-4611686018427387904", "9223372036854775807", "007", "1e3"]
WORDS = ["ant", "Bee", "mark", "café", "a-rather-long-word-indeed", "10", "9", "x:y:z", "start",
         "stop", "another-very-long-word-here"]

FUNCTIONS = r"""
function bump(m, k, by) { m[k] += by }
function put(m, k, value) { m[k] = value; return k }
function get(m, k) { return k in m ? m[k] : "none" }
function both(m, n, k) { m[k]++; return n[k] }
function twice(value) { return value value }
function depth(n) { return n < 1 ? 0 : 1 + depth(n - 1) }
function piece(text,    part) { return split(text, part, ":") part[1] }
function tally(by) { s += by }
function skip() { next }
function show(value,    k, text) {
  if (isarray(value)) {
    for (k in value) text = text k "=" show(value[k]) " "
    return "{" text "}"
  }
  return hawk::typename(value) ":" (hawk::typename(value) == "flt" ? sprintf("%.17g", value) : value)
}
"""


class Job(NamedTuple):
    options: list[str]
    program: str
    text: bytes
    source: str  # "file", "files", "stdin" or "pipe"
    chunk_bytes: int
    jit: str


class Generator:
    def __init__(self, seed: int) -> None:
        self.rng = random.Random(seed)
        # With few names, statements meet in them; with many, each has its own.
        self.scalars = SCALARS[:self.rng.choice([2, 4, 6, 6])]
        self.maps = MAPS[:self.rng.choice([2, 3, 5, 5])]

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def pick(self, *choices: str | Callable[[], str]) -> str:
        choice = self.rng.choice(choices)
        return choice if isinstance(choice, str) else choice()

    def key(self) -> str:
        return self.pick("$1", "$1", "$1", "$4", "NR % 7", "$3 % 5", "$1, $4", '$1 "/" $4', "$3",
                         "tolower($4)", "$2", '"fixed"', "NF", "int($2)", "substr($0, 1, 2)")

    def simple_key(self) -> str:
        return self.pick("$1", "$1", "$4", "NR % 7", "$3 % 5", '$1 "/" $4', "$3")

    def number(self) -> str:
        return self.pick("$2", "$2", "$3", "$3", "1", "NF", "length($0)", "$2 / 3", "$2 * $3", "-$2",
                         "0.1", "$NF", "NR", "FNR % 3", "4000000000000001", "depth($3 % 4)",
                         "int($2)", "sin($3)", "$3 * 1000000000000000")

    def text(self) -> str:
        return self.pick("$1", "$4", "$0", '$1 "-" $4', "toupper($4)", "twice($4)", "piece($4)",
                         'sprintf("%5.2f", $2)', "substr($0, 3, 20)", 'gensub(/a/, "<&>", "g", $4)',
                         "FILENAME", "RT", 'strftime("%j", $3 * 86400, 1)', "limit", "known[$1]")

    def own_value(self) -> str:
        return self.pick(self.number, self.text)

    def element(self) -> str:
        return f"{self.rng.choice(self.maps)}[{self.key()}]"

    def value(self) -> str:
        if self.chance(0.8):
            return self.own_value()
        return self.pick(self.rng.choice(self.scalars), self.element,
                         lambda: f"({self.condition()} ? {self.own_value()} : {self.value()})",
                         lambda: f"length({self.rng.choice(self.maps)})",
                         lambda: f"get({self.rng.choice(self.maps)}, {self.simple_key()})",
                         lambda: f"(++{self.element()})",
                         lambda: f"({self.rng.choice(self.scalars)}++)")

    def condition(self) -> str:
        scalar, table = self.rng.choice(self.scalars), self.rng.choice(self.maps)
        if self.chance(0.65):
            return self.pick("$2 > 5", "$3 % 2", "/mark/", "$4 ~ /^a/", "NR % 10 == 0", "NR > 1",
                             "NF > 4", "$1 in known", "NR == FNR", "$3 % 97 == 0", "NR == 150",
                             "match($4, /[aeiou]/)", "known[$4]", '$1 == "k2"')
        return self.pick(f"!{self.element()}++", f"(({self.key()}) in {table})", f"$2 > {scalar}",
                         f"$2 < {self.element()}", f"$1 != {scalar}", scalar,
                         f"++{self.element()} == 2",
                         lambda: f"({self.condition()} && {self.condition()})",
                         lambda: f"({self.condition()} || {self.condition()})")

    def output(self) -> str:
        items = ", ".join(self.value() for _ in range(self.rng.randint(1, 3)))
        statement = self.pick("print", f"print {items}", f"print {items}", "print NR, FNR, $0",
                              f'printf "%s|%5.1f\\n", {self.value()}, {self.number()}')
        if self.chance(0.8):
            return statement
        return statement + self.pick(' > "/dev/stderr"', ' > "/dev/stdout"', ' > ("out" NF % 3)',
                                     ' >> "out0"')

    def update(self) -> str:
        scalar, other = self.rng.choice(self.scalars), self.rng.choice(self.scalars)
        table, second = self.rng.choice(self.maps), self.rng.choice(self.maps)
        key, place = self.simple_key(), self.pick(scalar, self.element)
        return self.pick(
            f"{place} += {self.number()}", f"{place} += {self.number()}", f"{place}++", f"{place}++",
            f"{place} -= {self.number()}", f"{place} = {self.value()}", f"{place} = {self.value()}",
            f"{place} = {place} + {self.number()}", f'{place} = {place} "," $1', f"{place} *= 1.001",
            f"{place} += {self.value()}", f"{table}[{key}]",
            f"nest[{key}][{self.simple_key()}] += {self.number()}",
            f"nest[{key}][$1] = {self.own_value()}",
            f"if ($2 > {scalar}) {{ {scalar} = $2; {other} = NR }}",
            f"if (!({key} in {table}) || $2 < {table}[{key}]) {table}[{key}] = $2",
            f"if ($3 + 0 >= {table}[{key}]) {{ {table}[{key}] = $3 + 0; {second}[{key}] = $0 }}",
            f"bump({table}, {key}, {self.number()})", f"{scalar} = put({table}, {key}, {self.value()})",
            f"tally({self.number()})", f"for (i = 1; i <= NF; i++) {table}[$i]++",
            f'n = split($4, part, ":"); {table}[part[n]] += {self.number()}',
            f"for (k in known) if (index($0, k)) {place}++",
            f"for (i = 2; i <= 3; i++) if (!{table}[$i]++) print $i")

    def rewrite(self) -> str:
        return self.pick(f"$2 = {self.value()}", "$6 = NR", "NF = 3", 'gsub(/a/, "A")', "$1 = $1",
                         'sub(/k/, "&&", $1)', 'OFS = ";"', "$0 = $4 FS $2")

    def rarity(self) -> str:
        scalar, table = self.rng.choice(self.scalars), self.rng.choice(self.maps)
        second, key = self.rng.choice(self.maps), self.simple_key()
        when = self.pick(f"NR == {self.rng.randint(2, 300)}", "$3 % 131 == 0", "/mark/")
        return self.pick(
            f"delete {table}[{key}]", f"{scalar} = both({table}, {second}, {key})",
            f"if ({when}) " + self.pick(
                "exit 3", "nextfile", "getline", "getline line", 'FS = "."', "print rand()", "next",
                "skip()", f"delete {table}", f"{scalar} = 1 / ($3 - $3)", f"{second} = {table}",
                f'{scalar} = "text"', f"{scalar} += 0.5", f"{table}[$1] = 0.25", "NR = 1000",
                f"{table}[$1][1] = 1", f"nest[$1] = {table}", 'CONVFMT = "%.2g"', "known[$1] = 5",
                f'split($0, {table})', 'printf "%d %d\\n", 1', "limit++", f"{scalar}[1] = 1",
                'print "x" > "/no/such/folder"', f"for (k in {table}) print k", 'close("out0")'),
            f"{scalar} += 1 / ({table}[{key}]++ - 20)")

    def statement(self, depth: int = 0) -> str:
        if depth < 2 and self.chance(0.2):
            otherwise = f" else {{ {self.statement(depth + 1)} }}" if self.chance(0.3) else ""
            return f"if ({self.condition()}) {{ {self.statements(depth + 1)} }}{otherwise}"
        kinds = [self.update, self.output, self.rewrite, self.rarity]
        return self.rng.choices(kinds, [11, 4, 1, 2])[0]()

    def statements(self, depth: int = 0) -> str:
        return "; ".join(self.statement(depth) for _ in range(self.rng.choice([1, 1, 2, 2, 3])))

    def rule(self) -> str:
        pattern = self.pick("", "", "", self.condition, self.condition, "/start/, /stop/")
        ending = "; next" if pattern and self.chance(0.15) else ""
        return f"{pattern} {{ {self.statements()}{ending} }}"

    def rows(self) -> list[list[str]]:
        keys, oddness = self.rng.choice([3, 13, 200]), self.rng.choice([0, 0, 0.004, 0.1])
        fractions, rising = self.chance(0.5), self.chance(0.2)

        def amount(row: int) -> str:
            if self.chance(oddness):
                return self.rng.choice(ODD_NUMBERS)
            size = row if rising else self.rng.randint(-20, 100)
            return f"{size / 10}" if fractions else str(size)

        return [[f"k{self.rng.randrange(keys)}", amount(row), str(row), self.rng.choice(WORDS)]
                + ["more"] * self.chance(0.1) for row in range(1, self.rng.randint(150, 400))]

    def quoted(self, cell: str) -> str:
        if self.chance(0.1):
            return '"' + cell + self.pick("\n", ",", '""', '\n""\n', ",\n,", "\r\n") + '"'
        return '"' + cell + '"' if self.chance(0.1) else cell + '"' * self.chance(0.0005)

    # The options, what BEGIN must set, and the text.
    def layout(self) -> tuple[list[str], str, str]:
        rows = self.rows()
        form = self.rng.choices(["lines", "csv", "header", "paragraphs", "regex", "crlf", "tabs"],
                                [10, 2, 2, 1, 1, 1, 1])[0]
        if form in ("csv", "header"):
            end = self.pick("\n", "\n", "\r\n")
            text = "".join(",".join(map(self.quoted, row)) + end * (1 + self.chance(0.01)) for row in rows)
            options = [f"--{form}"] + ["--ocsv"] * self.chance(0.2)
            return options, "", "key,amount,row,word,extra" + end + text
        if form == "paragraphs":
            return [], 'RS = ""', "".join("\n".join(row) + "\n" * self.rng.randint(2, 4) for row in rows)
        if form == "regex":
            return [], 'RS = "[;!]+\\n?"', "".join(" ".join(row) + self.pick(";", "!!;\n") for row in rows)
        if form == "crlf":
            return ["--crlf", "on"], "", "".join(" ".join(row) + "\r\n" for row in rows)
        text = "\n".join(("\t" if form == "tabs" else " ").join(row) for row in rows)
        options = ["-F\t"] * (form == "tabs") + ["--dialect=gawk"] * self.chance(0.1)
        return options, "", text + "\n" * self.chance(0.8)

    def job(self) -> Job:
        options, setting, text = self.layout()
        start = [setting, 'limit = 4; known["k1"] = 1; known["k2"] = "two"; known["ant"] = 0.5']
        if self.chance(0.3):
            start.append(self.pick("s = 0.5", "t = 9223372036854775000", 'u = ""', "b = a", "s = -0.0",
                                   'a["k1"] = 1.5', 'PROCINFO["sorted_in"] = "@val_num_desc"',
                                   'SUBSEP = ":"', "a = hawk::array()", "IGNORECASE = 1"))
        rules = "\n".join(self.rule() for _ in range(self.rng.choice([1, 1, 2, 2, 3])))
        if "--header" in options:
            rules = rules.replace("$2 >", '@"amount" >')
        names = [*SCALARS, *MAPS, "nest", "known", "part", "i", "k", "n", "RSTART"]
        report = "; ".join(f"print show({name})" for name in names)
        files = 'for (n = 0; n < 3; n++) { close(f = "out" n); while ((getline < f) > 0) print }'
        program = (f"{FUNCTIONS}BEGIN {{ {'; '.join(start)} }}\n{rules}\n"
                   f"END {{ print NR, FNR, NF, $0; {report}; {files} }}")
        return Job(options, program, text.encode(), self.pick("file", "files", "stdin", "pipe"),
                   self.rng.choice([30, 100, 200, 200, 500]), self.pick("off", "always", "auto"))
