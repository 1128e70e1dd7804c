"""Any input gives a result or a ScriptError."""

from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from scriptlangs import RunError, ScriptError, pil
from scriptlangs.pil.irc.alias_file import read_layout
from scriptlangs.pil.signatures import BUILTINS, KEYWORDS, SYSTEM_VARIABLES, WORD_OPERATORS
from tests.support import cli, fuzz_examples

LIMITS = {"sandbox": True, "timeout": 0.2, "max_memory": "200M"}
WORDS = [
    *KEYWORDS, *WORD_OPERATORS, *BUILTINS, *"+-*/^(),;;;.=<{}'\"$\n", ":=", ":=", "x", "$s", "$1",
    "$me", "0", "1", "99999999999", "'a'",
]  # fmt: skip


@st.composite
def calls(draw, results, depth):
    name = draw(st.sampled_from([name for name in BUILTINS if BUILTINS[name].result in results]))
    parameters = BUILTINS[name].parameters
    arguments = [
        "$s" if "var " in each else draw(expressions("string" if "$" in each else "number", depth))
        for each in (("$text", "n") if parameters is None else parameters)
    ]
    return f"{name}({', '.join(arguments)})"


@st.composite
def expressions(draw, kind, depth):
    form = draw(st.integers(0, 3)) if depth else 0
    if form == 0 and kind == "number":
        return draw(st.sampled_from(["x", "y", "0", "1", "-1", "300", "2147483647"]))
    if form == 0:
        literal = st.text(max_size=4).filter(lambda text: not set(text) & set("'\r\n"))
        return draw(
            st.sampled_from(["$s", "$1", "*2", *SYSTEM_VARIABLES]) | literal.map("'{}'".format)
        )
    if form == 1:
        return draw(calls([kind], depth - 1))
    sides, operators = kind, ["+"]
    if kind == "number":
        sides = draw(st.sampled_from(["number", "string"]))
        operators = ["=", "<>", ">"] + ["-", "*", "/", "^", "mod", "shl", "or"] * (sides == kind)
    left, right = (draw(expressions(sides, depth - 1)) for _ in "lr")
    return f"({left} {draw(st.sampled_from(operators))} {right})"


numbers = expressions("number", 3)
statements = st.recursive(
    calls([None], 2)
    | numbers.map("x := {}".format)
    | expressions("string", 3).map("$s := {}".format),
    lambda inner: (
        st.builds("if {} then {} else {}".format, numbers, inner, inner)
        | st.builds("for y := {} to 3 do {}".format, numbers, inner)
        | st.builds("begin {}; {} end".format, inner, inner)
    ),
    max_leaves=4,
)


@settings(max_examples=fuzz_examples(400))
@given(st.lists(st.sampled_from(WORDS), max_size=25).map(" ".join) | st.text() | st.binary())
def test_any_source(source):
    with suppress(ScriptError):
        assert pil.run(source, **LIMITS).exit_code == 0


@settings(max_examples=fuzz_examples(200))
@given(statements, st.lists(st.text(max_size=5), max_size=3))
def test_any_well_typed_script(source, arguments):
    assert cli("show", "--lang", "pil", "-e", source).stdout.startswith("def script")
    with suppress(RunError):
        assert pil.run(source, args=arguments, **LIMITS).exit_code == 0


@settings(max_examples=fuzz_examples(100))
@given(st.lists(st.sampled_from(WORDS), max_size=12).map(" ".join))
def test_any_repl_entry(typed):
    assert cli("repl", "--lang", "pil", "--sandbox", "--timeout", 0.2, input=typed).status == 0


@settings(max_examples=fuzz_examples(200))
@given(st.lists(st.text("a:=[]{}'#!;|/ ", max_size=6), max_size=6))
def test_any_alias_file(lines):
    with suppress(ScriptError):
        for _, start, stop in read_layout(lines, "x").sections.values():
            assert 0 < start <= stop <= len(lines)
