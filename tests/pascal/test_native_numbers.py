"""The functions of numbers give the same results and errors on both engines."""

import itertools
import math
import random
import re
import struct

import pytest

from scriptlangs import RunError, pascal
from scriptlangs.pascal.model.units import math as math_unit
from scriptlangs.pascal.model.units import system
from tests.support import fuzz_examples

pytest.importorskip("wasmtime")

ENGINES = "native", "python"
# Results that may differ, in ulps. Some C libraries are 2 off for the last four.
SLACK = {
    **dict.fromkeys(["exp", "ln", "log2", "sin", "cos", "tan", "sincos", "cosh", "power"], 1),
    **dict.fromkeys(["intpower", "hypot", "arctan", "arctan2", "arcsin", "arccos", "pow"], 1),
    **dict.fromkeys(["cot", "cotan", "sec", "secant", "csc", "cosecant", "logn", "randg"], 4),
    **dict.fromkeys(["log", "log10", "sinh", "tanh"], 2),
}
SIZES = (
    0.0, 5e-324, 1e-300, 1e-13, 0.49999999999999994, 0.5, 1.0, 1.005, 1.5, 2.0, 2.5, 9.995, 10.0,
    360.0, 710.0, 1000.0, 2.0**31 - 0.5, 2.0**31, 2.0**52 + 1, 2.0**63, 3e38, 1e300, 1.7e308,
    math.inf,
)  # fmt: skip
REALS = [sign * size for size in SIZES for sign in (1, -1)] + [math.nan]
INTEGERS = {
    "shortint": (-(2**7), 2**7), "byte": (0, 2**8), "smallint": (-(2**15), 2**15),
    "word": (0, 2**16), "longint": (-(2**31), 2**31), "dword": (0, 2**32),
    "int64": (-(2**63), 2**63), "qword": (0, 2**64),
}  # fmt: skip
OPERATORS = [
    ("function pow(a, b: extended): extended", "a ** b"),
    ("function whole(a, b: int64): int64", "a ** b"),
    ("function narrowed(a: double): single", "a"),
]
SECTIONS = {
    **{name: system.ROWS[name] for name in ("Reals", "Bits")},
    **{name: rows for name, rows in math_unit.ROWS.items() if name != "Types and constants"},
    "Operators": [(heading, formula, None) for heading, formula in OPERATORS],
}
SECTIONS["Random numbers"] = [*SECTIONS["Random numbers"], *system.ROWS["Random numbers"][2:]]


def edges_of(type):
    if type in INTEGERS:
        low, end = INTEGERS[type]
        return [n for n in (low, -2, -1, 0, 1, 2, 33, end // 2, end - 1) if low <= n < end]
    if type == "single":
        return [x for x in REALS if not 3e38 < abs(x) < math.inf]
    return [0, 1] if type == "boolean" else REALS


def drawn(type, chance):
    if type == "boolean" or chance.random() < 0.2:
        return chance.choice(edges_of(type))
    if type in INTEGERS:
        return chance.randrange(*INTEGERS[type]) >> chance.choice([0, 0, 4, 27, 59])
    return round(chance.uniform(-2, 2) * 10 ** chance.randint(0, 3), chance.choice([1, 3, 20]))


def bits_of(x):
    return struct.unpack("<q", struct.pack("<d", x))[0]


def spelled(value):
    if isinstance(value, list):
        return " ".join(map(spelled, [len(value), *value]))
    return str(bits_of(value) if isinstance(value, float) else value)


class Row:
    """A routine of a unit, and a procedure that reads its arguments and writes its results."""

    def __init__(self, heading, code, summary):
        found = re.fullmatch(r"\w+ (\w+)(?:\((.*)\))?(?:: (\w+))?", heading)
        self.heading, self.name = heading, found[1]
        self.inputs, self.outputs = {}, {}
        for mode, names, type in re.findall(
            r"(var |out |const )?(\w[\w, ]*): ([\w ]*\w)", found[2] or ""
        ):
            group = self.outputs if mode in ("var ", "out ") else self.inputs
            group |= dict.fromkeys(names.split(", "), type)
        names = ", ".join(f"the_{name}" for name in [*self.inputs, *self.outputs])
        self.call = f"{self.name}({names})" if summary else re.sub(r"(\w)", r"the_\1", code)
        if found[3]:
            self.outputs["result"], self.call = found[3], f"the_result := {self.call}"

    def procedure(self, number):
        variables = "".join(
            f"the_{n}: {type}; " for n, type in (self.inputs | self.outputs).items()
        )
        reads = "".join(self._read(f"the_{name}", type) for name, type in self.inputs.items())
        writes = "".join(
            f"write(the_{name}, ' '); " if type not in ("single", "double", "extended")
            else f"put(the_{name}); "
            for name, type in self.outputs.items()
        )  # fmt: skip
        return f"procedure p{number}; var {variables}begin {reads}{self.call}; {writes}end;"

    def _read(self, variable, type):
        if type.startswith("array of "):
            each = self._read(f"{variable}[i]", type.split()[-1])
            return f"read(n); setlength({variable}, n); for i := 0 to n - 1 do begin {each}end; "
        if type == "boolean":
            return f"read(n); {variable} := n = 1; "
        return f"read({variable}); " if type in INTEGERS else f"{variable} := taken; "

    def cases(self, chance):
        types = list(self.inputs.values())
        if types and types[0].startswith("array of "):
            lengths = [0, 1, 2, 3, 5, 20] * fuzz_examples(8)
            return [[[drawn(types[0].split()[-1], chance) for _ in range(n)]] for n in lengths]
        edges = list(itertools.product(*map(edges_of, types)))
        edges = chance.sample(edges, min(len(edges), fuzz_examples(60)))
        return edges + [[drawn(type, chance) for type in types] for _ in range(fuzz_examples(30))]


def program_for(rows):
    return f"""{{$mode objfpc}}{{$H+}} uses sysutils, math;
        var i, n: longint; cell: record case byte of 0: (x: double); 1: (bits: int64) end;
        function taken: double; begin read(cell.bits); taken := cell.x end;
        procedure put(x: double); begin cell.x := x; write('#', cell.bits, ' ') end;
        {" ".join(row.procedure(number) for number, row in enumerate(rows))}
        begin
          while not seekeof do begin
            read(n);
            try
              case n of {"; ".join(f"{n}: p{n}" for n in range(len(rows)))} end
            except on e: exception do write(e.classname, ' ', e.message) end;
            writeln
          end
        end."""


def is_near(ours, theirs, slack):
    if not (slack and math.isfinite(theirs) and theirs):
        return repr(ours) == repr(theirs)
    return abs(ours - theirs) <= slack * math.ulp(theirs)


def words_agree(ours, theirs, slack):
    if not ours[0] == theirs[0] == "#":
        return ours == theirs
    reals = [struct.unpack("<d", struct.pack("<q", int(each[1:])))[0] for each in (ours, theirs)]
    return is_near(*reals, slack)


@pytest.mark.parametrize("section", SECTIONS)
def test_the_routines_of_the_turbo_units(section):
    rows, chance = [Row(*each) for each in SECTIONS[section]], random.Random(section)
    cases = [(number, case) for number, row in enumerate(rows) for case in row.cases(chance)]
    input = "".join(f"{number} {' '.join(map(spelled, case))}\n" for number, case in cases)
    program = pascal.compile(program_for(rows), dialect="turbo")
    outputs = [program.run(input, engine=engine).stdout.splitlines() for engine in ENGINES]
    for (number, case), ours, theirs in zip(cases, *outputs, strict=True):
        slack = SLACK.get(rows[number].name, 0)
        pairs = itertools.zip_longest(ours.split(), theirs.split(), fillvalue=" ")
        assert all(words_agree(*pair, slack) for pair in pairs), (
            rows[number].heading,
            case,
            ours,
            theirs,
        )


def outcome(program, input, engine):
    try:
        return program.run(input, engine=engine).stdout
    except RunError as error:
        return str(error)


IRIE_FUNCTIONS = (
    "abs", "sqr", "sqrt", "exp", "ln", "log", "sin", "cos", "tan", "arctan", "sinh", "cosh", "tanh",
    "trunc", "round", "int", "frac",
)  # fmt: skip


@pytest.mark.parametrize("name", IRIE_FUNCTIONS)
def test_a_function_of_irie(name):
    program = pascal.compile(
        f"""program test(input, output); var x: real;
        begin while not eof do begin readln(x); x := {name}(x); writeln(x:26) end end.""",
        dialect="irie",
    )
    chance, good, bad = random.Random(name), [], []
    for x in REALS + [drawn("real", chance) for _ in range(fuzz_examples(40))]:
        if math.isfinite(x):
            (bad if "error" in outcome(program, f"{x}\n", "python") else good).append(f"{x}\n")
    outputs = [map(float, outcome(program, "".join(good), each).split()) for each in ENGINES]
    for line, ours, theirs in zip(good, *outputs, strict=True):
        assert is_near(ours, theirs, SLACK.get(name, 0)), line
    for line in bad[: fuzz_examples(4)]:
        assert outcome(program, line, "native") == outcome(program, line, "python")


@pytest.mark.parametrize(
    ("dialect", "statements"),
    [
        ("irie", "for i := 1 to 999 do writeln(random:26, random(i), random(maxint))"),
        ("irie", "for i := -2 to 9 do begin writeln(random:26); randomize(i div 2) end"),
        ("irie", "randomize(7); for i := 400 downto 0 do writeln(random(i))"),
        ("irie", "for i := -300 to 300 do begin crc32(k, i); writeln(k, swap(k)) end"),
        ("irie", "for i := -9 to 9 do begin crc32(k, 'a', i * 9999); writeln(k, pi) end"),
        ("turbo", "for i := -999 to 999 do writeln(random, ' ', random(i), ' ', randseed)"),
        ("turbo", "for i := -4 to 9 do begin randseed := i div 2; writeln(random, randseed) end"),
        ("turbo", "for i := 0 to 9 do begin writeln(random); randseed := not randseed end"),
        ("turbo", "randomize; j := randseed; x := random; randseed := j; writeln(x = random)"),
        ("turbo", "for i := 0 to 9 do writeln(randomfrom(['a', 'bc', '']))"),
        ("turbo", "sincos(1, s, x); writeln(s, x); frexp(3, s, i); writeln(s, i)"),
        ("turbo", "meanandstddev([1.5, 4], s, x); writeln(s, x); sumsandsquares([1e30], x, s)"),
        ("turbo", "for i := 0 to 9 do writeln(ifthen(odd(i), 'x', 'yz'))"),
    ],
)  # fmt: skip
def test_a_sequence(dialect, statements):
    start = "uses math, strutils; var j: cardinal; s: single;" if dialect == "turbo" else "var"
    source = (
        f"program test(output); {start} i, k: integer; x: real; begin k := 0; {statements} end."
    )
    program = pascal.compile(source, dialect=dialect)
    assert outcome(program, "", "native") == outcome(program, "", "python")
