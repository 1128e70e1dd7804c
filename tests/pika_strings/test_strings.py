"""The string functions, called from Python."""

import inspect
import subprocess
import sys
from itertools import takewhile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scriptlangs import ScriptError
from scriptlangs import pika_strings as pika

TEXTS = st.text("ab]^-\\\nå", max_size=90)
SETS = st.text("ab]^-\\\nå", max_size=12)


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("char", [0x1F40D], "🐍"),
        ("ordinal", ["🐍"], 0x1F40D),
        ("length", ["å🐍"], 2),
        ("upper", ["straße é"], "STRAßE é"),
        ("lower", ["ÅSA"], "Åsa"),
        ("span", ["ab" * 50 + "!a", "ab" * 50], 100),
        ("rspan", ["a!" + "ab" * 50, "ab" * 50], 1),
        ("trim", ["ab" * 50 + "!a!b", "ab" * 50, "b"], "!a!"),
        ("trim", ["ab" * 50, "ab" * 50, "ab"], ""),
        ("replace", ["tide", "i", "!", None, None, lambda old, new: old + new], "ti!de"),
        ("chop", ["tide", 0], "tide"),
        ("chop", ["tide", -1], "tide"),
        ("chop", ["tide", 9], ""),
        ("right", ["tide", 0], ""),
        ("right", ["tide", 9], "tide"),
        ("repeat", ["ab", -1], ""),
        ("reverse", ["aå🐍"], "🐍åa"),
        ("trim", ["\x0c a \r\n"], "\x0c a"),
        ("trim", [" a ", ""], " a"),
        ("trim", ["<<a>>", "<", ">"], "a"),
        ("escape", ['a"\\'], "'a\"\\'"),
        ("escape", ["é€🐍\a"], r'"\xe9\u20ac\U0001f40d\a"'),
        ("unescape", [r'"\65\x4g\u20AC1"'], "A\x04g€1"),
        ("precision", [2 / 3, 3], "0.667"),
        ("precision", [1 / 3, 99], "0.33333333333333"),
        ("precision", [99.5, 2], "100"),
        ("precision", [float("-inf"), 2], "-infinity"),
        ("radix", [0, 2, 0], ""),
        ("radix", [-1, 16], "f" * 16),
        ("replace", ["a-b_c", "-_", " ", pika.find, 1], "a b c"),
        ("replace", ["a-b_c", "abc", "", pika.span, 1], "abc"),
        ("replace", ["a%20b", "%", "", pika.search, 3, lambda old, _: old[::-1]], "a02%b"),
        ("replace", ["aXbX", "x", "-", lambda rest, what: rest.lower().find(what)], "a-b-"),
    ],
)
def test_results(name, arguments, expected):
    assert getattr(pika, name)(*arguments) == expected


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("char", [-1], "Illegal character code: -1"),
        ("char", [0x110000], "Illegal character code: 1114112"),
        ("char", [65.5], "Illegal character code: 65.5"),
        ("ordinal", ["ab"], "Value is not single character: 'ab'"),
        ("radix", [1, 17], "Radix out of range: 17"),
        ("radix", [1, 2, 33], "Minimum length out of range: 33"),
        ("radix", [1.5, 2], "Invalid integer: '1.5'"),
        ("replace", ["a", "", "b"], "Invalid drop count argument for replace()"),
        ("unescape", ["plain"], "Invalid string literal"),
        ("unescape", ["'a''"], "Unterminated string"),
        ("unescape", ['"a\\'], "Unterminated string"),
        ("unescape", [r'"\q"'], "Invalid escape character"),
        ("unescape", [r'"\U00110000"'], "Invalid escape character"),
        ("unescape", ["'a' # print(1)"], "Syntax error"),
    ],
)
def test_errors(name, arguments, message):
    with pytest.raises(ScriptError) as caught:
        getattr(pika, name)(*arguments)
    assert caught.value.message == message


@given(st.text(st.characters(exclude_categories=())))
def test_escape_and_unescape_round_trip(text):
    escaped = pika.escape(text)
    assert escaped.isascii() and escaped.isprintable()
    assert pika.unescape(escaped) == pika.evaluate(escaped) == text


@given(TEXTS, SETS)
def test_character_searches_match_their_definitions(text, chars):
    inside = [offset for offset, each in enumerate(text) if each in chars]
    outside = [offset for offset, each in enumerate(text) if each not in chars]
    assert pika.find(text, chars) == min(inside, default=len(text))
    assert pika.rfind(text, chars) == max(inside, default=-1)
    assert pika.span(text, chars) == min(outside, default=len(text))
    assert pika.rspan(text, chars) == max(outside, default=-1)


@given(st.text("ab", max_size=40), st.text("ab", max_size=12))
def test_substring_searches_match_their_definitions(text, part):
    places = [offset for offset in range(len(text) + 1) if text.startswith(part, offset)]
    assert pika.search(text, part) == min(places, default=len(text))
    assert pika.rsearch(text, part) == max(places, default=-len(part))
    pairs = zip(text, part, strict=False)
    assert pika.mismatch(text, part) == len(list(takewhile(lambda two: two[0] == two[1], pairs)))


@given(TEXTS, SETS, st.sampled_from([pika.search, pika.find, pika.span]), st.integers(1, 3))
def test_replace_is_the_same_through_a_callback(text, what, finder, count):
    slow = pika.replace(text, what, "\\1", lambda rest, sought: finder(rest, sought), count)
    assert pika.replace(text, what, "\\1", finder, count) == slow


@pytest.mark.parametrize(
    ("arguments", "tokens"),
    [(["a\n\nb\n"], ["a", "", "b"]), ([""], []), (["a,b;", ";,"], ["a", "b"]), (["a", ""], ["a"])],
)
def test_tokenize(arguments, tokens):
    seen = []
    pika.tokenize(arguments[0], seen.append, *arguments[1:])
    assert seen == tokens


def test_ten_megabytes():
    size = 10_000_000
    text = "a" * size
    assert pika.span(text, text) == pika.mismatch(text, text + "b") == size
    assert pika.rsearch(text, "a" * 5000 + "b" + "a" * 5000) == -10_001
    assert pika.rfind(text, "bcdefghijklm") == -1
    assert pika.replace(text + "b", "a", "", pika.span, 1) == text
    assert pika.unescape(pika.escape(text + "\n")) == text + "\n"


def test_everything_public_is_documented():
    assert [name for name in pika.__all__ if not inspect.getdoc(getattr(pika, name))] == []


def test_the_string_functions_do_not_load_the_parser():
    code = """
import sys
from scriptlangs.pika_strings import *
unescape(escape(precision(1.5, 2))), wildmatch("a", "*")
print([name for name in sys.modules if name.startswith("ply") or name.endswith(".parser")])
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
