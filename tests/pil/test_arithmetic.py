"""Generated code beside a plain model, which wraps after every step by way of C's int32."""

import ctypes
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scriptlangs import RunError, pil
from tests.support import fuzz_examples

LOWEST, HIGHEST = -(2**31), 2**31 - 1


def int32(number):
    return ctypes.c_int32(number).value


def power(base, exponent):
    if exponent >= 0:
        return pow(base, exponent, 2**32)
    return int(Fraction(1, base ** (2 + exponent % 2)))


BINARY = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: int(Fraction(a, b)),
    "mod": lambda a, b: a - int(Fraction(a, b)) * b,
    "^": power,
    "shl": lambda a, b: a * 2**b if 0 <= b < 32 else 0,
    "shr": lambda a, b: ctypes.c_uint32(a).value // 2**b if 0 <= b < 32 else 0,
    "bitand": lambda a, b: a & b,
    "bitor": lambda a, b: a | b,
    "bitxor": lambda a, b: a ^ b,
    "=": lambda a, b: a == b,
    "<>": lambda a, b: a != b,
    "<": lambda a, b: a < b,
    "<=": lambda a, b: a <= b,
    ">": lambda a, b: a > b,
    ">=": lambda a, b: a >= b,
    "xor": lambda a, b: bool(a) != bool(b),
}
UNARY = {"-": lambda a: -a, "not": lambda a: not a, "bitnot": lambda a: ~a}
EDGES = [0, 1, 2, 3, 7, 31, 32, 255, 65536, 2**30 - 1, 2**30, HIGHEST, -1, -2, -7, -(2**30), LOWEST]

numbers = st.sampled_from(EDGES) | st.integers(-40, 40) | st.integers(LOWEST, HIGHEST)
names = st.sampled_from("abc")
operators = st.sampled_from([*BINARY, "and", "or", *["+", "-", "*", "/", "mod"] * 3])
expressions = st.recursive(
    numbers | names,
    lambda inner: (
        st.tuples(operators, inner, inner) | st.tuples(st.sampled_from(list(UNARY)), inner)
    ),
    max_leaves=6,
)
statements = st.recursive(
    st.tuples(st.just(":="), names, expressions),
    lambda inner: (
        st.tuples(st.just("if"), expressions, st.lists(inner, max_size=3))
        | st.tuples(st.just("for"), names, expressions, st.lists(inner, max_size=3))
    ),
    max_leaves=5,
)


def spell(tree):
    match tree:
        case (":=", name, value):
            return f"{name} := {spell(value)}; writeln({name})"
        case ("if", test, body):
            return f"if {spell(test)} then {spell(body)}"
        case ("for", name, first, body):
            guard = "turns := turns + 1; if turns > 40 then halt"
            start = f"for {name} := {spell(first)} to {spell(first)} + 2"
            return f"{start} do begin {guard}; {spell(body)} end"
        case list():
            return f"begin {'; '.join(map(spell, tree))} end"
        case (operator, operand):
            return f"({operator} {spell(operand)})"
        case (operator, left, right):
            return f"({spell(left)} {operator} {spell(right)})"
    return f"({tree})"


def evaluate(tree, variables):
    match tree:
        case ("and", left, right):
            return int(bool(evaluate(left, variables) and evaluate(right, variables)))
        case ("or", left, right):
            return int(bool(evaluate(left, variables) or evaluate(right, variables)))
        case (operator, operand):
            return int32(UNARY[operator](evaluate(operand, variables)))
        case (operator, left, right):
            return int32(BINARY[operator](evaluate(left, variables), evaluate(right, variables)))
    return variables.get(tree, 0) if isinstance(tree, str) else tree


def perform(block, variables, written):
    for statement in block:
        match statement:
            case (":=", name, value):
                variables[name] = evaluate(value, variables)
                written.append(str(variables[name]))
            case ("if", test, body) if evaluate(test, variables):
                perform(body, variables, written)
            case ("for", name, first, body):
                variables[name] = evaluate(first, variables)
                last = int32(variables[name] + 2)
                while variables[name] <= last:
                    variables["turns"] = variables.get("turns", 0) + 1
                    if variables["turns"] > 40:
                        raise StopIteration
                    perform(body, variables, written)
                    if variables[name] >= last:
                        break
                    variables[name] += 1


def expected(block, variables):
    written = []
    try:
        perform(block, variables, written)
    except ZeroDivisionError:
        written.append("division by zero")
    except StopIteration:
        pass
    return written


def actual(program, *arguments):
    try:
        return program.run(args=list(map(str, arguments))).stdout.splitlines()
    except RunError as error:
        return [*error.result.stdout.splitlines(), error.message]


@pytest.mark.parametrize("operator", [*BINARY, "and", "or"])
def test_an_operator_on_every_pair_of_edge_values(operator):
    program = pil.compile(f"a := $1; b := $2; writeln(a {operator} b)")
    for b in EDGES:
        with_literal = pil.compile(f"a := $1; writeln(a {operator} {b})")
        for a in EDGES:
            wanted = expected([(":=", "c", (operator, a, b))], {})
            assert actual(program, a, b) == actual(with_literal, a) == wanted, (a, b)


@settings(max_examples=fuzz_examples(300))
@given(expressions, numbers, numbers)
def test_expressions_of_unknown_values(tree, a, b):
    block = [(":=", "c", tree), ("if", tree, [(":=", "a", 1)])]
    program = pil.compile(f"a := $1; b := $2; {spell(block)}")
    assert actual(program, a, b) == expected(block, {"a": a, "b": b})


@settings(max_examples=fuzz_examples(300))
@given(st.lists(statements, min_size=1, max_size=5))
def test_programs_whose_ranges_the_compiler_works_out(block):
    assert actual(pil.compile(spell(block))) == expected(block, {})


def test_a_value_that_grows_for_many_turns_still_wraps():
    assert pil.run("x := 1; for i := 1 to 31 do x := x * 2; writeln(x)").stdout == f"{LOWEST}\n"


def test_growth_handed_down_a_long_chain_of_variables():
    chain = "; ".join(f"v{n} := v{n + 1}" for n in range(40))
    script = f"for i := 1 to 50 do begin {chain}; v40 := {HIGHEST} end; writeln(v0 + 1)"
    assert pil.run(script).stdout == f"{LOWEST}\n"


@given(st.integers(-(10**50), 10**50))
def test_literals_and_strtoint_wrap(number):
    result = pil.run(f"writeln({number}, ' ', strtoint($1))", args=[f"{number:+}"])
    assert result.stdout.split() == [str(int32(number))] * 2
