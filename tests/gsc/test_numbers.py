"""Decimals beside Python's fractions, and $format beside printf."""

import math
import random
import re
import subprocess
from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest

from scriptlangs import ScriptError, gsc
from tests.support import fuzz_examples, need_program


def numeral(pick):
    """Often near the size of a machine word."""
    units = pick.choice([10 ** pick.randint(0, 24), 2 ** pick.choice([31, 32, 62, 63, 64])])
    units = pick.choice([units + pick.randint(-1, 1), pick.randint(0, units)])
    places = pick.choice([0, 0, 1, 2, 2, 5, 14, 20])
    digits = str(units).zfill(places + 1)
    return pick.choice(["", "-"]) + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def spelled(number, places):
    """Rounded half away from zero."""
    units = math.floor(abs(number) * 10**places + Fraction(1, 2))
    digits = str(units).zfill(places + 1)
    text = f"{digits[:-places]}.{digits[-places:]}" if places else digits
    return "-" + text if number < 0 and units else text


def expected(left, right):
    a, b = Fraction(left), Fraction(right)
    places = [len(each.partition(".")[2]) for each in (left, right)]
    quotient = spelled(a / b, 12).rstrip("0").rstrip(".") if any(places) else str(int(a / b))
    return [
        spelled(a + b, max(places)), spelled(a - b, max(places)), spelled(a * b, sum(places)),
        quotient, spelled(a - b * int(a / b), max(places)), spelled(a / b, 3), spelled(a, 1),
        spelled(a, 0), spelled(abs(a), places[0]), str(int(a < b)), str(int(a == b)),
        spelled(a, 2),
    ]  # fmt: skip


@pytest.mark.parametrize("seed", range(fuzz_examples(3)))
def test_arithmetic_is_exact(seed):
    pick = random.Random(seed)
    pairs = [(numeral(pick), numeral(pick)) for _ in range(500)]
    pairs = [(left, right) for left, right in pairs if Fraction(right)]
    script = """line {
        set #a, @field[1]; set #b, @field[2];
        print $csv(#a + #b, #a - #b, #a * #b, #a / #b, #mod(#a, #b), #divide(#a, #b, 3),
            #round(#a, 1), #round(#a), #abs(#a), #a < #b, #a == #b, $format("%.2f", #a))
    }"""
    result = gsc.run(script, "".join(f"{left} {right}\n" for left, right in pairs), quiet=True)
    rows = [line.split(",") for line in result.stdout.splitlines()]
    assert rows == [expected(*pair) for pair in pairs]


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("-3.25", "-3.25"), (".5", "0.5"), ("5.", "5"), (" +007.10\t", "7.10"), ("1e3", "1000"),
        ("1.5E-3", "0.0015"), ("-0.0", "0.0"), ("1e1000", "1" + "0" * 1000),
    ],
)  # fmt: skip
def test_text_that_is_a_number(text, number):
    assert gsc.run("line { print #number(@line) }", text, quiet=True).stdout == number + "\n"


@pytest.mark.parametrize(
    "text", ["1,5", "1,234", "1 234", "1_000", "0x10", "1e1001", "1e", ".", "-", "nan", "inf", "١٢"]
)
def test_text_that_is_none(text):
    with pytest.raises(ScriptError, match="is not a number"):
        gsc.run("line { add #t, @line }", text)


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("1.5 / 0", "division by zero"),
        ("0.0 / 0.0", "division by zero"),
        ("#mod(1.5, 0)", "division by zero"),
        ("#divide(1, 0, 2)", "division by zero"),
        ("#round(1, 1001)", "at most 1000 places"),
        ('$substr("abc", 0.5, 1)', "not a whole number"),
        ('$format("%d", "x")', "'x' is not a number"),
        ('$format("%e", 1)', "does not know '%e'"),
        ('$format("%s %s", 1)', "takes 2 values, not 1"),
        ('$format($lower("%S"), 1, 2)', "takes 1 value, not 2"),
        ('$format("%9999999d", 1)', "at most 1,000,000"),
        ('$format("%c", -1)', "no character"),
    ],
)
def test_errors(value, message):
    with pytest.raises(ScriptError, match=message):
        gsc.run(f"print {value}")


@pytest.mark.parametrize("is_literal", [True, False])
def test_format_agrees_with_printf(is_literal):
    """On values that a binary fraction holds exactly, and that round without a tie."""
    pick = random.Random(0)
    cases = []
    for _ in range(300):
        conversion = pick.choice("sdifxXo")
        allowed = {"s": "-", "d": "-+ 0", "i": "-+ 0", "f": "-+ 0"}.get(conversion, "-0#")
        flags = "".join(each for each in allowed if pick.random() < 0.3)
        precision = pick.choice(["", "", ".1", ".3", ".8"])
        choices = {"s": ["", "ab", "abcdefghijkl"], "f": ["0", "-2.5", "1234.5", "7"]}
        value = pick.choice(choices.get(conversion, ["0", "8", "1234567", "-42"][: len(allowed)]))
        if (flags.count("#"), conversion) != (1, "o") or not precision:
            template = f"[%{flags}{pick.choice(['', '1', '6', '12'])}{precision}{conversion}]"
            cases.append((template, value))
    templates, values = zip(*cases, strict=True)
    command = [need_program("printf"), "\n".join(templates) + "\n", *values]
    printf = subprocess.run(command, capture_output=True, text=True, env={"LC_ALL": "C"})
    ending = "" if is_literal else ' + ""'
    script = "".join(f'print $format("{each}"{ending}, "{value}");' for each, value in cases)
    assert gsc.run(script).stdout == printf.stdout


def test_decimals_from_python():
    functions = {"#half": lambda number: number / 2}
    result = gsc.run("print #half(#x) + 1", functions=functions, variables={"x": Decimal("0.10")})
    assert result.stdout == "1.05\n"


def test_short_texts_are_numbers_exactly_when_they_look_so():
    texts = ["".join(each) for size in range(1, 5) for each in product("09.-/:é", repeat=size)]
    texts += [
        f"{sign}{'123456789'[:at]}.{'987654321'[:places]}"
        for sign in ("", "-")
        for at in range(10)
        for places in range(10)
    ]
    numbers = [each for each in texts if re.fullmatch(r"-?(\d+\.?\d*|\.\d+)", each)]
    script = "@field[1] < 1e20 line { print #number(@line) }"
    printed = gsc.run(script, "\n".join(texts), quiet=True).stdout
    assert printed.split() == [f"{Decimal(each) + 0:f}" for each in numbers]


def test_carries_run_through_long_numbers():
    pick = random.Random(1)
    limbs = ["000000000", "999999999", "000000001", "500000000", "123456789"]
    numbers = [int("".join(pick.choices(limbs, k=pick.randint(1, 9)))) for _ in range(2000)]
    pairs = list(zip(numbers[::2], numbers[1::2], strict=True))
    script = "line { set #a, @field[1]; set #b, @field[2]; print #a + #b; print #a - #b }"
    printed = gsc.run(script, "".join(f"{a} {b}\n" for a, b in pairs), quiet=True).stdout
    assert printed.split() == [str(each) for a, b in pairs for each in (a + b, a - b)]
