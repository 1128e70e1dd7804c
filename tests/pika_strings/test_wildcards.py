"""The wildcard matcher, with both of its engines, against a plain model."""

from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scriptlangs import ScriptError
from scriptlangs.pika_strings import wildfind, wildmatch
from scriptlangs.pika_strings.text import wildcards

ALPHABET = "abå\n"
MANY = 99
# Each piece of a pattern, the characters that it takes, and how few and how many. Those that
# start with a count have "[]" before it, or they would count a set in the piece before.
PIECES = [
    ("a", "a", 1, 1),
    ("å", "å", 1, 1),
    ("[]?", ALPHABET, 1, 1),
    ("[]~", ALPHABET, 0, 1),
    ("[]*", ALPHABET, 0, MANY),
    ("[a-b]", "ab", 1, 1),
    ("[^a]", "bå\n", 1, 1),
    ("[a]*", "a", 0, MANY),
    ("[^b]?*", "aå\n", 1, MANY),
    ("[bå]?~~", "bå", 1, 3),
    ("[ab]~", "ab", 0, 1),
]
PATTERNS = st.lists(st.tuples(st.sampled_from(PIECES), st.booleans()), max_size=5)
SOURCES = st.text(ALPHABET, max_size=7)


def model(source, pieces, start=0):
    """The (offset, length) of each capture, by trying the shortest choice first; or None."""
    if not pieces:
        return [] if start == len(source) else None
    ((_, characters, fewest, most), captured), *rest = pieces
    for length in range(fewest, min(most, len(source) - start) + 1):
        if set(source[start : start + length]) <= set(characters):
            later = model(source, rest, start + length)
            if later is not None:
                return [(start, length)] * captured + later
    return None


def spell(pieces):
    return "".join(f"{{{piece[0]}}}" if captured else piece[0] for piece, captured in pieces)


def use_engine(longest_for_backtracking):
    def compile_afresh(pattern, floating):
        compiled = wildcards._Pattern("{*}" * floating + pattern)
        compiled._longest_cheap = longest_for_backtracking
        return compiled

    return patch.object(wildcards, "_compile", compile_afresh)


each_engine = pytest.mark.parametrize("limit", [MANY, -1], ids=["backtracking", "linear"])


@each_engine
@settings(max_examples=500)
@given(SOURCES, PATTERNS)
def test_wildmatch_agrees_with_the_model(limit, source, pieces):
    with use_engine(limit):
        match = wildmatch(source, spell(pieces))
    spans = model(source, pieces)
    expected = None if spans is None else tuple(source[at : at + size] for at, size in spans)
    assert (match and match.captures) == expected


@each_engine
@settings(max_examples=300)
@given(SOURCES, PATTERNS, st.integers(0, 4), st.integers(0, 8))
def test_wildfind_agrees_with_the_model(limit, source, pieces, first, last):
    queue = []
    with use_engine(limit):
        offset = wildfind(source, spell(pieces), first, last, queue)
    tries = ((at, model(source, pieces, at)) for at in range(first, min(last, len(source)) + 1))
    assert (offset, queue) == next((each for each in tries if each[1] is not None), (None, []))


@pytest.mark.parametrize(
    ("pattern", "members"),
    [
        ("[]", "abc]^-*"),
        ("[^]", "^"),
        ("[]]", "]"),
        ("[^]]", "abc^-*"),
        ("[]^]", "]^"),
        ("[a]]", "a]"),
        ("[^a]^]", "bc-*"),
        ("[a-]", "a-"),
        ("[-a]", "a-"),
        ("[c-a]", "c"),
        ("[a-b-c]", "abc-"),
        ("[*]", "*"),
        ("[ab", "ab"),
    ],
)
def test_sets(pattern, members):
    assert "".join(each for each in "abc]^-*" if wildmatch(each, pattern)) == members


@pytest.mark.parametrize(
    ("source", "pattern", "captures"),
    [
        ("ab", "[ab]~[ab]~", ()),
        ("abc", "{a{b}}{c}", ("ab", "b", "c")),
        ("a.b.c", "{*}.{*}", ("a", "b.c")),
        ("ab", "[a]**", ()),
        ("ab", "[a]{?}", ("b",)),
        ("a", "a}", ()),
        ("\\.+", "\\.+", ()),
    ],
)
def test_captures(source, pattern, captures):
    assert wildmatch(source, pattern).captures == captures


def test_an_unclosed_capture_is_an_error():
    with pytest.raises(ScriptError, match="Queue underrun"):
        wildmatch("a", "{a")


@pytest.mark.parametrize(
    ("size", "pattern"),
    [
        (60, "~" * 50 + "a" * 50 + "b"),
        (60, "[a]*" * 50 + "b"),
        (5000, "*a" * 500 + "b"),
        (10_000_000, "*{[a]*}[a]?*b"),
    ],
    ids=["optionals", "sets", "stars", "ten megabytes"],
)
def test_patterns_that_would_backtrack_for_ever(size, pattern):
    assert wildmatch("a" * size, pattern) is None
    assert wildfind("a" * size, pattern, 0, size) is None


def test_a_long_text_with_undecoded_bytes():
    filler = "\udce5" * 5000
    assert wildmatch(f"{filler}12x", "*{[0-9]?*}[^0-9]*").captures == ("12",)
