"""Any text and any input give a result or a ScriptError."""

import re
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from scriptlangs import ScriptError, pascal
from scriptlangs.pascal.model import builtins
from scriptlangs.pascal.syntax.lexer import IRIE_WORDS, STANDARD_WORDS
from tests.support import ROOT, cli, fuzz_examples

TOKEN = re.compile(r"\w+|'[^'\n]*'|:=|\.\.|[<>]=|<>|\S")
SYMBOLS = [*"+-*/=<>()[].,:;^@{}'\"#$%", ":=", "..", "(*", "*)", "{$R-}", "{$I-}"]
WORDS = [*STANDARD_WORDS, *IRIE_WORDS, *SYMBOLS, "x", "0", "1", "maxint", "1.5", "'a'", "''"]
SCRIPTS = [
    TOKEN.findall(re.sub(r"\{.*?\}|//[^\n]*", "", path.read_text("utf-8"), flags=re.DOTALL))
    for path in sorted((ROOT / "corpora/pascal").rglob("*.pas"))
    if "deep" not in path.name
]

DECLARATIONS = """label 1;
type e = (e1, e2); link = ^node; chars = packed array[1..2] of char;
  node = record n: integer; next: link; case t: e of e1: (c: char); e2: (a: array[e] of real) end;
  union = record case boolean of true: (p: link; s: string[3]); false: (w: word; z: set of e) end;
var i: integer; y: byte; w: word; x: real; h: single; b: boolean; c: char; k: e; s: string[9];
  cs: cstring[4]; fs: chars; z: set of 0..9; p: link; r: node; u: union; a: array[1..3] of integer;
  m: array[0..1] of node; l: list of node; f: text; g: file of node; bin: binary; d: dir;
  at: address; db: connection; rs: recordset; o: object; pc: ^chars;
function fn(v: integer; var t: integer): integer; begin t := v; if v > 0 then fn := v end;
function made: node; begin made := r end;
procedure far(var t: char); begin t := 'x'; goto 1 end;
"""
VARIABLES = [
    "i", "y", "w", "x", "h", "b", "c", "k", "s", "cs", "fs", "z", "p", "r", "u", "a", "m", "l",
    "f", "g", "bin", "d", "at", "db", "rs", "o", "pc", "input", "output", "errors", "exitcode",
    "a[i]", "s[i]", "cs[y]", "fs[1]", "p^", "p^.next", "r.t", "r.c", "r.a[k]", "u.p", "u.s",
    "u.w", "u.z", "m[i]", "m[0].n", "l[1]", "l[i].c", "f^", "g^", "g^.n", "pc^", "pc^[2]",
    "u.s[1]",
]  # fmt: skip
VALUES = [
    "0", "1", "2", "-1", "255", "maxint", "maxword", "0.5", "1e308", "'a'", "'ab'", "''", "true",
    "nil", "null", "e2", "[]", "[1..i]", "[c]", "made", "made.n", "fn(i,i)", "fn(1,a[2])",
    "rs.('v')", "rs.eof", "o.x", "integer",
]  # fmt: skip
FUNCTIONS, PROCEDURES = (
    sorted({s.name for b in builtins.SYMBOLS.values() if isinstance(b, builtins.Builtin)
            for s in b.signatures if bool(s.result) == is_function} - {"sleep", "delay"})
    for is_function in (True, False)
)  # fmt: skip
OPERATORS = [
    "+", "-", "*", "/", "div", "mod", "and", "or", "xor", "shl", "shr", "=", "<>", "<", ">=",
    "in",
]  # fmt: skip


def calls(names, arguments):
    return st.builds(
        lambda name, given: (
            name.replace("connection", "db").replace("recordset", "rs")
            + (f"({', '.join(given)})" if given else "")
        ),
        st.sampled_from(names),
        st.lists(arguments, max_size=4),
    )


variables = st.sampled_from(VARIABLES)
expressions = st.recursive(
    variables | st.sampled_from(VALUES),
    lambda below: (
        st.builds("({} {} {})".format, below, st.sampled_from(OPERATORS), below)
        | st.builds("{} {}".format, st.sampled_from(["-", "not"]), below)
        | calls(FUNCTIONS, below)
    ),
    max_leaves=3,
)
statements = st.one_of(
    st.builds("{} := {}".format, variables, expressions),
    calls([*PROCEDURES, "far"], expressions),
    st.builds("write({}:{})".format, expressions, expressions),
    st.builds("for {} := {} to {} do y := y".format, variables, expressions, expressions),
    st.builds("case {} of 1: ; else end".format, expressions),
    st.builds("with {} do n := {}".format, variables, expressions),
)
PREPARATION = (
    "new(p); new(l); insert(r, l); new(db); new(rs); rewrite(f); rewrite(g); i := 1; s := 'abc';"
)


def attempt(source, input=b"", **options):
    with suppress(ScriptError):
        assert 0 <= pascal.run(source, input, sandbox=True, timeout=0.2, **options).exit_code < 256


@settings(max_examples=fuzz_examples(150))
@given(
    st.binary(max_size=60) | st.lists(st.sampled_from(WORDS), max_size=25).map(" ".join),
    st.booleans(),
)
def test_any_text(source, iso):
    attempt(source, iso=iso)


@settings(max_examples=fuzz_examples(400))
@given(st.randoms(use_true_random=False), st.binary(max_size=20), st.booleans(), st.booleans())
def test_damaged_programs(random, input, iso, checks):
    tokens = list(random.choice(SCRIPTS))
    for _ in range(random.randint(1, 2)):
        index = random.randrange(len(tokens))
        alike = [each for each in tokens if each[0].isalpha() == tokens[index][0].isalpha()]
        tokens[index] = random.choice(random.choice([alike, alike, WORDS, [""]])) or " "
    attempt(" ".join(tokens), input, iso=iso, checks=checks)


@settings(max_examples=fuzz_examples(400))
@given(statements, st.binary(max_size=20), st.booleans())
def test_any_statement(statement, input, checks):
    attempt(f"{DECLARATIONS} begin {PREPARATION} {statement}; 1: end.", input, checks=checks)


@settings(max_examples=fuzz_examples(25))
@given(st.lists(statements | expressions | st.sampled_from(WORDS), max_size=12))
def test_any_entries(entries):
    text = DECLARATIONS.replace("\n", " ") + "begin 1: end\n" + "\n".join(entries)
    outcome = cli("repl", "--lang", "pascal", "--sandbox", "--timeout", "3", input=text)
    assert "Traceback" not in outcome.stderr
