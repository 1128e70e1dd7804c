"""Seeded random expressions over all integer types give what they give in Free Pascal."""

from random import Random

import pytest

from scriptlangs import pascal
from scriptlangs.pascal.model.turbo import TYPES
from tests.pascal import fpc

NAMES = ("shortint", "byte", "smallint", "word", "longint", "cardinal", "int64", "qword")
RANGES = {
    name: type.extent for names, (type, _) in TYPES.items() for name in NAMES
    if names.startswith(f"{name} ")
}  # fmt: skip
LITERALS = (2, 3, 7, 100, 200, 255, 256, 40000, 70000, 3000000000, 5000000000, -2, -7, -300)


class Maker:
    def __init__(self, seed):
        self.random = Random(seed)
        self.variables = {}
        for name, (low, high) in RANGES.items():
            # None is 0, and no quotient overflows, so that each can be a divisor.
            values = [high, self.random.randint(2, 40), self.random.randint(2, high)]
            values += [max(low, 1 - 2**63), self.random.randint(low, -2)] if low else [high - 1]
            for number, value in enumerate(values):
                self.variables[f"{name}{'abcde'[number]}"] = name, value

    def variable(self):
        return self.random.choice(list(self.variables))

    def operand(self):
        return (
            self.variable() if self.random.random() < 0.7 else f"({self.random.choice(LITERALS)})"
        )

    def expression(self, depth):
        """It always holds a variable, since fpc refuses some constants that overflow."""
        if not depth:
            return self.variable()
        choose, inner = self.random.choice, self.expression(depth - 1)
        match choose(range(8)):
            case 0:
                return f"{choose(['-', 'not ', 'sqr', 'succ', 'pred'])}({inner})"
            case 1:
                return f"{choose(NAMES)}({inner})"
            case 2:
                return f"({inner} {choose(['div', 'mod'])} {self.operand()})"
            case 3:
                count = choose([self.variable(), *map(str, (1, 4, 9, 31, 33))])
                return f"({inner} {choose(['shl', 'shr'])} {count})"
        sides = [inner, choose([self.operand(), self.expression(depth - 1)])]
        self.random.shuffle(sides)
        return f"({sides[0]} {choose(['+', '-', '*', 'and', 'or', 'xor'])} {sides[1]})"

    def line(self):
        value = self.expression(self.random.randint(1, 3))
        if self.random.random() < 0.15:
            return f"{value} {self.random.choice(['<', '=', '>='])} {self.variable()}"
        return value

    def program(self, lines):
        declared = "".join(
            f"{name}: {type} = {value};\n" for name, (type, value) in self.variables.items()
        )
        return f"var {declared} begin\n" + "".join(f"writeln({it});\n" for it in lines) + "end."


@pytest.mark.parametrize("seed", range(2))
def test_random_expressions(seed, tmp_path):
    maker = Maker(seed)
    lines = [maker.line() for _ in range(1500)]
    source = maker.program(lines)
    expected = fpc.build(source, tmp_path)().stdout.decode().split()
    found = pascal.run(source, dialect="turbo").stdout.split()
    assert [it for it in zip(lines, expected, found, strict=True) if it[1] != it[2]] == []
