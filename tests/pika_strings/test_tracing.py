"""`debug.pika` and `trace`. The outputs in tracing.txt are PikaCmd's, without trailing spaces."""

import re
from itertools import count
from pathlib import Path

import pytest

from scriptlangs import RunError, pika_strings
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.syntax.tracer_calls import sets_tracer
from tests.pika_strings.programs import comparable
from tests.pika_strings.tiers import TIERS, only
from tests.support import cli

CASE = r"(?s)=== (.*?)\n(.*?)\n(?:--- input\n(.*?))?--- output\n(.*?)(?=^=== |\Z)"
CASES = re.findall(CASE, Path(__file__).with_name("tracing.txt").read_text(), re.MULTILINE)


def output_of(code, input=""):
    return pika_strings.run(f"include('debug.pika'); trace();\n{code};\ntrace()", input).stdout


@pytest.mark.parametrize("tier", TIERS)
@pytest.mark.parametrize("case", CASES, ids=lambda case: case[0])
def test_as_in_pikacmd(case, tier):
    _, code, input, expected = case
    with only(tier):
        lines = comparable(output_of(code, input)).splitlines()
    assert [line.rstrip() for line in lines] == expected.splitlines()


def test_the_new_names_exist_only_once_included():
    script = "tokenize('more debug clock profile help CONSOLE_COLS', >print(exists(@[$0])), ' ')"
    assert pika_strings.run(script).stdout == "false\n" * 6
    assert output_of(script) == "true\n" * 6


def test_help_is_loaded_on_first_use():
    assert "chop(string, count)" in output_of("help('chop')")


def test_callstack_ends_whatever_the_reference():
    assert output_of("f = function { callstack(@$) }; f(1)") == "f(1)\n(unknown)()\n"


def test_clock_calls_once():
    assert re.fullmatch(
        r".*Clocking.*\nran\n.*Clocked: [0-9.]+ secs\n", output_of("clock(>print('ran'))")
    )


def test_profile_counts_the_running_function(monkeypatch):
    monkeypatch.setattr("time.time", count().__next__)  # a second passes at each look
    output = output_of("f = >1; profile(); f(); trace(); profiler.dump()")
    assert "   @ f: 1\n" in output
    assert "\nf = 4\n" in output  # the start and the end of the call, and of its statement


def test_an_error_in_traced_code_has_its_place_and_hint():
    script = "trace(>0, 22); price = 1;\nf = function { 2 * (prise) };\nf()"
    with pytest.raises(RunError) as caught:
        pika_strings.run(script)
    error = caught.value
    assert (error.line, error.column, error.hint) == (2, 21, "did you mean 'price'?")
    assert [(each.name, each.position.line) for each in error.stack] == [
        ("f", 2),
        ("the script", 3),
    ]


def test_a_first_line_for_the_shell_is_no_part_of_the_code():
    script = "#!/bin/sh\ntrace(>print(escape($0{:2}) # $1), 4); 1; trace()"
    assert pika_strings.run(script).stdout.startswith('"\\nt"38\n')


def test_fmt_leaves_code_alone_that_a_tracer_shows(tmp_path):
    script = "include('debug.pika');\nf = function {1+1};\ntraceVerbose(4);\nf();\n"
    (tmp_path / "t.pika").write_text(script)
    cli("fmt", tmp_path / "t.pika")
    assert "{1+1}" in (tmp_path / "t.pika").read_text()


@pytest.mark.parametrize(
    ("code", "as_main", "as_file"),
    [
        ("f = function { trace(t) }; f()", True, False),
        ("f = function { if (a) { '}' }; trace(t) }; x = 1", True, False),
        ("f = function { /* { */ }; trace(t)", True, True),
        ("'function {'; traceCalls()", True, True),
        ("try(>trace(t))", True, True),
        ("my.trace(t); trace()", False, False),
    ],
)
def test_which_code_counts_as_setting_a_tracer(code, as_main, as_file):
    found = [sets_tracer(code, Source(code), is_main) for is_main in (True, False)]
    assert found == [as_main, as_file]
