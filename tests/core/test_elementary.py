"""The native engine's elementary functions, beside decimals of 60 digits and the C library."""

import decimal
import itertools
import math
import random
import struct
from decimal import Decimal
from functools import cache

import pytest

from scriptlangs.core.native import Unavailable
from scriptlangs.core.native.library import Compiled
from scriptlangs.core.native.machine import Machine
from scriptlangs.core.native.module import ModuleBuilder
from scriptlangs.core.native.runtime.elementary import angles, powers
from scriptlangs.core.native.subset import load_float, store_float, supplied
from tests.support import fuzz_examples

MOST_ULPS = 0.54
FUNCTION, IS_BINARY = supplied(object), supplied(bool)
SIZES = (
    0.0, 5e-324, 2.0**-1022, 1e-200, 0.125, 0.5, 1.0, math.pi / 2, 2.0, 3.0, math.pi, 709.78, 710.4,
    745.1, 2.0**29, 2.0**53, 1e22, 1e200, 1.7976931348623157e308, math.inf, math.nan,
)  # fmt: skip
EDGES = [sign * size for size in SIZES for sign in (1, -1)]


def apply_to_all(start: int, end: int) -> None:
    for at in range(start, end, 16):
        if IS_BINARY:
            store_float(at, FUNCTION(load_float(at), load_float(at + 8)))
        else:
            store_float(at, FUNCTION(load_float(at)))


@cache
def compiled(name, is_binary):
    builder = ModuleBuilder(1)
    builder.bind(FUNCTION, vars(angles).get(name) or vars(powers)[name.replace("pow", "power")])
    builder.bind(IS_BINARY, is_binary)
    builder.export(apply_to_all)
    try:
        return Compiled(builder.finish(), is_recursive=False)
    except Unavailable as reason:
        if "not installed" not in str(reason):
            raise
        pytest.skip(str(reason))


def results(name, cases):
    machine = Machine(compiled(name, len(cases[0]) == 2), {})
    data = b"".join(struct.pack("<2d", case[0], case[-1]) for case in cases)

    def work():
        start = machine.enter("open_inbox", len(data))
        machine.view(start, len(data))[:] = data
        machine.enter("apply_to_all", start, start + len(data))
        return [each for each, _ in struct.iter_unpack("<2d", machine.read(start, len(data)))]

    try:
        return machine.call(work)
    finally:
        machine.close()


@cache
def half_turn():
    """By the iteration of Gauss and Legendre."""
    with decimal.localcontext(prec=420):
        a, b, t = Decimal(1), Decimal("0.5").sqrt(), Decimal("0.25")
        for step in range(10):
            a, b, t = (a + b) / 2, (a * b).sqrt(), t - 2**step * ((a - b) / 2) ** 2
        return (a + b) ** 2 / (4 * t)


def series(x, degree, sign):
    """That of the cosine from degree 0, and of the sine from 1; hyperbolic if `sign` is 1."""
    total, term = Decimal(0), x if degree else Decimal(1)
    while total + term != total:
        total, degree = total + term, degree + 2
        term *= sign * x * x / (degree * (degree - 1))
    return total


def circular(x, degree):
    with decimal.localcontext(prec=400):
        x = x.remainder_near(2 * half_turn())
    return series(x, degree, -1)


def direction(y, x):
    """The C library's answer, improved by a step of Newton's method."""
    angle = Decimal(math.atan2(y, x))
    sine, cosine = circular(angle, 1), circular(angle, 0)
    return angle + (y * cosine - x * sine) / (x * cosine + y * sine)


def between(low, high):
    return lambda chance: chance.uniform(low, high)


def positive(low, high):
    return lambda chance: 2 ** chance.uniform(low, high)


def signed(low, high):
    return lambda chance: chance.choice((1, -1)) * positive(low, high)(chance)


def near_one(chance):
    return 1 + signed(-53, -3)(chance)


def inside_one(chance):
    return chance.choice((1, -1)) * (1 - positive(-53, -1)(chance))


def near_quarters(chance):
    return int(signed(0, 30)(chance)) * math.pi / 2 + signed(-60, -5)(chance)


def whole_range_of_powers(chance):
    base = chance.choice((near_one, positive(-1074, 1023)))(chance)
    return base, chance.uniform(-700, 709) / (math.log(base) or 1)


def two(first, second):
    return lambda chance: (first(chance), second(chance))


LOGARITHMS = [between(0.5, 2), near_one, positive(-1074, 1023), positive(-1074, -1020)]
HYPERBOLAS = [between(-0.3, 0.3), between(-30, 30), signed(-70, 9.47)]
ANGLES = [between(-7, 7), signed(-40, 32), signed(-1000, 1023), near_quarters]
SINES = [between(-1, 1), inside_one, signed(-70, 0)]
POINTS = [
    two(signed(*sizes), signed(*sizes))
    for sizes in ((-2, 2), (-40, 40), (-1020, -990), (990, 1022))
]
TRUTHS = {
    "exp": (Decimal.exp, [between(-3, 3), between(-708, 709.7), signed(-60, 0)]),
    "log": (Decimal.ln, LOGARITHMS),
    "log2": (lambda x: x.ln() / Decimal(2).ln(), LOGARITHMS),
    "log10": (Decimal.log10, LOGARITHMS),
    "pow": (lambda x, y: (+x) ** y, [two(between(0, 9), between(-9, 9)), whole_range_of_powers]),
    "sinh": (lambda x: series(x, 1, 1), HYPERBOLAS),
    "cosh": (lambda x: series(x, 0, 1), HYPERBOLAS),
    "tanh": (lambda x: series(x, 1, 1) / series(x, 0, 1), HYPERBOLAS),
    "sin": (lambda x: circular(x, 1), ANGLES),
    "cos": (lambda x: circular(x, 0), ANGLES),
    "tan": (lambda x: circular(x, 1) / circular(x, 0), ANGLES),
    "atan": (lambda x: direction(x, 1), [between(-4, 4), signed(-70, 70)]),
    "asin": (lambda x: direction(x, (1 - x * x).sqrt()), SINES),
    "acos": (lambda x: direction((1 - x * x).sqrt(), x), SINES),
    "atan2": (direction, POINTS),
    "hypot": (lambda x, y: (x * x + y * y).sqrt(), POINTS),
}


@pytest.mark.parametrize("name", TRUTHS)
def test_a_result_is_nearly_the_nearest_float(name):
    (truth, draws), chance = TRUTHS[name], random.Random(name)
    drawn = [draw(chance) for draw in draws for _ in range(fuzz_examples(100))]
    cases = [each if isinstance(each, tuple) else (each,) for each in drawn]
    with decimal.localcontext(prec=60):
        for case, result in zip(cases, results(name, cases), strict=True):
            error = abs(Decimal(result) - truth(*map(Decimal, case)))
            assert error / Decimal(math.ulp(result)) < MOST_ULPS, case


@pytest.mark.parametrize("name", TRUTHS)
def test_the_edges_are_those_of_the_c_library(name):
    cases = list(itertools.product(EDGES, repeat=2 if name in ("pow", "atan2", "hypot") else 1))
    for case, result in zip(cases, results(name, cases), strict=True):
        try:
            expected = getattr(math, name)(*case)
        except (ValueError, OverflowError):
            assert not math.isfinite(result), case
            continue
        if expected and math.isfinite(expected):
            assert abs(result - expected) <= math.ulp(expected), case
        else:
            assert repr(result) == repr(expected), case


def test_the_float_nearest_to_a_right_angle_keeps_its_cosine():
    x = math.ldexp(6381956970095103, 797)
    with decimal.localcontext(prec=60):
        assert results("cos", [(x,)]) == [float(circular(Decimal(x), 0))]


def test_a_result_that_a_float_can_hold_is_exact():
    twos, tens = range(-1074, 1024), range(-307, 309)
    assert results("log2", [(2.0**n,) for n in twos]) == list(twos)
    assert results("log10", [(float(f"1e{n}"),) for n in tens]) == list(tens)
    assert results("pow", [(2, n) for n in twos]) == [math.ldexp(1, n) for n in twos]
    small = [(x, n) for x in range(-99, 100) for n in range(54) if abs(x**n) < 2**53]
    assert results("pow", small) == [x**n for x, n in small]
    assert results("pow", [(n * n, 0.5) for n in range(999)]) == list(range(999))
    assert results("hypot", [(3 * n, 4 * n) for n in range(99)]) == list(range(0, 495, 5))
    assert results("exp", [(0,)]) == results("cos", [(0,)]) == [1]
