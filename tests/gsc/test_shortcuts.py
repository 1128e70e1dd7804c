"""Every shortcut gives exactly what the plain line-by-line path gives."""

import random
from collections import Counter

import pytest

from scriptlangs import RunError, gsc
from scriptlangs.gsc.runtime import engine, writer
from tests.gsc import generators
from tests.support import fuzz_examples


def outcome(program, text, quiet, **limits):
    try:
        return program.run(text, quiet=quiet, **limits)
    except RunError as error:
        return error.result, str(error)


@pytest.fixture
def compare_paths(monkeypatch):
    monkeypatch.setattr(writer, "MAX_GENERATIONS", 4)

    def compare(program, text, quiet, source="", **limits):
        monkeypatch.setattr(engine, "SHORTCUT_SIZE", 1 << 60)
        plain = outcome(program, text, quiet, **limits)
        if " limit of " in str(plain[1]):
            return None
        monkeypatch.setattr(engine, "SHORTCUT_SIZE", 0)
        assert outcome(program, text, quiet) == plain, (source, text, quiet)
        return plain

    return compare


def methods(program, quiet):
    return [stage.method for stage in program._module(quiet, {}).plan.stages]


@pytest.mark.parametrize("seed", range(fuzz_examples(8)))
def test_random_scripts(seed, compare_paths):
    pick = random.Random(seed)
    used = Counter()
    for _ in range(150):
        source, quiet = generators.script(pick), pick.random() < 0.3
        program = gsc.compile(source)
        used.update(methods(program, quiet))
        for _ in range(4):
            # A few scripts double their text again and again.
            compare_paths(
                program, generators.text(pick), quiet, source, timeout=1, max_memory="50M"
            )
    assert len(used) >= 6


@pytest.mark.parametrize(
    ("source", "quiet", "expected"),
    [
        (r'/\s+/ global { set @match, "_"; }', False, ["every match"]),
        ('/[^x]*/ line { set @match, "<" + @match; }', False, ["matching lines"]),
        ('/[^x]*/ line { set @match, "-"; }', False, ["first match"]),
        (r'/(\w)(\w)/ line { set @line, $group(2) + $group(1) + "\n"; }', False, ["line"]),
        (r'/, */ global { set @match, "\n"; }', False, ["every match"]),
        ('// line { insert @line, 0, @line.line + "%"; }', False, ["number"]),
        ('// line { print @line.line + " " + @line; }', True, ["number"]),
        ('/a/ line { set @line, ""; } // line { print @line; }', True, ["delete", "select"]),
        (r"/a\s*/ line { print @line; }", True, ["select"]),
        (r"/\w+/ global { set @match, $upper(@match); }", False, ["each match"]),
        (
            r"set #n, 0; /(1+)/ line { set #n, #n - $group(1); } end { print #n; }",
            False,
            ["each match"],
        ),
        (
            'set #n, 0; /a/ line { set @line, ""; } /1/ line { set #n, #n + 1; }'
            '/b/ global { set @match, "c"; } end { print #n; }',
            False,
            ["delete", "each match", "every match"],
        ),
    ],
)
def test_each_method(source, quiet, expected, compare_paths, monkeypatch):
    program = gsc.compile(source)
    assert methods(program, quiet) == expected
    pick = random.Random(0)
    for _ in range(60):
        compare_paths(program, generators.text(pick), quiet)
    compare_paths(program, "a\1 1\0\na\1\n", quiet)
    compare_paths(program, "a\1 1\na\1\n", quiet)
    plain = compare_paths(program, ordinary := "a 1, é 李 b\n", quiet)
    monkeypatch.delattr(engine.Engine, "run_lines")  # ordinary text must not need the plain path
    assert program.run(ordinary, quiet=quiet) == plain


@pytest.mark.parametrize("odd", ["007", "-5", " 5", "", "1_0", "٣", "9" * 5000])
@pytest.mark.parametrize("kind", ["line", "global"])
def test_totals(odd, kind, compare_paths):
    rule = f"/n=([^;]*);/ {kind} {{ set #n, $group(1); set #t, #t + #n; }}"
    program = gsc.compile(f"set #t, 1; {rule} end {{ print #t; }}")
    assert program._module(True, {}).plan.main.total == "#t"
    for text in (f"n={odd};\nn=2;\n", f"none\nn=2; n=30;\nn={odd};\n", "none\n"):
        compare_paths(program, text, False)
    assert compare_paths(program, "n=20; n=0;\nno n\nn=300;\n", True).stdout == "321\n"


def test_characters_that_turn_up_late(compare_paths):
    text = "plain words\n" * 20_000 + "späte 言葉 𝔘 \u0301\n" * 10 + "\u1c89 ключ\n" * 20_000
    result = compare_paths(gsc.compile(r'/\b\w/i global { set @match, "#"; }'), text, False)
    assert "#päte #葉 # \u0301\n" in result.stdout


def test_an_optional_count_after_an_optional_character(compare_paths):
    program = gsc.compile(r'/(c?)bc\d{0,2}a/ global { set @match, "-"; }')
    assert compare_paths(program, " acabbbcabca\n", False).stdout == " acabb--\n"


def test_a_match_too_deep_for_the_jit(compare_paths):
    program = gsc.compile('/^(?:(a)|b)+/ line { set @match, "x"; }')
    assert compare_paths(program, "ab" * 100_000 + "!\n", False).stdout == "x!\n"


@pytest.mark.parametrize("body", ["set #n, @match;", "set @match, @match * 1;", "set #n, @line;"])
def test_the_lines_before_an_error_are_written_and_the_line_is_named(body):
    text = "1\n\n" * 5000 + "one\n2\n"
    with pytest.raises(RunError) as caught:
        gsc.run(f'/\\w+/ global {{ {body} }} /1/ line {{ set @match, "7"; }}', text)
    assert caught.value.result.stdout == "7\n\n" * 5000
    assert caught.value.notes == ["while reading line 10001 of <stdin>: 'one'"]


def test_line_numbers_go_on_from_block_to_block():
    text = "".join(f"{'hit' if n % 1000 == 0 else 'miss'}\n" for n in range(1, 200_001))
    found = gsc.run("/hit/ line { print @line.line; }", text, quiet=True).stdout
    assert found.split() == [str(n) for n in range(1000, 200_001, 1000)]
    numbered = gsc.run("// line { insert @line, 0, @line.line; }", text).stdout
    assert numbered.splitlines() == [f"{n}{line}" for n, line in enumerate(text.split(), 1)]
