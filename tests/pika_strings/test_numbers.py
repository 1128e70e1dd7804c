"""The quick ways to calculate, against the definition: read, calculate, print."""

import operator
import random

import pytest

from scriptlangs.pika_strings.runtime import operators
from scriptlangs.pika_strings.syntax.lexer import number_value
from scriptlangs.pika_strings.text.numerals import format_number, parse_number
from scriptlangs.pika_strings.text.values import number, quantize, text
from tests.pika_strings.rows import outcome
from tests.support import fuzz_examples


def some_number(chance):
    mantissa = chance.choice(
        [
            chance.uniform(1, 10),
            round(chance.uniform(1, 10), chance.randrange(13)),
            10 - chance.random() * 1e-8,
        ]
    )
    exponent = chance.choice([chance.randint(-12, 40), chance.randint(-2, 13)])
    value = chance.choice([1, 1, -1]) * mantissa * 10.0**exponent
    return float(round(value)) if chance.random() < 0.3 else value


def test_a_literal_is_what_it_prints_as():
    chance = random.Random(3)
    for _ in range(fuzz_examples(3000)):
        numeral = f"{some_number(chance):.{chance.randint(1, 14)}g}"
        assert text(number_value(numeral)) == format_number(parse_number(numeral)), numeral


def test_a_held_number_stands_for_its_printed_form():
    chance = random.Random(1)
    for _ in range(fuzz_examples(10_000)):
        exact = some_number(chance)
        held = quantize(exact)
        assert text(held) == format_number(exact)
        assert number(held) == parse_number(text(held))


@pytest.mark.parametrize(
    ("quick", "plain"),
    [
        (operators.add, operator.add),
        (operators.subtract, operator.sub),
        (operators.multiply, operator.mul),
        (operators.divide, operator.truediv),
    ],
)
def test_arithmetic(quick, plain):
    chance = random.Random(2)
    for _ in range(fuzz_examples(10_000)):
        first = some_number(chance)
        second = chance.choice([some_number(chance), first * chance.uniform(0.99, 1.01)]) or 1.0
        left, right = quantize(first), quantize(second)
        expected = format_number(plain(parse_number(text(left)), parse_number(text(right))))
        assert text(quick(left, right)) == expected, (left, right)


EDGES = [
    f"{sign}{size}"
    for sign in ("", "-")
    for size in ("0", "1", "3", "0.5", "63", "64", "999999999.99999", "9999999999", "1e10", "1e13")
] + ["(1 << 40)", "(1 << 52)", "(1 << 63)", "(0 - 0.99999999999999)", "10000000000005"]


def as_text(operand):
    """The same value, held so that no quick way applies."""
    return f"({operand} # '')"


@pytest.mark.parametrize(
    "symbol", ["+", "-", "*", "/", "%", "\\", "<<", ">>", "&", "<", ">=", "=="]
)
def test_operators_in_a_loop_agree_with_those_on_text(symbol):
    for right in EDGES:
        quick = f"for (k = 0; k < 1; ++k) r = a {symbol} {right}"
        plain = f"r = {as_text('a')} {symbol} {as_text(right)}"
        results = [
            outcome(
                f"s = ''; iterate(compose(@x, {', '.join(EDGES)}), "
                f">{{ a = $2; r = ''; s #= try(>{code}) # r # ' ' }}); s"
            )
            for code in (quick, plain)
        ]
        assert results[0] == results[1], right
        assert not results[0].startswith("!")


@pytest.mark.parametrize("function", ["floor", "ceil", "round", "abs"])
def test_functions_on_held_numbers_agree_with_those_on_text(function):
    for operand in EDGES:
        assert outcome(f"{function}({operand})") == outcome(f"{function}({as_text(operand)})")


@pytest.mark.parametrize("spelling", ["", "+", "1.", ".5", "01", "1e", "1e+", " 1", "0x1", "١"])
def test_what_is_not_a_number(spelling):
    assert parse_number(spelling) is None
