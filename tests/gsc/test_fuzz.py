"""Any script and any input give a result or a `ScriptError`."""

from hypothesis import given, settings
from hypothesis import strategies as st

from scriptlangs import ScriptError, gsc
from tests.support import ROOT, fuzz_examples

SCRIPTS = [path.read_text("utf-8") for path in sorted((ROOT / "corpora" / "gsc").rglob("*.gsc"))]
PIECES = [
    *"{}();,+-*/!<>=.%\"'\\\n", "set ", "print ", "if ", "else ", "while ", "func ", "return ",
    "break", "end ", "insert ", "delete ", "replace ", " line ", " global ", "$a", "#n", "@line",
    "@match", ".start", "$group", "$substr", "0", "99999999999999999999", '"\\n"', "é", "\udcff",
    "add ", "unset ", "after ", " to ", " in ", "~", "[", "]", "@field[1]", "@field[-2]", "#t[1]",
    "1.5", "-1", "next;", "exit;", "/a/", "s/a/b/", "$format", ".last", " file ",
]  # fmt: skip
OPTIONS = [
    {}, {"csv": True}, {"csv": True, "header": True}, {"separator": "/,*/"}, {"separator": ","},
    {"record": "paragraph"}, {"record": "file", "line_ends": "crlf"}, {"header": True, "skip": 1},
]  # fmt: skip
PATTERN_PIECES = [
    *r"a()[]{}|*+?^$.-,:1\ ", "(?", "(?i)", "(?x)", "(?s:", r"\b", r"\x", r"\z", r"\W", "{2}",
    "[^", "[:alpha:]", "[:upper:]", r"\0", r"\ud800", "ß", "İ", "\udcff",
]  # fmt: skip


def attempt(source, data, **options):
    try:
        result = gsc.run(source, data, sandbox=True, timeout=0.3, max_memory="100M", **options)
    except ScriptError as error:
        assert error.message
    else:
        assert result.exit_code == 0 or "exit" in str(source)


@st.composite
def damaged_scripts(draw):
    source = draw(st.sampled_from(SCRIPTS))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(source)))
        end = start + draw(st.integers(0, 6))
        source = source[:start] + draw(st.sampled_from(["", *PIECES])) + source[end:]
    return source


@settings(max_examples=fuzz_examples(300))
@given(
    damaged_scripts() | st.lists(st.sampled_from(PIECES)).map("".join) | st.binary(),
    st.binary(),
    st.sampled_from(OPTIONS),
)
def test_scripts(source, data, options):
    attempt(source, b"a,b 1\n" + data, **options)


@settings(max_examples=fuzz_examples(300))
@given(st.lists(st.sampled_from(PATTERN_PIECES), max_size=8).map("".join), st.text(max_size=20))
def test_patterns(pattern, text):
    attempt(f'/{pattern}/ global {{ set @match, "x"; }}', f"{text}aß\n" * 900)
