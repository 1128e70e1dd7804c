"""Any text and any input give a result or a ScriptError."""

import re
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from scriptlangs import CompileError, ScriptError, pascal
from scriptlangs.pascal.model import builtins, turbo
from scriptlangs.pascal.syntax.lexer import IRIE_WORDS, STANDARD_WORDS
from tests.support import ROOT, cli, fuzz_examples

TOKEN = re.compile(r"\w+|'[^'\n]*'|:=|\.\.|[<>]=|<>|\S")
SYMBOLS = [*"+-*/=<>()[].,:;^@{}'\"#$%", ":=", "..", "(*", "*)", "{$R-}", "{$I-}"]
WORDS = [*STANDARD_WORDS, *IRIE_WORDS, *SYMBOLS, "x", "0", "1", "maxint", "1.5", "'a'", "''"]
SCRIPTS = [
    TOKEN.findall(re.sub(r"\{.*?\}|//[^\n]*", "", path.read_text("utf-8"), flags=re.DOTALL))
    for path in sorted((ROOT / "corpora/pascal").rglob("*.pas"))
    if "deep" not in path.name and "turbo" not in path.parts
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
    attempt(damaged(random, SCRIPTS, WORDS), input, iso=iso, checks=checks)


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


# The Turbo dialect.

TURBO_TOKEN = re.compile(rf"\{{\$.*?\}}|[-+*/]=|[#$&%]\w+|\d+\.\d+|{TOKEN.pattern}")
TURBO_SCRIPTS = [
    TURBO_TOKEN.findall(re.sub(r"\{[^$].*?\}|//[^\n]*", "", path.read_text(), flags=re.DOTALL))
    for path in sorted((ROOT / "corpora/pascal/turbo").rglob("*.pas"))
]
TURBO_WORDS = [
    *WORDS, "try", "except", "finally", "raise", "on", "uses", "unit", "interface", "is", "as",
    "implementation", "result", "break", "exit", "out", "+=", "**", "><", "^M", "string", "pointer",
    "{$R+}", "{$Q+}", "{$else}", "{$endif}", "{$pop}", "{$mode delphi}", "overload", "high(int64)",
]  # fmt: skip
TURBO_DECLARATIONS = """uses sysutils, math;
type e = (e1, e2 = 5); link = ^node; chars = array[0..3] of char; numbers = array of integer;
  node = record n: integer; next: link; l: ansistring; d: numbers end; halves = array[0..1] of word;
  union = record case t: boolean of true: (p: link; s: string[3]); false: (z: set of e) end;
  step = function(v: integer): integer; source = function: integer; mine = class(exception);
var i: integer; y: byte; q: qword; g: int64; n: longint; x: real; h: single; b: boolean; c: char;
  k: e; s: string[9]; l: ansistring; fs: chars; z: set of 0..9; p: link; r: node; u: union;
  a: array[1..3] of integer; d: numbers; m: array of array of node; v: pointer; pi: ^integer;
  f: text; tf: file of word; st: step; so: source; ex: exception;
function fn(v: integer): integer; begin fn := v end;
function made: numbers; begin made := [1, 2] end;
function both(const o: array of integer): integer; overload; begin both := length(o) end;
function both(s: string; x: real = 1): integer; overload; begin both := 0 end;
procedure change(var o: array of integer); begin o[0] := 1; fillchar(o[0], sizeof(o), 0) end;
procedure raw(var w); begin halves(w)[1] := 1; r := node(w) end;
procedure fetch(out o: ansistring); begin end;
procedure prepare; begin new(p); v := p; pi := @a[1]; i := 1; s := 'abc'; l := s; d := [1, 2];
  setlength(m, 2, 2); st := @fn; ex := mine.create('') end;
"""
TURBO_VARIABLES = [
    "i", "y", "q", "g", "n", "x", "h", "b", "c", "k", "s", "l", "fs", "z", "p", "r", "u", "a", "d",
    "m", "v", "pi", "f", "tf", "st", "so", "ex", "output", "a[i]", "s[i]", "l[y]", "d[i]", "m[0]",
    "m[0,i].d", "p^", "p^.l", "u.t", "u.s", "u.z", "u.p", "pi^", "pi[i]", "v^", "ex.message",
    "byte(c)", "char(s[1])", "halves(n)", "halves(n)[i]", "chars(h)", "link(v)", "link(v)^.n",
    "pointer(p)", "(p^).n", "(pi+1)^",
]  # fmt: skip
TURBO_TYPES = [
    "integer", "byte", "qword", "char", "boolean", "single", "double", "string", "pointer", "e",
    "link", "node", "union", "chars", "halves", "numbers", "step", "mine", "text",
]  # fmt: skip
TURBO_VALUES = [
    *TURBO_TYPES, "0", "1", "2", "-1", "300", "high(qword)", "low(int64)", "0.5", "1e308", "'a'",
    "'ab'", "''", "true", "nil", "e2", "e.e1", "[]", "[1..i]", "[c]", "[1,i]", "[r]", "['ab']",
    "(1,2)", "(n:1)", "made", "made[0]", "fn", "@fn", "@made", "@i", "@r", "@s[1]", "so()",
    "a[1..i]", "d[i..1]", "mine.create(s)", "numbers.create(i)",
]  # fmt: skip
TURBO_ROUTINES = [
    *(heading.partition("(")[0] for heading in turbo.ROUTINES), *TURBO_TYPES, "copy", "insert",
    "delete", "move", "fillchar", "val", "format", "max", "sum", "assert", "fn", "both", "change",
    "raw", "fetch", "st", "so",
]  # fmt: skip
FIRST_LINE = TURBO_DECLARATIONS.count("\n") + 1
TURBO_FORMS = [
    "{v} := {e}", "{v} += {e}", "{c}", "{c}", "writeln({e})", "write({e}:{e}:{e})", "raise {e}",
    "for {v} := {e} to {e} do break", "for {v} in {e} do continue", "with {e} do n := {e}",
    "case {e} of {e}: ; else end", "if {e} then goto 2", "try {c} finally {c} end",
    "try {c} except on ex: mine do raise; else {v} := {e} end",
    "goto 2; for {v} := {e} downto {e} do with r do 2: {c}",
]  # fmt: skip
MODES = ["", "{$mode objfpc}{$H+}", "{$mode delphi}", "{$mode tp}", "{$R+}{$Q+}{$B+}{$C+}"]


def turbo_text(random, form, depth=2):
    """A form with a variable, an expression, a call or a type for each {v}, {e}, {c} and {t}."""

    def fill(found):
        if found[1] in "vt":
            return random.choice(TURBO_VARIABLES if found[1] == "v" else TURBO_TYPES)
        if found[1] == "c":
            arguments = ", ".join(["{e}"] * random.choice([0, 1, 1, 1, 2, 2, 3]))
            inner = f"{random.choice(TURBO_ROUTINES)}({arguments})"
        elif depth > 0 and random.random() < 0.4:
            symbol = random.choice([*OPERATORS, "**", "><", "is", "as"])
            inner = random.choice(["{c}", "{c}", f"({{e}} {symbol} {{e}})", "-{e}", "not {e}"])
        else:
            inner = random.choice(["{v}", random.choice(TURBO_VALUES)])
        return turbo_text(random, inner, depth - 1)

    return re.sub(r"\{([vect])\}", fill, form)


def turbo_routine(random, number):
    """One line, which declares a procedure and gives it something random to do."""
    declared, statement = "", turbo_text(random, random.choice(TURBO_FORMS))
    if random.random() < 0.2:
        forms = ["const w = {e};", "const w: {t} = {e};", "procedure w(o: {t} = {e}); begin end;"]
        declared = turbo_text(random, random.choice(forms))
        statement = "w" if declared.startswith("procedure") else "writeln(sizeof(w))"
    return f"procedure try{number}; label 2; {declared} begin {statement} end;"


def turbo_program(mode, routines):
    """Each routine has the line of its number, counted from `FIRST_LINE`."""
    lines = [routines.get(number, "") for number in range(max(routines, default=0) + 1)]
    calls = "".join(f"prepare; try try{number} except end;" for number in routines)
    return f"{mode} {TURBO_DECLARATIONS}" + "\n".join([*lines, f"begin {calls} end."])


def sound_program(random):
    """Few random statements are sound, so it starts with many and drops those with errors."""
    mode, routines = random.choice(MODES), {it: turbo_routine(random, it) for it in range(40)}
    while True:
        try:
            return pascal.compile(turbo_program(mode, routines), dialect="turbo")
        except CompileError as error:
            lines = {each.line for each in error.diagnostics if each.severity == "error"}
            faulty = {it for it in routines if FIRST_LINE + it in lines}
            assert routines, error
            routines = {it: routines[it] for it in routines.keys() - (faulty or routines.keys())}


def damaged(random, scripts, words):
    tokens = list(random.choice(scripts))
    for _ in range(random.randint(1, 2)):
        index = random.randrange(len(tokens))
        alike = [each for each in tokens if each[0].isalpha() == tokens[index][0].isalpha()]
        tokens[index] = random.choice(random.choice([alike, alike, words, [""]])) or " "
    return " ".join(tokens)


@settings(max_examples=fuzz_examples(200))
@given(st.randoms(use_true_random=True), st.binary(max_size=20))
def test_damaged_turbo_programs(random, input):
    attempt(damaged(random, TURBO_SCRIPTS, TURBO_WORDS), input, dialect="turbo")


@settings(max_examples=fuzz_examples(25))
@given(st.randoms(use_true_random=True), st.binary(max_size=20))
def test_any_turbo_statements(random, input):
    program = sound_program(random)
    with suppress(ScriptError):
        program.run(input, sandbox=True, timeout=0.2)
