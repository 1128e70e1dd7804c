"""Each program has one fault, which must give exactly one error."""

import pytest

from scriptlangs import pascal
from tests.pascal.helpers import compile_errors, program

PROCEDURE = "procedure p(a: integer; var v: integer); begin end;"
TAGGED = "var r: record case tag: boolean of true: (n: integer); false: () end; q: ^integer;"

IRIE = [
    ("i := 'a'", "", "must be integer, not char"),
    ("i := x", "", "must be integer, not real"),
    ("c := s", "", "must be char, not string"),
    ("a := 'ab'", "var a: packed array[1..3] of char;", "not a string of 2 characters"),
    ("f := f", "", "cannot be copied"),
    ("maxint := 1", "", "is a constant"),
    ("i := integer", "", "is a type"),
    ("i := i[1]", "", "only an array, string or list"),
    ("i := i.size", "", "only a record has fields"),
    ("i := i^", "", "only a pointer or a file"),
    ("r.m := 1", TAGGED, "no field 'm'"),
    ("b := q < q", TAGGED, "'<' cannot take"),
    ("b := r = r", TAGGED, "'=' cannot take"),
    ("b := [1] < [2]", "", "'<' cannot take"),
    ("b := c in [1]", "", "'in' cannot take"),
    ("b := 1 in [1, 'a']", "", "must be integer, as the first is"),
    ("i := x div 2", "", "'div' cannot take"),
    ("b := not x", "", "'not' takes a boolean"),
    ("b := 1 and_then 2", "", "'and_then' cannot take"),
    ("p(1)", PROCEDURE, "takes 2 arguments, not 1"),
    ("p(1, (i))", PROCEDURE, "must be a variable"),
    ("p(1:2, i)", PROCEDURE, "only write, writeln and str"),
    ("i := p(1, i)", PROCEDURE, "has no value"),
    ("p := 1", PROCEDURE, "has no result"),
    ("g", "function g: integer; begin g := 1 end;", "cannot be a statement"),
    ("g := 1", "function g: integer; begin g := 1 end;", "only be set inside"),
    ("i", "", "not a procedure"),
    ("u(sin)", "procedure u(function g(y: real): real); begin end;", "cannot be passed"),
    ("u(p)", PROCEDURE + "procedure u(procedure q(a, v: integer)); begin end;", "does not match"),
    ("u(r.tag)", TAGGED + "procedure u(var v: boolean); begin end;", "tag field"),
    ("writeln(q)", TAGGED, "cannot be written"),
    ("writeln(i:1:2)", "", "only a real has digits"),
    ("read(b)", "", "cannot be read"),
    ("read(1)", "", "must be a variable"),
    ("writeln(g)", "var g: file of char;", "needs a text file"),
    ("write(g, 'a':2)", "var g: file of char;", "can have a width"),
    ("new(i)", "", "needs a pointer"),
    ("new(q, true)", TAGGED, "no variant part"),
    ("s := copy(s)", "", "takes 2 or 3 arguments, not 1"),
    ("i := length(5)", "", "must be a string or a list, not integer"),
    ("val(s, c, i)", "", "argument 2 of 'val'"),
    ("inc(1)", "", "must be a variable"),
    ("i := sizeof(1)", "", "a variable or the name of a type"),
    ("fill(f, 0)", "", "holds no file"),
    ("", "procedure u; begin exit(1) end;", "takes no value"),
    ("case x of 1: end", "", "ordinal type"),
    ("case i of j: end", "", "a constant"),
    ("case i of 5..1: end", "", "is empty"),
    ("with i do anything := 1", "", "needs a record variable"),
    ("for x := 1 to 2 do", "", "ordinal type"),
    ("1: ; 1:", "label 1;", "already marks"),
    ("", "type e = 5..1;", "is empty"),
    ("", "type e = 1..'a';", "one ordinal type"),
    ("", "type e = set of real;", "ordinal type"),
    ("", "type e = ^absent;", "not declared"),
    ("", "type e = file of text;", "cannot hold files"),
    ("", "type e = string[0];", "1..1048576"),
    ("", "type e = record a, a: char end;", "already has a field"),
    ("", "var a: array[integer] of char;", "too large"),
    ("", "procedure u(a: array[1..2] of char); begin end;", "only the name of a type"),
    ("", "procedure u(g: text); begin end;", "var parameter"),
    ("", "procedure u; forward;", "never follows"),
    ("", "procedure u(a: char); forward; procedure u(a: char); begin end;", "not repeated"),
    ("", "function g; begin end;", "needs a result type"),
    ("", "procedure u(e: error); external dll='libc.so.6';", "only with 'var'"),
    ("d.opne('')", "var d: connection;", "no method or property"),
    ("d.dbmsname := ''", "var d: connection;", "must be a variable"),
    ("i := 4294967296", "", "too large"),
    ("c := #256", "", "end at 255"),
    ("s := 'open;\n", "", "not closed"),
]

STANDARD = [
    ("i := $10", "", "hexadecimal"),
    ('c := "a"', "", "double quotes"),
    ("c := #65", "", "# characters"),
    ("// note\n", "", "// comments"),
    ("", "var a_b: char;", "underscores"),
    ("writeln('')", "", "empty string"),
    ("i := 1 + -1", "", "a sign cannot follow"),
    ("i := 1 and 2", "", "'and' cannot take"),
    ("i := 2147483648", "", "too large"),
    ("i := 1div 2", "", "cannot follow a number"),
    ("i := trunc(1)", "", "trunc of an integer"),
    ("i := 1 div 0", "", "division by zero"),
    ("b := 'ab' < 'abc'", "", "'<' cannot take"),
    ("case i of 1..2: end", "", "ranges"),
    ("case i of 1: ; else end", "", "'else' or 'otherwise'"),
    ("reset(f, 'ab')", "", "file name"),
    ("writeln(i:0)", "", "at least 1"),
    ("n := 4", "var n: 1..3;", "outside 1..3"),
    ("a[0] := 1", "var a: array[1..3] of integer;", "the index is 0"),
    ("s := [4]", "var s: set of 1..3;", "the member is 4"),
    ("s := t", "var s: set of char; t: packed set of char;", "not packed set"),
    ("", "label 1;", "marks no statement"),
    ("", "const n = 1 + 1;", "expressions as constants"),
    ("", "var a: char; const n = 1;", "cannot stand here"),
    ("", "const n = maxint; maxint = 1;", "outer meaning"),
    ("", "type r = record char: integer; c: char end;", "name of a field"),
    ("", "type r = record case boolean of true: () end;", "no variant for false"),
    ("", "function g: char; begin end;", "never sets its result"),
    ("", "type s = set of char; function g: s; begin g := [] end;", "functions that give"),
    ("", "procedure p(n: integer); begin for n := 1 to 2 do end;", "the parameter 'n'"),
    ("", "procedure p(char: char); begin end;", "outer meaning"),
    (
        "p(a[1])",
        "var a: packed array[1..2] of char; procedure p(var c: char); begin end;",
        "packed",
    ),
    (
        "q(p)",
        "procedure p(a: char; b: char); begin end; procedure q(procedure r(a, b: char));begin end;",
        "does not match",
    ),
]


@pytest.mark.parametrize(("statements", "declarations", "message"), IRIE)
def test_an_error(statements, declarations, message):
    (error,) = compile_errors(program(statements, declarations))
    assert message in error.message


@pytest.mark.parametrize(("statements", "declarations", "message"), STANDARD)
def test_an_error_only_in_the_standard(statements, declarations, message):
    source = program(statements, declarations, iso=True)
    (error,) = compile_errors(source, iso=True)
    assert message in error.message
    if "not packed" not in message:
        assert pascal.compile(source).filename == "<script>"


@pytest.mark.parametrize(
    "declarations",
    [
        "type t = char; procedure p(a: t); type t = integer; var n: t; begin n := 1 end;",
        "type t = char; procedure p; type q = ^t; t = real; var n: q; begin n^ := 0.5 end;",
        "var test, xor, string, forward: char;",
        "type integer = char; var write: integer; procedure p; begin write := 'a' end;",
    ],
)
def test_the_standard_allows(declarations):
    assert pascal.compile(program("", declarations, iso=True), iso=True).warnings == ()


@pytest.mark.parametrize(
    ("source", "lacks"),
    [
        ("unit shapes; interface implementation end.", "units"),
        ("program p; uses SysUtils; begin end.", "'uses'"),
        ("program p; begin try writeln except end end.", "exceptions"),
        ("program p; const n: integer = 1; begin end.", "typed constants"),
        ("program p; var n: integer = 1; begin end.", "initial values"),
        ("program p; var n: integer; begin n += 1 end.", "'+='"),
        ("program p; var n: array of char; begin end.", "dynamic arrays"),
        ("program p; procedure q(const n: char); begin end; begin end.", "const parameters"),
        ("program p; type t = procedure; begin end.", "procedural types"),
        ("program p; var a: address; begin a := @a end.", "@ operator"),
        ("program p; var c: char; begin for c in 'ab' do end.", "for ... in"),
        ("program p; begin writeln(integer('a')) end.", "type casts"),
        ("program p; begin while true do break end.", "'break' is Turbo"),
        ("program p; var n: longint; begin end.", "'longint' is Turbo"),
        ("program p; var s: string[3] = 'a'; begin end.", "initial values"),
        ("program p; var f: file; begin end.", "untyped files"),
        ("program p; procedure q(var x); begin end; begin end.", "untyped parameters"),
        ("program p; procedure q(out x: char); begin end; begin end.", "out parameters"),
        ("program p; procedure q(x: char = 'a'); begin end; begin end.", "default values"),
        ("program p; procedure q(); begin end; begin end.", "empty parameter lists"),
        ("program p; procedure q; inline; begin end; begin end.", "'inline' routines"),
        ("program p; procedure q; overload; begin end; begin end.", "'overload' routines"),
        ("program p; type t = (a = 1, b = 5); begin end.", "chosen values"),
        ("program p; resourcestring a = 'x'; begin end.", "resource strings"),
        ("program p; begin write('a'#13#10) end.", "without '+'"),
        ("program p; var s: set of char; begin include(s, 'a') end.", "'include' is Turbo"),
    ],
)
def test_a_turbo_construct_is_named(source, lacks):
    (error,) = compile_errors(source)
    said = f"{error.message} {error.hint}"
    assert lacks in said
    assert "Turbo Pascal or Delphi" in said
    assert "--dialect turbo" in said


def test_what_is_bound_to_fail_is_a_warning_in_irie():
    (warning,) = pascal.compile(program("if false then n := 4", "var n: 1..3;")).warnings
    assert (warning.line, warning.severity) == (2, "warning")


def test_a_variable_does_not_hide_a_built_in_type():
    assert pascal.compile(program("", "var filename: string; other: filename;")).warnings == ()


def test_text_after_the_end():
    source = "program p; begin end. {a note} more"
    assert "ignored" in pascal.compile(source).warnings[0].message
    assert "found 'more'" in compile_errors(source, iso=True)[0].message


@pytest.mark.parametrize(
    "statements",
    [
        "whlie b do begin i := 1; j := 2 end; k := 3",
        "if b begin i := 1; j := 2 end else k := 3; i := 4",
        "case i of 1: j := ; 2: j := 2; 3: j := 3 end; i := 4",
        "case i 1: j := 1; 2: j := 2 end; i := 4",
        "repeat i := 1; j := 2 untill b; i := 4",
        "begin i := 1; j := 2; k := 3",
        "for i = 1 to 3 do begin j := 1; k := 2 end; i := 4",
    ],
)
def test_a_syntax_error_does_not_cascade(statements):
    assert len(compile_errors(program(statements))) == 1
