"""Whatever the script, a sandboxed run gives a result or a `ScriptError`."""

from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from scriptlangs import ScriptError, pika_strings
from scriptlangs.pika_strings.builtins import GLOBALS
from tests.support import fuzz_examples

TOKENS = r"""a $0 $ :: ^ . 1 -1 0x 1e 2.5 ' " \ ( ) [ ] { } ; , : + ++ - = == < > >> # #= @ ! &&
/* // if else for function true void é""".split()  # noqa: SIM905
ATOMS = r"""a a.n b $0 $n ::a ^a $ :: 0 1 -1 3 2.5 1e30 1e-30 99999999999 -infinity true false
void 'x' '12' '{' '{a}' '*{?}' '[' ':' '::' '>' '>:' '>^' '^' '%' "\0" "\ud800" @a @q @:: @$
find""".split()  # noqa: SIM905
BINARY = r"+ - * / \ % # << >> & | ^ < <= == !== && || = += #= \=".split()  # noqa: SIM905
FORMS = [
    *(f"(%s {operator.replace('%', '%%')} %s)" for operator in BINARY),
    *("{%s; %s}", "(if (%s) %s)", "(if (a < %s) %s else b)", "(%s)[%s]", "(%s){%s}", "a{%s:%s}"),
    *("(for (i = 0; i < 2; ++i) {%s; %s})", "[%s] # -(%s)", "(@(%s) # (%s)++)", "(>%s)(%s)"),
    *("function {%s}(, %s)", "(try(>%s) # !(%s))", "(%s)(%s)"),
]
PRELUDE = "a = b = 1; compose(@a, 2, 1); resetQueue(@q);"


def calls(arguments):
    listed = st.lists(arguments | st.just(""), max_size=6).map(", ".join)
    return st.builds("{}({})".format, st.sampled_from(sorted(GLOBALS)), listed)


def combined(inner):
    return st.builds(lambda form, *two: form % two, st.sampled_from(FORMS), inner, inner) | calls(
        inner
    )


def survives(script):
    with suppress(ScriptError):
        result = pika_strings.run(script, sandbox=True, timeout=0.3, max_memory="200M")
        assert isinstance(result.exit_code, int)


@settings(max_examples=fuzz_examples(400))
@given(st.lists(st.sampled_from([*TOKENS, " ", "\n"]), max_size=12).map("".join) | st.text())
def test_any_text(text):
    survives(text)
    literal = pika_strings.escape(text)
    survives(f"try(>parse({literal}, true)); try(>parse({literal}, false)); bake({literal})")


@settings(max_examples=fuzz_examples(100))
@given(st.binary())
def test_any_bytes(data):
    survives(data)


@settings(max_examples=fuzz_examples(500))
@given(st.recursive(st.sampled_from(ATOMS), combined, max_leaves=8))
def test_any_expression(expression):
    survives(PRELUDE + expression)


@settings(max_examples=fuzz_examples(1000))
@given(calls(st.sampled_from(ATOMS)))
def test_any_call(call):
    survives(PRELUDE + call)


@settings(max_examples=fuzz_examples(300))
@given(st.text("ab-", max_size=6), st.text("ab[]^-{}*?~\\", max_size=10))
def test_any_pattern(source, pattern):
    with suppress(ScriptError):
        if pika_strings.wildmatch(source, pattern):
            assert pika_strings.wildfind(source, pattern, 0, len(source)) == 0
