"""Walked trees, generated Python and batches of shapes cannot be told apart."""

import random
import shlex
import shutil
import time
import tracemalloc
from itertools import pairwise

import pytest

from scriptlangs import CompileError, RunError, pika_strings
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings import batches
from scriptlangs.pika_strings.syntax.lexer import Lexer
from tests.pika_strings.tiers import TIERS, only
from tests.support import ROOT, cli, fuzz_examples
from tests.test_corpus import beside

SCRIPTS = sorted((ROOT / "corpora/pika_strings").glob("*/*.pika"))
ATOMS = r"""a b s u t.x t[a] ::g ::none ^a $0 $1 $ [r] [r].x [r][a].x 1 0 -2 +3 2.5 -0x1f 1e30
-1e999 true false void 'x' '12' "\n" 'it''s' @a @t @$0 f t[1].x.y""".split()  # noqa: SIM905
OPERATORS = r"+ - * / \ % # # << & | < >= == != === && || = = += #= -=".split()  # noqa: SIM905
FORMS = r"""{%s; %s} | (if (%s) %s) | (if (a < %s) %s else b) | (if (a > 5) %s) # %s | (%s)[%s]
 | (%s){%s} | s{%s:%s} | (for (i = 0; i < 3; ++i) {%s; %s}) | [%s] # -(%s) | (%s)++ + --(%s)
 | (>%s)(%s) | function {%s}(, %s) | try(>%s) # !(%s) | f(%s, %s) | (s = s # %s # %s)
 | (t.x = t.x # %s # %s) | span(%s, %s) | find(%s, %s) | min(%s, %s) | max(%s, %s) | {%s; {}} # %s
 | length(%s) # ordinal(%s) | exists(%s) # abs(%s) | function { args(@p, @q); p # q }(%s, %s)
 | /* ; */ %s # %s | function { args(@p); p }(%s, %s) | (length = f)(%s) # length(%s)
 | (f = find)(%s, %s) | (for (%s; a++ < 4; ) %s)""".replace("\n", "").split(" | ")
PRELUDE = "a = 1; b = true; s = 'text'; t.x = t[1] = 4; g = 7; r = @t; f = function { ^a = 2; $1 };"


def all_that_shows(script):
    try:
        program = pika_strings.compile(script)
        return program.run(sandbox=True).stdout, [*map(str, program.warnings)]
    except RunError as error:
        return str(error), error.hint, error.position, error.spelling, error.stack
    except CompileError as error:
        return str(error)


def on_each_tier(observe):
    found = {}
    for tier in TIERS:
        with only(tier):
            found[tier] = observe()
    return found


def assert_all_agree(script):
    found = on_each_tier(lambda: all_that_shows(script))
    assert found == dict.fromkeys(TIERS, found["generated"]), script
    return found["generated"]


def expression(chance, depth):
    if depth == 0 or chance.random() < 0.2:
        return chance.choice(ATOMS)
    left, right = expression(chance, depth - 1), expression(chance, depth - 1)
    if chance.random() < 0.5:
        return chance.choice(FORMS) % (left, right)
    return f"({left} {chance.choice(OPERATORS)} {right})"


@pytest.mark.parametrize("seed", range(4))
def test_random_programs(seed):
    chance = random.Random(seed)
    for _ in range(fuzz_examples(60)):
        code = ";\n".join(expression(chance, chance.randint(0, 3)) for _ in range(2))
        code = code.replace("(a = ", "(b = ").replace("(a -= ", "(b -= ")  # loops must end
        code = code.replace("a++ < 4", "::steps++ < 4")
        run = f"evaluate({pika_strings.escape(code)}, @$)"
        assert_all_agree(f"::steps = 0; {PRELUDE} print({run}); print(s # t.x # a # @a)")
        assert_all_agree(f"::steps = 0; {PRELUDE} {code}")
        single = pika_strings.escape(code.partition(";\n")[0])
        learned = f"try(>evaluate({single} # LF # ';'))"
        assert_all_agree(f"::steps = 0; {PRELUDE} {learned}; print(evaluate({single}, @$))")


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.stem)
def test_corpus(script, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(script.parent, tmp_path / "copy"))
    words = shlex.split(beside(script, ".args")) or [script.name]
    found = on_each_tier(lambda: cli("run", *words, input=beside(script, ".in")))
    assert found == dict.fromkeys(TIERS, found["walked"])
    assert found["walked"].stdout == beside(script, ".out")


@pytest.mark.parametrize(
    "odd",
    [
        *("x = <it's>; y = <;'>", "x = 1.5x", "x = 'open", "x = 1 /* open", r'x = "\q"', "x = 007"),
        *("x = t[1].5.5", "x = a. b", "x = \1", "{ x = 1; x = 2; x = 3 }", "x = -infinity", ";;"),
        *("x = -'5'", "x == 1", "undefined(1)", "print(1, 2)", "x = s{1:::g}", "x = ^^^a"),
        *("for (x = 0; x < 2; ++x) x = 1", "x = >1", "x = none + 1", "x = 1 // ;'\n", "x = (1"),
    ],
)
def test_odd_statements_among_plain_ones(odd):
    code = f"{PRELUDE}\nx = 1; x = 2;\n{odd};\nx = x; t[2].y = -5; print(x # t.2.y);"
    assert_all_agree(code)
    assert_all_agree(f"evaluate({pika_strings.escape(code)})")


def test_a_long_file_of_assignments_is_hardly_parsed(monkeypatch):
    script = "".join(f"t[{n}].size = -{n}; k{n} = 'a;{n}'; // {n}\n" for n in range(2000))
    scanned, scan = [], Lexer.scan
    monkeypatch.setattr(Lexer, "scan", lambda lexer: scanned.append(1) or scan(lexer))
    assert pika_strings.run(script + "print(t[1999].size # k1500)").stdout == "-1999a;1500\n"
    assert len(scanned) < 500


def test_shapes_that_are_learned_one_after_another_leave_no_text_to_parse():
    script = "".join(f"a{n} = {n};" + f"b[{n}] = -1;" * (n % 3) for n in range(300))
    found = batches.Shapes().batches(Source(script))
    assert all(each.end < following.start for each, following in pairwise(found))
    assert sum(each.end - each.start for each in found) > len(script) * 0.9


def test_an_error_in_a_batch_has_its_place():
    lines = [f"v{n} = {n} + {'n' if n == 900 else 'PI'};" for n in range(1000)]
    with pytest.raises(RunError) as caught:
        pika_strings.run("\n".join(lines))
    assert (caught.value.position.line, caught.value.position.column) == (901, 14)


def test_python_is_generated_only_for_what_repeats():
    script = (
        "once = function { 1 }; often = function { 2 }; once(); for (i = 0; i < 99; ++i) often()"
    )
    program = pika_strings.compile(script)
    body = program._script.body
    program.run(engine="python")
    once, often = (body.literal(item.value) for item in body.tree.items[:2])
    assert (body.is_generated, once.is_generated, often.is_generated) == (False, False, True)


def test_shapes_are_not_kept_without_end():
    shapes = batches.Shapes()
    shapes.batches(Source(";".join(f"f{n}(1)" for n in range(10_000))))
    assert len(shapes._sightings) < 5000


@pytest.mark.parametrize(
    "step",
    [
        "s = s # 'ab'",
        "s #= 'ab'",
        "t[1] = t[1] # 'a' # i",
        "function { ::s #= 'ab' }()",
        "function { ::t[$0] #= 'ab' }(1)",
        "function { [$0] = [$0] # 'ab' }(@s)",
        "length(s) > 0 && { s #= s{0}; true }",
    ],
)
def test_a_text_is_lengthened_in_place(step, monkeypatch):
    """A copy would, for a moment, take the memory of the text once more."""
    size, peaks = 4_000_000, []

    def note_peak():
        peaks.append(tracemalloc.get_traced_memory())
        tracemalloc.reset_peak()
        return 0

    monkeypatch.setattr(time, "time", note_peak)
    loop = f"for (i = 0; i < 400; ++i) {{ if (i > 390) mark = time(); {step} }}"
    script = f"s = repeat('x', {size}); t[1] = repeat('y', {size}); {loop}"
    tracemalloc.start()
    try:
        pika_strings.run(script)
    finally:
        tracemalloc.stop()
        monkeypatch.undo()
    assert len(peaks) > 2
    assert all(peak - held < size / 2 for held, peak in peaks[1:])
