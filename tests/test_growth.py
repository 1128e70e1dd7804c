"""Long texts are edited without being copied, and many errors are shown from the first."""

import json
import random
import sys
from threading import Event

import pytest

from benchmarks.growth.jobs import all_jobs
from scriptlangs import RunError, gsc, pascal, pika_strings, pil
from scriptlangs.core import ropes
from scriptlangs.pascal.library.turbo import arrays
from scriptlangs.pika_strings.runtime import shortcuts
from tests.pika_strings.tiers import only
from tests.support import cli, fuzz_examples, spawn

JOBS = {job.title: job for job in all_jobs() if job.engine != "native"}
EDITS = (
    "prepend", "append with", "add at", "insert near", "take from", "take words", "a text as",
    "set each character", "replace each character", "delete all", "edit an",
)  # fmt: skip


@pytest.mark.parametrize("language", ["gsc", "pil", "stril", "pika", "pascal"])
def test_the_benchmark_runs(language, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    jobs = [job for job in JOBS.values() if job.language == language]
    assert len(jobs) > 10
    for job in jobs:
        job.prepare(3)(Event())


@pytest.fixture
def short_ropes(monkeypatch):
    monkeypatch.setattr(ropes, "LONG", 16)
    monkeypatch.setattr(ropes, "_CHUNK", 4)
    monkeypatch.setattr("scriptlangs.gsc.runtime.editing.LONG", 16)


@pytest.mark.parametrize(
    "title",
    [
        it
        for it, job in JOBS.items()
        if job.language in ("gsc", "pil") and job.name.startswith(EDITS)
    ],
)
def test_an_edit_does_not_copy_the_text(title, short_ropes, monkeypatch):
    """The text becomes a rope once, which takes each edit, and is not put together again."""
    calls = dict.fromkeys(["__init__", "splice", "__str__"], 0)
    for name in calls:

        def counting(*arguments, name=name, method=getattr(ropes.Rope, name)):  # noqa: B008
            calls[name] += 1
            return method(*arguments)

        monkeypatch.setattr(ropes.Rope, name, counting)
    job = JOBS[title]
    monkeypatch.delitem(vars(job), "_program", raising=False)
    job.prepare(500)(Event())
    del job._program
    assert calls["__init__"] == 1
    assert calls["splice"] > 480
    assert calls["__str__"] < 200  # a search joins what is left of the text once that is short


PIL_EDITS = [
    "$w := strtoken($s)",
    "strdel($s, A, B)",
    "strins('ab ', $s, A)",
    "strins($s, $s, A); $s := strcopy($s, 1, 90)",
    "strins(strtoken($s), $s, A)",
    "$s := 'é ' + $s",
    "$s := '( ' + $s + ' )'",
    "$s := $s + ' ' + $w + ' xyz'",
    "$s := $s + ' ' + strtoken($s)",
    "$s := strcopy($s, B, strlen($s))",
    "$s := strcopy($s, 1, A) + '-' + strcopy($s, A + B, 999)",
    "$s := strcopy($s, strlen($s), 1) + strcopy($s, 1, strlen($s) - 1)",
    "$w := strcopy($s, A, strlen(strtoken($s)))",
    "$w := strcopy($s, A, 1) + strcopy($s, A, B) + inttostr(strpos('b ', $s))",
    "$t := $s; strdel($s, 2, 1); writeln($t, $s = $t, $s <> strtoken($s), $s < $t)",
    "if strpos($w, $s) and ($s <> '') then writeln(strupper($s))",
]


@pytest.mark.parametrize("seed", range(fuzz_examples(10)))
def test_pil_gives_the_same_with_ropes(seed, request):
    pick = random.Random(seed)
    steps = [
        each.replace("A", f"({pick.randint(-2, 70)})").replace("B", f"({pick.randint(-1, 9)})")
        for each in pick.choices(PIL_EDITS, k=20)
    ]
    body = "; writeln($w, '|', strlen($s)); ".join(steps)
    script = f"for i := 1 to 4 do begin $s := $s + $1; {body} end; writeln($s)"
    expected = pil.run(script, args=["  one two  three é€ " * 4]).stdout
    request.getfixturevalue("short_ropes")
    assert pil.run(script, args=["  one two  three é€ " * 4]).stdout == expected


GSC_EDITOR = """
func $grown() { add TEXT, "!"; return "?"; }
set TEXT, $repeat("aé€😀 ", #n);
line {
    set #i, @field[2]; set #k, @field[3]; set $new, @field[4];
    if (@field[1] == 0) { insert TEXT, #i, $new; }
    if (@field[1] == 1) { delete TEXT, #i, #k; }
    if (@field[1] == 2) { replace TEXT, #i, $new; }
    if (@field[1] == 3) { set TEXT, $new + TEXT; }
    if (@field[1] == 4) { set TEXT, $new + TEXT + $new; }
    if (@field[1] == 5) { set TEXT, $substr(TEXT, #k, #length(TEXT) - 2); }
    if (@field[1] == 6) { set TEXT, TEXT + $grown(); }
    if (@field[1] == 7) { set TEXT, TEXT + $new; }
    set #i, @field[5];
    print #length(TEXT) + $substr(TEXT, #i, #i + 2) + #find(TEXT, $new);
}
end { set $t["other"], ""; print TEXT; for ($key in $t by value) { print $join($t, ""); break; } }
"""


@pytest.mark.parametrize("engine", ["python", "native"])
@pytest.mark.parametrize("place", ["$s", '$t["k"]'])
def test_gsc_edits_long_texts(engine, place, short_ropes):
    """The native engine counts characters with cursors from 512 bytes on."""
    program = gsc.compile(GSC_EDITOR.replace("TEXT", place))
    for seed in range(fuzz_examples(6)):
        pick = random.Random(seed)
        size = pick.choice([45, 50, 1000])
        text, steps, printed = "aé€😀 " * size, [], []
        for _ in range(400):
            verb, k = pick.randrange(8 if len(text) > 50 else 1), pick.choice([0, 1, 2, 20])
            last = len(text) - (max(k, 1) if verb == 1 else k)
            i = pick.choice([0, 1, last, pick.randint(0, last)])
            new = "".join(pick.choices("xyü😀", k=pick.randint(1, 4)))
            text = [
                text[:i] + new + text[i:],
                text[:i] + text[i + k :],
                text[:i] + new + text[i + len(new) :],
                new + text,
                new + text + new,
                text[k:-1],
                text + "?",
                text + new,
            ][verb]
            seen = min(pick.choice([i, pick.randrange(len(text))]), len(text) - 3)
            steps.append(f"{verb} {i} {k} {new} {seen}\n")
            printed.append(f"{len(text)}{text[seen : seen + 3]}{text.find(new)}\n")
        result = program.run("".join(steps), variables={"n": size}, quiet=True, engine=engine)
        assert result.stdout == f"{''.join(printed)}{text}\n{text * (place != '$s')}\n"


@pytest.mark.parametrize("count", [150, 1100])
@pytest.mark.parametrize(
    ("language", "head", "line", "tail"),
    [
        ("gsc", "", "print #missing(1);", ""),
        ("gsc", "line { ", "print (1 + ;", "}"),
        ("pil", "", "n := 'text';", ""),
        ("stril", "", "d$a<x", ""),
        ("pika", "", "n = (1 + ;", ""),
        ("pascal", "var n: integer; begin ", "n := 'text';", "end."),
    ],
)
def test_of_many_errors_the_first_are_shown(language, head, line, tail, count):
    script = head + f"{line}\n" * count + tail
    found = json.loads(cli("check", "--format", "json", "-l", language, "-e", script).stdout)
    assert [each["line"] for each in found] == list(range(1, 101))


@pytest.mark.parametrize("function", ["find", "span", "search"])
def test_pika_scans_from_an_offset_without_copying_the_rest(function, monkeypatch):
    scan, sizes = getattr(pika_strings, function), []

    def counting(string, sought):
        sizes.append(len(string))
        return scan(string, sought)

    monkeypatch.setitem(shortcuts._SCANS, f"<{function}>", counting)
    text = "".join("ab" * (number % 97) + " c" for number in range(500))
    sought = {"find": "c ", "span": "ab", "search": "b c"}[function]
    offsets = range(0, len(text) + 60, 53)
    loop = f"for (i = 0; i < {offsets.stop}; i += 53) print({function}($1{{i:}}, $2))"
    with only("generated"):
        printed = pika_strings.run(loop, args=[text, sought]).stdout
    assert printed.split() == [str(scan(text[start:], sought)) for start in offsets]
    assert len(offsets) <= len(sizes)
    assert sum(sizes) < 1000 * len(offsets)


@pytest.mark.skipif(sys.platform != "linux", reason="only there does an allocation fail")
@pytest.mark.parametrize(
    ("language", "entry", "after"),
    [
        ("pika", "s = 'x'; for (; true;) s #= s", "print(6 * 7)"),
        ("pika", "s = 'x'; for (; true;) s = s # repeat('x', 999999)", "print(6 * 7)"),
        ("pil", "$s := 'x'; while 1 do $s := $s + $s", "writeln(6 * 7)"),
    ],
)
def test_appending_at_the_memory_limit_is_an_ordinary_error(language, entry, after):
    outcome = spawn("repl", "--max-memory", "50M", "-l", language, input=f"{entry}\n{after}\n")
    assert "the memory limit of 50M was exceeded" in outcome.stderr
    assert "Traceback" not in outcome.stderr
    assert outcome.stdout == "42\n"


def test_pascal_grows_an_array_without_copying_it(monkeypatch):
    sizes, copied = [], arrays.copied

    def counting(machine, items, *rest):
        sizes.append(len(items))
        return copied(machine, items, *rest)

    monkeypatch.setattr(arrays, "copied", counting)
    source = """{$mode objfpc} var a, b: array of longint; i: longint;
        begin
          for i := 1 to 300 do begin setlength(a, i); a[i - 1] := i + a[0] end;
          b := a; setlength(a, 301); a[0] := 7; writeln(a[299], ' ', b[0]); writeln(a[i + 9])
        end."""
    with pytest.raises(RunError, match="309 is outside the array, whose length is 301") as raised:
        pascal.run(source, engine="python")
    assert raised.value.result.stdout == "301 1\n"
    assert sum(sizes) == 300
