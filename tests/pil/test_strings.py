from fnmatch import fnmatchcase

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scriptlangs import RunError, pil

texts = st.text("abé ", max_size=6)
positions = st.integers(-3, 8)


def output(script, *arguments):
    return pil.run(script, args=list(map(str, arguments))).stdout.removesuffix("\n")


@given(texts, positions, positions)
def test_strcopy_is_the_same_however_its_arguments_are_written(text, index, length):
    first = max(index, 1)
    wanted = "".join(c for n, c in enumerate(text, 1) if first <= n < first + length)
    calls = [
        f"writeln(strcopy({source}, {start}, {count}))"
        for source in ("$1", "$1 + ''")
        for start in (index, "i", "i + 0", f"{index} + 0")
        for count in (length, "n", "n + 0")
    ]
    script = f"i := $2; n := $3; {'; '.join(calls)}"
    assert output(script, text, index, length).split("\n") == [wanted] * len(calls)


@given(texts, positions)
def test_strcopy_of_the_rest(text, index):
    script = f"$s := $1; writeln(strcopy($s, {index}, strlen($s)))"
    assert output(script, text) == text[max(index - 1, 0) :]


@given(texts, positions, positions)
def test_strdel(text, index, length):
    kept = [c for n, c in enumerate(text, 1) if index < 1 or not index <= n < index + length]
    assert output(f"$s := $1; strdel($s, {index}, {length}); writeln($s)", text) == "".join(kept)


@given(texts, positions)
def test_strins(text, index):
    characters = list(text)
    characters.insert(max(index - 1, 0), "X")
    assert output(f"$s := $1; strins('X', $s, {index}); writeln($s)", text) == "".join(characters)


def test_a_var_argument_is_the_variable_and_not_its_earlier_value():
    assert output("$s := 'ab cdef'; strdel($s, 1, strlen(strtoken($s))); writeln($s)") == "ef"
    assert output("$s := 'ab cd'; strins('X', $s, strlen(strtoken($s))); writeln($s)") == "cXd"


@given(st.text("ab", max_size=2), texts)
def test_strpos_as_a_value_and_as_a_condition(wanted, text):
    found = [n + 1 for n in range(len(text)) if wanted and text.startswith(wanted, n)]
    position = min(found, default=0)
    for needle in ("$1", f"'{wanted}'", "$1 + ''"):
        for haystack in ("$2", "$2 + ''"):
            call = f"strpos({needle}, {haystack})"
            printed = output(f"writeln({call}, {call} > 0, {call} = 0)", wanted, text)
            assert printed == f"{position}{position > 0:d}{position == 0:d}"


MATCH = pil.compile("writeln(strmatch($1, $2))")


@given(st.text("aB.*?", max_size=6), st.text("Ab.\n", max_size=6))
def test_strmatch_agrees_with_fnmatch(pattern, text):
    wanted = fnmatchcase(text.lower(), pattern.lower())
    assert MATCH.run(args=[pattern, text]).stdout == f"{wanted:d}\n"


@pytest.mark.parametrize(
    ("pattern", "text", "matches"),
    [
        ("[ab]", "a", 0),
        ("[ab]*", "[AB]!x@y", 1),
        ("stra?e", "STRAßE", 1),
        ("ΟΔΟΣ*", "οδοσα", 1),
        pytest.param("*a" * 200 + "*b", "a" * 50_000, 0, id="no backtracking"),
    ],
)
def test_strmatch(pattern, text, matches):
    assert MATCH.run(args=[pattern, text], timeout=60).stdout == f"{matches}\n"


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("$s + '|' + strtoken($s) + '|' + $s", "one two|one|two"),
        ("strcopy($s, strlen(strtoken($s)), 1)", "e"),
        ("strcopy($s, 2, strlen(strtoken($s)))", "ne "),
        ("inttostr(strpos($s, strtoken($s) + ' two'))", "1"),
        ("inttostr(strpos(strtoken($s), $s) > 0)", "0"),
        ("strtoken($s) + strtoken($s) + strtoken($s) + '.'", "onetwo."),
    ],
)
def test_operands_are_evaluated_from_left_to_right(expression, value):
    assert output(f"$s := 'one two'; $s := {expression}; writeln($s)") == value


def test_char_is_windows_1252():
    table = output("for i := 0 to 255 do $s := $s + char(i); writeln($s)")
    assert list(table) == [bytes([n]).decode("cp1252", "ignore") or chr(n) for n in range(256)]


@pytest.mark.parametrize("text", ["", "-", " 1", "1 ", "1.0", "1_0", "--1", "٣", "²", "0x10"])
def test_strtoint_refuses(text):
    with pytest.raises(RunError, match="is not a number"):
        output("writeln(strtoint($1))", text)
