"""What only the native engine has: a parser of its own, counted memory, and the switch to it."""

import random
import re

import pytest

from scriptlangs import RunError, pika_strings
from scriptlangs.core.native import Unavailable, mailbox
from scriptlangs.core.run.program import execute
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.pika_strings import switching
from scriptlangs.pika_strings.compiler import compile_text
from scriptlangs.pika_strings.library import new_machine
from scriptlangs.pika_strings.native import building
from scriptlangs.pika_strings.native.engine import NativeEngine
from tests.pika_strings.test_tiers import PRELUDE, expression
from tests.pika_strings.tiers import only
from tests.support import cli, fuzz_examples

WORDS = r"""a b $0 $ ::g :: ^ ^^a if else for function true void elsewhere 1 0 01 -2 +3 2.5 1e3 1e
0x1F -0x 1. +infinity 'x' '' "\n" "\x4" "\9" "\q" ' " <print> < > >= >> >>= = == === != ! ~ @ # #=
+ ++ += - -- * / \ % & && | || . .x : ; ; ; , ( ( ) ) ) [ ] { { } } } /* */ // é""".split()  # noqa: SIM905


def on_a_machine(action):
    def main(context):
        machine = new_machine(context)
        switching.choose_engine(machine, "native")
        results.append(action(machine))

    results = []
    execute(main, sandbox=True)
    return results[0]


def outcome(code, tier):
    with only(tier):
        script = PRELUDE + "print(try(>print(evaluate($1, @$)))); print(a # b # s)"
        return pika_strings.run(
            script.replace("$1, @$", "::$1, @::"), args=[code], timeout=60
        ).stdout


def damaged(chance):
    words = re.findall(r"\w+|\S| ", expression(chance, 3))
    for _ in range(chance.randrange(3)):
        place = chance.randrange(len(words) + 1)
        words[place : place + chance.randrange(2)] = chance.choices(WORDS, k=chance.randrange(2))
    return "".join(words)


def random_texts(seed, count):
    chance = random.Random(seed)
    for _ in range(count):
        yield damaged(chance)
        yield chance.choice(["", " "]).join(chance.choices(WORDS, k=chance.randrange(1, 7)))


def is_valid(code):
    try:
        return bool(compile_text(code, "<evaluated>"))
    except CompileError:
        return False


@pytest.mark.parametrize("seed", range(fuzz_examples(2)))
def test_it_takes_no_text_that_the_grammar_refuses_and_nearly_all_others(seed):
    def take(machine):
        return [bool(machine.engine.compile_text(code, "<evaluated>", False)) for code in texts]

    texts = list(random_texts(seed, 1500))
    verdicts = list(zip(texts, on_a_machine(take), map(is_valid, texts), strict=True))
    assert [code for code, is_taken, valid in verdicts if is_taken and not valid] == []
    left = [code for code, is_taken, valid in verdicts if valid and not is_taken]
    assert [code for code in left if not re.search(r"\{\s*\}|\\[+-]", code)] == []


@pytest.mark.parametrize("seed", range(fuzz_examples(2)))
def test_odd_texts_mean_the_same(seed):
    for code in random_texts(f"meaning {seed}", 150):
        if is_valid(code) and not re.search(r"for\s*\(", code):  # a damaged loop may never end
            assert outcome(code, "native") == outcome(code, "walked"), code


@pytest.mark.parametrize("seed", range(fuzz_examples(1)))
def test_arithmetic_rounds_the_same(seed):
    chance = random.Random(seed)

    def numeral():
        size = chance.choice([chance.random(), chance.randrange(1000) / 8, 1 - 1e-14, 1, 2**53])
        scale = chance.choice([0, 0, 0, chance.randrange(-12, 16), chance.randrange(-310, 290)])
        return f"'{chance.choice('+-')}{size * 10.0**scale:.{chance.randrange(1, 19)}g}'"

    signs = r"+ - * / % < == \ & >> <<".split()  # noqa: SIM905
    lines = [f"{numeral()} {chance.choice(signs)} {numeral()}" for _ in range(1500)]
    script = "".join(
        f"x = 0; print(try(>x = {line}) # x # ' ' # try(>x *= 3) # x);" for line in lines
    )
    native, python = (pika_strings.run(script, engine=it).stdout for it in ("native", "python"))
    assert native.splitlines() == python.splitlines()


@pytest.mark.parametrize(
    "work",
    [
        "f = function { args(@p); l = >p # $0; l(1) # @p }; f(i / 7)",
        "evaluate('::k = ' # i # ' + function { 1 }()')",
        "try(>evaluate('1 + ' # i # ' +')); try(>[i # ':'] + x); try(>throw(i)); try(>1 \\ 0)",
        "t[i] = repeat('x', 2000) # i; foreach(@t, >delete($0))",
        "try(>replace('ab', 'a', i, , , >throw($0)))",
        "s = repeat('y', 300); s #= s; s = s{100:}; ++i; --i; i--; i++",
    ],
)
def test_it_gives_back_what_it_no_longer_needs(work):
    def heap_ends(machine):
        for _ in range(3):
            machine.evaluate(f"for (n = 0; n < 1500; ++n) {{ ++::i; {work} }}", machine.root)
            yield machine.engine._module.words[mailbox.HEAP_END // 8]

    def run(machine):
        machine.globals["i"] = 100_000
        return list(heap_ends(machine))

    _, second, third = on_a_machine(run)
    assert third - second < 4000


def test_a_text_beyond_its_parser_is_left_to_python():
    script = "f = function { " + "(" * 400 + "$0" + " + 1)" * 400 + " }; print(f(1) # f(2))"
    assert pika_strings.run(script, engine="native").stdout == "401402\n"


def test_calls_nest_deeply_and_an_endless_recursion_is_an_error():
    down = "f = function { if ($0 > 0) 1 + f($0 - 1) else 0 }; print(f(%s))"
    assert pika_strings.run(down % 100_000, engine="native").stdout == "100000\n"
    with pytest.raises(RunError, match="nested too deeply"):
        pika_strings.run(down % "1e9", engine="native")


@pytest.mark.parametrize("body", ["try(>0)", "{ x = 1; x }", "x = 1"])
def test_a_limit_ends_it_at_a_place_and_keeps_the_output(body):
    building.code(uses_cache=False)
    with pytest.raises(RunError, match="time limit") as raised:
        pika_strings.run(f"print(1);\nfor (; true;) {body}", engine="native", timeout=1)
    assert (raised.value.line, raised.value.result.stdout) == (2, "1\n")


def test_want_of_memory_is_an_error():
    script = "s = 'x'; for (; true;) s #= s"
    done = cli("run", "--engine", "native", "--max-memory", "50M", "-l", "pika", "-e", script)
    assert (done.status, "memory limit of 50M" in done.stderr) == (1, True)


LONG_RUN = """
count = function { total = 0; add = >total += $0; r = @total;
    for (i = 0; i < 50; ++i) for (j = 0; j < 4; ++j) add(j); [r] };
::kept.x = 1.5; print(count() # ' ' # kept.x)"""


def test_it_takes_over_inside_calls_and_loops(monkeypatch):
    started = []
    monkeypatch.setattr(NativeEngine, "define", lambda engine, literal: started.append(literal))
    with only("switched"):
        assert pika_strings.run(LONG_RUN).stdout == "300 1.5\n"
    assert started


def test_it_takes_over_from_code_that_an_earlier_run_has_generated():
    program = pika_strings.compile(
        """f = function { x = 5; if ($0) g(); x + 1 }; g = function { 1 };
        for (i = 0; i < 100; ++i) f(false); print(f(true))"""
    )
    assert program.run(engine="python").stdout == "6\n"
    with only("switched"):
        assert program.run().stdout == "6\n"


def test_a_data_file_goes_on_after_a_switch_in_another_frame(monkeypatch):
    monkeypatch.setattr(switching, "PATIENCE_SECONDS", 0)
    monkeypatch.setattr(switching, "BEFORE_BUILDING_SECONDS", 0)
    data = "".join(f"a{index} = {index};\n" for index in range(1500))
    script = f"if (true) {{ evaluate('1', @::); }};\n{data}print(a1400)"
    assert pika_strings.run(script, engine="auto").stdout == "1400\n"


@pytest.mark.parametrize("engine", ["native", "python"])
def test_a_queue_can_have_the_largest_indexes(engine):
    large = 2**63 - 3
    script = f"""q.m = q.n = '{large}'; pushBack(@q, 'b'); pushFront(@q, 'a');
        iterate(@q, >print($1 # $2)); print(popBack(@q) # q.n); print(popFront(@q) # q.m);
        q.m = 0; print(queueSize(@q))"""
    printed = pika_strings.run(script, engine=engine).stdout.split()
    assert printed == [f"{large - 1}a", f"{large}b", f"b{large}", f"a{large}", f"{large}"]


@pytest.mark.parametrize("engine", ["native", "python"])
def test_gc_under_a_tracer(engine):
    script = "trace(>0, 1); f = function { [5] = 1; x = 2; gc() }; print(f())"
    assert pika_strings.run(script, engine=engine).stdout == "1\n"


@pytest.mark.parametrize(
    "start",
    ["t(length, 1); l = >countr", "l = >" + "(" * 200 + "countr + 1" + ")" * 200],
    ids=["traced", "beyond its parser"],
)
def test_a_hint_sees_the_closure_of_a_lambda_that_python_runs(start):
    script = f"""t = trace; make = function {{ evaluate($0, @^$) }};
        f = function {{ counter = 1; a = 'abc'; make('{start}'); l() }}; f()"""
    with pytest.raises(RunError, match="countr") as raised:
        pika_strings.run(script, engine="native")
    assert raised.value.hint == "did you mean 'counter'?"


def test_a_switch_at_the_debuggers_prompt_loses_no_command(monkeypatch):
    monkeypatch.setattr(switching, "PATIENCE_SECONDS", 60)
    monkeypatch.setattr(switching, "_SECONDS_A_CHARACTER", 0.1)
    script = "include('debug.pika'); f = function { debug(); print('one'); print('two') }; f()"
    typed = "trace()\n" + "1+" * 400 + "1\n<\n" + "^\n" * 5
    auto, python = (pika_strings.run(script, typed, engine=it).stdout for it in ("auto", "python"))
    assert "401" in auto
    assert auto == python


def test_without_wasmtime_auto_stays_with_python(monkeypatch):
    def refuse():
        raise Unavailable("the wasmtime package is not installed")

    monkeypatch.setattr(building, "library_path", refuse)
    with only("switched"):
        assert pika_strings.run(LONG_RUN).stdout == "300 1.5\n"
    with pytest.raises(ValueError, match="wasmtime"):
        pika_strings.run(LONG_RUN, engine="native")


@pytest.mark.parametrize("seed", range(fuzz_examples(3)))
def test_texts_that_share_their_characters_never_change_each_other(seed):
    chance, texts = random.Random(seed), dict.fromkeys("abc", "0123456789" * 10)
    lines = [f"{name} = '{text}'" for name, text in texts.items()]
    for step in range(600):
        target, source, cut = chance.choice("abc"), chance.choice("abc"), chance.randrange(4)
        old, piece = texts[source], f"<{step}>"
        code, texts[target] = chance.choice(
            [
                (f"{source} # '{piece}'", old + piece),
                (f"'{piece}' # {source}", piece + old),
                (f"{source}{{{cut}:}}", old[cut:]),
                (f"chop({source}, {cut})", old[: len(old) - cut]),
            ]
        )
        lines.append(f"{target} = {code}")
    printed = pika_strings.run(";".join(lines) + "; print(a # LF # b # LF # c)", engine="native")
    assert printed.stdout.split() == list(texts.values())
