"""Any script and any input give a result or a ScriptError."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scriptlangs import ScriptError, stril
from scriptlangs.stril.commands import COMMANDS
from scriptlangs.stril.highlighting import Highlighter
from tests.support import cli, fuzz_examples

variables = st.sampled_from(["", "|a", "|0", "|3", "|'"])
texts = st.sampled_from([*"0123459", r"\0", r"\1", "", "|a", r"j<1\x", "é", "x" * 128])
statements = st.builds(
    lambda letter, first, last, end: letter + first + last + end,
    st.sampled_from(sorted(COMMANDS)),
    variables,
    variables | texts.map("<".__add__),
    st.sampled_from([",", ",,", "\n", "\r\n"]),
)
scripts = st.lists(statements | st.text(max_size=3), max_size=25).map("".join)


# The time limit may strike inside Hypothesis's garbage-collection hook, and then strikes again.
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@settings(max_examples=fuzz_examples(400))
@given(scripts | st.binary() | st.text(st.characters()), st.binary(max_size=300))
def test_running(script, input):
    try:
        result = stril.run(script, input, sandbox=True, timeout=0.05, max_memory="200M")
    except ScriptError as error:
        assert error.message
    else:
        assert result.exit_code in (0, 255)


@settings(max_examples=fuzz_examples(100))
@given(scripts.map(str.encode) | st.binary())
def test_the_front_end(script):
    for words in (
        ["check"],
        ["show"],
        ["show", "--tokens"],
        ["show", "--tree"],
        ["show", "--python"],
    ):
        assert cli(*words, "--lang", "stril", "-", input=script).status in (0, 2)


@settings(max_examples=fuzz_examples(100))
@given(scripts)
def test_the_highlighter_loses_nothing(script):
    assert "".join(text for *_, text in Highlighter().get_tokens_unprocessed(script)) == script
