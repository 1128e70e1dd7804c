"""What the Python functions make of whole floats, and of arguments that do not fit."""

import inspect
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest

from scriptlangs import ScriptError
from scriptlangs import pika_strings as pika

CALLS = {
    **dict.fromkeys(("find", "rfind", "span", "rspan", "search", "rsearch"), ("abc", "b")),
    **dict.fromkeys(("length", "lower", "upper", "reverse", "escape", "ordinal"), ("a",)),
    **dict.fromkeys(("chop", "right", "repeat"), ("abc", 2)),
    "mismatch": ("abc", "abd"),
    "char": (65,),
    "precision": (3.14159, 2),
    "radix": (255, 16, 4),
    "unescape": ("'a'",),
    "trim": (" a ", " ", " "),
    "tokenize": ("a,b", len, ","),
    "replace": ("a-b", "-", "+", pika.find, 1, lambda dropped, with_: with_),
    "wildmatch": ("ab", "{a}*"),
    "wildfind": ("ab", "{b}", 0, 2, []),
    "bake": ("{1}", "{", "}"),
    "evaluate": ("1",),
}
STRANGERS = [None, b"a", [1], {"a": 1}, object(), 1j, float.hex, "x", "", True]
STRANGERS += [-1, 2.5, math.nan, math.inf, -math.inf, 1e300, 10**5000, Decimal("NaN")]


def test_every_function_is_listed():
    assert CALLS.keys() == {*pika.__all__} - {"Match", "Program", "compile", "run"}


@pytest.mark.parametrize("kind", [float, Decimal, Fraction])
@pytest.mark.parametrize("name", [it for it in CALLS if int in map(type, CALLS[it])])
def test_any_whole_number_is_a_count(name, kind):
    function, arguments = getattr(pika, name), CALLS[name]
    others = [kind(each) if type(each) is int else each for each in arguments]
    assert function(*others) == function(*arguments)
    named = dict(zip(inspect.signature(function).parameters, others, strict=False))
    assert function(**named) == function(*arguments)


@pytest.mark.parametrize("name", CALLS)
def test_nothing_but_a_script_error_comes_of_a_wrong_argument(name):
    for position in range(len(CALLS[name])):
        refused = 0
        for stranger in STRANGERS:
            arguments = list(CALLS[name])
            arguments[position] = stranger
            try:
                getattr(pika, name)(*arguments)
            except ScriptError:
                refused += 1
        assert refused >= 5


@pytest.mark.parametrize("keyword", ["variables", "timeout", "max_memory"])
@pytest.mark.parametrize("stranger", [[1], "x", object(), -1, math.nan, dict])
def test_the_keywords_of_a_template_are_checked(keyword, stranger):
    with pytest.raises(ScriptError):
        pika.bake("{1}", **{keyword: stranger})


def test_a_variable_that_holds_itself():
    loop = []
    loop.append(loop)
    with pytest.raises(ScriptError, match="'x' holds itself"):
        pika.evaluate("1", variables={"x": loop})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pika.right("abc", 1.5), "Invalid integer: '1.5'"),
        (lambda: pika.length(12), "'string' of length() must be a string, not int"),
        (lambda: pika.precision("x", 2), "Invalid number: 'x'"),
        (lambda: pika.repeat("ab", 1e30), "Out of memory in repeat()"),
        (
            lambda: pika.replace("ab", "a", "", replace_function=lambda *_: 1),
            "the result of 'replace_function' of replace() must be a string, not int",
        ),
    ],
)
def test_messages(call, message):
    with pytest.raises(ScriptError) as caught:
        call()
    assert caught.value.message == message


def test_a_finder_may_give_a_whole_float():
    assert pika.replace("a-b", "-", "+", lambda rest, what: float(rest.find(what))) == "a+b"


def test_a_callback_keeps_its_own_exceptions():
    with pytest.raises(TypeError):
        pika.tokenize("a", lambda token: token + 1)
    with pytest.raises(ScriptError, match="cannot be called so"):
        pika.tokenize("a", lambda: None)


def test_the_functions_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(pika.chop)) is pika.chop
