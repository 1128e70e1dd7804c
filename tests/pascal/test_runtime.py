"""Run-time errors, and arithmetic against a model."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scriptlangs import RunError, pascal
from scriptlangs.core.integers import divide, wrap32
from tests.pascal.helpers import output, run_error
from tests.support import fuzz_examples

SMALL = "var a: array[0..2] of byte;"
POINTER = "var p, q: ^integer;"
TAGGED = (
    "type r = record case t: boolean of true: (n: integer); false: (c: char) end; var v: r; p: ^r;"
)
UNTAGGED = "var v: record case boolean of true: (n: integer); false: (c: char) end;"
ARRAYS = "var a: array[1..4] of char; z: packed array[1..3] of char; i: integer;"


@pytest.mark.parametrize(
    ("statements", "declarations", "message"),
    [
        ("i := 0; a[i] := 1", "var a: array[1..3] of byte;", "the index 0 is outside 1..3"),
        ("i := -1; j := a[i]", "var a: array[0..3] of byte;", "the index -1 is outside 0..3"),
        ("for i := 1 to 4 do a[i] := 1", "var a: array[1..3] of byte;", "the index 4"),
        ("i := 9; p(i)", "type d = 1..3; procedure p(n: d); begin end;", "9 is outside 1..3"),
        ("i := 9; a := [1, i]", "var a: set of 1..3;", "the set member 9 is outside 1..3"),
        ("i := 4; for n := 1 to i do", "var n: 1..3;", "the last value 4 is outside 1..3"),
        ("n := 255; inc(n)", "var n: byte;", "256 is outside 0..255"),
        ("i := -1; w := i", "", "-1 is outside 0..4294967295"),
        ("i := 256; c := chr(i)", "", "no character has the code 256"),
        ("b := true; b := succ(b)", "", "true has no successor"),
        ("i := -2; i := 1 mod i", "", "must be positive, not -2"),
        ("i := 0; i := 1 mod i", "", "division by zero"),
        ("x := 0; x := 1 / x", "", "division by zero"),
        ("i := -1; i := 1 shl i", "", "cannot shift by -1"),
        ("x := sqrt(-4)", "", "not -4"),
        ("x := ln(0)", "", "positive"),
        ("x := exp(1000)", "", "exp(1000) is too large"),
        ("x := sqr(1e200)", "", "too large"),
        ("i := round(1e16)", "", "beyond maxint"),
        ("n := 1e300", "var n: single;", "too large for a single"),
        ("q := p", POINTER, "'p' is undefined"),
        ("new(p); dispose(p); dispose(p)", POINTER, "'p' is undefined"),
        ("new(p); q := p; dispose(p); dispose(q)", POINTER, "has been disposed"),
        ("p := nil; dispose(p)", POINTER, "'p' is nil"),
        ("new(p)", "type a = array[integer] of char; var p: ^a;", "too large"),
        ("insert(1, l)", "var l: list of byte;", "'l' is undefined"),
        ("new(l); i := l[1]", "var l: list of byte;", "outside the list, whose length is 0"),
        ("new(l); insert(1, l, 2)", "var l: list of byte;", "position 2 of a list of 0"),
        ("s := 'ab'; c := s[3]", "", "outside the string, whose length is 2"),
        ("s := 'ab'; s[0] := 'x'", "", "the index 0"),
        ("s := copy('ab', 0)", "", "positions start at 1"),
        ("v.t := false; i := v.n", TAGGED, "not active: 't' is false"),
        ("i := 0; write(1:i)", "", "at least 1, not 0"),
        ("write(1:maxint)", "", "above the limit"),
        ("i := maxint; b := [1..i] = []", "", "at most 1,048,576 members"),
        ("write(f, 1)", "", "the file is undefined"),
        ("rewrite(f); read(f, c)", "", "open for writing"),
        ("rewrite(f); reset(f); write(f, 1)", "", "open for reading"),
        ("rewrite(f); put(f)", "", "needs a value"),
        ("rewrite(g); reset(g); c := g^", "var g: file of char;", "'g^' is undefined"),
        ("rewrite(f); write(f, '2147483648'); reset(f); read(f, i)", "", "2147483648 is outside"),
        ("rewrite(f); write(f, 'abc'); reset(f); read(f, u)", "var u: string[2];", "does not fit"),
        ("fill(n, 0); m := n; a[m] := 1", "var n, m: 1..3; a: array[1..3] of byte;", "index 0"),
        ("i := g(1)", "function g(n: byte): byte; begin g := g + n end;", "'g' is undefined"),
        ("if (i >= 0) and (i < 3) then begin i := 7; a[i] := 1 end", SMALL, "the index 7"),
        ("if (i >= 0) and (i < 3) then begin if not b then dec(i); a[i] := 1 end", SMALL, "-1"),
        ("if (i >= 0) and (i < 3) then repeat a[i] := 1; dec(i) until b", SMALL, "the index -1"),
        ("if (i >= 0) and (i < 3) then while a[i] = 0 do dec(i)", SMALL, "the index -1"),
        ("if i = 0 then begin 1: a[i] := 1; dec(i); goto 1 end", SMALL + "label 1;", "index -1"),
        ("if i = 0 then begin p; a[i] := 1 end", SMALL + "procedure p; begin dec(i) end;", "-1"),
        ("i := -1; if (i >= 0) or (i < 3) then a[i] := 1", SMALL, "the index -1"),
        ("i := 3; if (i < 0) or (i > 3) then else a[i] := 1", SMALL, "the index 3"),
        ("assert(1 > 2)", "", "assertion failed"),
        ("p", "procedure p; begin p end;", "nested too deeply"),
    ],
)
def test_an_error_in_irie(statements, declarations, message):
    assert message in run_error(statements, declarations).message


@pytest.mark.parametrize(
    ("statements", "declarations", "message"),
    [
        ("j := i", "", "'i' is undefined"),
        ("for i := 1 to 2 do; j := i", "", "'i' is undefined"),
        ("z[1] := 'a'; write(z)", ARRAYS, "character 2 of 'z' is undefined"),
        ("i := -maxint; i := i - 1", "", "overflow"),
        ("i := 65536; i := i * i div 65536", "", "overflow"),
        ("x := 1e300; x := x * x", "", "real overflow"),
        ("pack(a, 1, z)", ARRAYS, "undefined"),
        ("i := 3; z := 'abc'; unpack(z, a, i)", ARRAYS, "the index 5 is outside 1..4"),
        ("v.n := 1", TAGGED, "'t' is undefined"),
        ("v.t := true; v.n := 1; v.t := false; v.t := true; write(v.n)", TAGGED, "undefined"),
        ("v.n := 1; write(v.c)", UNTAGGED, "not active"),
        ("new(p, true); p^.t := false", TAGGED, "'new' made this variable for another"),
        ("new(p, true); v := p^", TAGGED, "field by field"),
        ("new(p, true); dispose(p)", TAGGED, "same variants"),
        ("new(p); with p^ do dispose(p)", TAGGED, "while a reference"),
        (
            "v.t := true; s(v.n)",
            TAGGED + "procedure s(var n: integer); begin v.t := false end;",
            "while a reference",
        ),
        (
            "rewrite(f); s(f^)",
            "var f: text; procedure s(var c: char); begin writeln(f) end;",
            "while a reference",
        ),
        ("b := eoln", "", "eoln is undefined"),
        ("rewrite(f); write(f, '1.e'); reset(f); read(f, x)", "", "expected a number"),
    ],
)
def test_an_error_in_the_standard(statements, declarations, message):
    assert message in run_error(statements, declarations, iso=True).message


def test_a_function_reads_its_result_so_far():
    declarations = "function g(n: byte): byte; begin g := n; if g > 1 then g := g * g(1) + 1 end;"
    assert output("write(g(5):1)", declarations) == "6"


def test_a_goto_lets_go_of_references():
    declarations = "label 1, 2;" + TAGGED + "procedure s(var t: r); begin goto 1 end;"
    statements = "new(p); s(p^); 1: with p^ do goto 2; 2: dispose(p); writeln('ok')"
    assert output(statements, declarations, iso=True) == "ok\n"


def test_an_error_has_its_line_and_call_stack():
    source = (
        "program p;\nfunction f(n: integer): integer;\nbegin\n"
        "if n = 0 then f := 1 div n\nelse f := f(n - 1) end;\nbegin write('a', f(3)) end."
    )
    with pytest.raises(RunError) as caught:
        pascal.run(source)
    error = caught.value
    stack = [(name, position.line, repeats) for name, position, repeats in error.stack]
    assert stack == [("f", 4, 1), ("f", 5, 3), ("the main program", 6, 1)]
    assert error.result.stdout == "a"


def test_without_checks_a_bad_index_is_still_a_clean_error():
    error = run_error("i := 9; a[i] := 1", "var a: array[1..3] of byte;", checks=False)
    assert "out of range" in error.message


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("w := 0; w := w - 1; write(w:1)", "4294967295"),
        ("w := 5; i := -7; write(w + i:1, w > i)", "-2    true"),
        ("w := 1; write(not w:1, w shl 31:11)", "4294967294 2147483648"),
        ("i := -1; i := i and $FFFF0000; write(i:1)", "-65536"),
        ("i := -8; write(i shr 1:1, i shl 40:2)", "-4 0"),
        ("for w := 4294967294 to maxword do write(hex(w):9)", " FFFFFFFE FFFFFFFF"),
        ("for b := false to true do write(b, ord(b):2)", "   false 0    true 1"),
        ("write(i, x, ord(c), b, s)", "       0 0.00E+00       0   false"),
        ("i := 3; write('ab':i, 'c':i, 7:i, true:i, 0.5:i:i, '%d')", " ab  c  7tru0.500%d"),
        ("write(9.9999999:9, 2.5e-5:8, 1e308 * 10:4)", " 1.00E+01 2.5E-05 Inf"),
    ],
)
def test_a_result(statements, expected):
    assert output(statements) == expected


_OPERATIONS = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "div": divide,
    "mod": lambda a, b: a % max(b, 0),
    "and": lambda a, b: a & b,
    "or": lambda a, b: a | b,
    "xor": lambda a, b: a ^ b,
}
_VALUES = {"i": 2**31 - 1, "j": -(2**31), "k": -46341, "n": 200, "h": -3, "7": 7, "65536": 65536}


def evaluate(tree):
    if isinstance(tree, str):
        return tree, _VALUES[tree]
    (left, a), symbol, (right, b) = evaluate(tree[0]), tree[1], evaluate(tree[2])
    try:
        value = None if None in (a, b) else wrap32(_OPERATIONS[symbol](a, b))
    except ZeroDivisionError:
        value = None
    return f"({left} {symbol} {right})", value


@settings(max_examples=fuzz_examples(200))
@given(
    st.recursive(
        st.sampled_from(list(_VALUES)),
        lambda below: st.tuples(below, st.sampled_from(list(_OPERATIONS)), below),
        max_leaves=8,
    )
)
def test_leaving_out_checks_never_changes_a_result(tree):
    text, value = evaluate(tree)
    statements = f"i := maxint; j := -i - 1; k := -46341; n := 200; h := -3; write({text}:1)"
    declarations = "var n: byte; h: -5..5;"
    if value is None:
        assert run_error(statements, declarations).line == 2
    else:
        assert output(statements, declarations) == str(value)
