"""Which engine `auto` takes, that a change of engine does not show, and the cache."""

import os

import pytest

from scriptlangs import pascal
from scriptlangs.core.native import library
from scriptlangs.pascal.backends import switching
from scriptlangs.pascal.executable import Executable
from tests.support import cli

pytestmark = pytest.mark.chooses_engine

LOOP = "for i := 1 to 9 do k := k + i;"


def turbo(statements, declarations=""):
    return (
        "{$mode objfpc}{$H+} uses sysutils; var f: text; i, k: integer; s: string;"
        f"{declarations} begin {statements} end."
    )


@pytest.fixture
def starts(monkeypatch):
    """The native engines that have been started."""
    found, start = [], Executable._start_native

    def noting(self, context):
        found.append(engine := start(self, context))
        return engine

    monkeypatch.setattr(Executable, "_start_native", noting)
    return found


@pytest.fixture
def unwatched(monkeypatch):
    monkeypatch.setattr(switching, "_FIRST_LOOK_SECONDS", 3600)


def contents(folder):
    return {each.name: each.is_file() and each.read_bytes() for each in folder.iterdir()}


@pytest.mark.parametrize(
    "statements",
    [
        "write('a'); write(stderr, 'b'); read(i); write(i)",
        "write(fileexists('new')); assign(f, 'new'); rewrite(f); write(f, 1); close(f);"
        "append(f); write(f, 2)",
        "assign(f, 'old'); append(f); write(f, 1); close(f)",
        "assign(f, 'old'); reset(f); read(f, s); rewrite(f); write(f, s, s); close(f)",
        "assign(f, 'old'); rewrite(f); write(f, 1); close(f); erase(f)",
        "assign(f, 'new'); rewrite(f); write(f, 1); close(f); rename(f, 'old')",
        "assign(f, 'new'); rewrite(f); close(f); erase(f); mkdir('new')",
        "assign(f, 'old'); rewrite(f); try write(f, 1); mkdir('d') finally write(f, 2) end",
    ],
)
def test_starting_again_does_not_show(tmp_path, monkeypatch, starts, unwatched, statements):
    program = pascal.compile(turbo(f"{statements}; {LOOP} sleep(1); readln(s); write(s, k)"))
    outcomes = []
    for engine in ("python", "auto"):
        (folder := tmp_path / engine).mkdir()
        (folder / "old").write_text("old")
        monkeypatch.chdir(folder)
        outcomes.append((program.run("12 rest\n", engine=engine), contents(folder)))
    assert (outcomes[1], len(starts)) == (outcomes[0], 1)


def test_a_file_with_a_random_name_is_made_once(folder, starts, unwatched):
    made = "randomize; assign(f, inttostr(random(maxint))); rewrite(f); close(f);"
    pascal.run(turbo(f"{made} {LOOP} sleep(1)"))
    assert (len(os.listdir(folder)), len(starts)) == (1, 1)


@pytest.mark.parametrize(
    ("statements", "is_native"),
    [
        (f"assign(f, 'new'); if not fileexists('new') then rewrite(f); {LOOP}", False),
        ("sleep(1); for i := 1 to 9 do flush(output)", False),
        ("sleep(1); for i := 1 to 9 do if i = 5 then flush(output)", True),
        ("sleep(1); for i := 1 to 9 do begin flush(output); k := f5(5) end", True),
    ],
)
def test_the_choice_for_a_run_that_is_still_young(folder, starts, unwatched, statements, is_native):
    recursive = (
        "function f5(n: integer): integer; begin f5 := 1; if n > 0 then f5 := f5(n - 1) end;"
    )
    pascal.run(turbo(statements, recursive * ("f5" in statements)))
    assert len(starts) == is_native


def test_a_long_run_goes_native(starts):
    source = turbo("write('a'); for i := 1 to 50000000 do k := (k + 1) mod 7; write(k)")
    assert (pascal.run(source).stdout, len(starts)) == (f"a{50_000_000 % 7}", 1)


def test_without_wasmtime(folder, monkeypatch, starts, unwatched):
    monkeypatch.setattr(library, "find_spec", lambda name: None)
    (folder / "p.pas").write_text(turbo(f"{LOOP} sleep(1); write(k)"))
    assert (cli("run", "p.pas"), starts) == (("45", "", 0), [])
    assert "python, since the wasmtime package is not installed" in cli("show", "p.pas").stdout
    assert "not installed" in cli("run", "--engine", "native", "p.pas").stderr


def test_the_cache(folder, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder))
    (folder / "p.pas").write_text("uses u; begin write(a, {$I b.inc}, 0) end.")

    def run(a, b, *options):
        (folder / "u.pas").write_text(f"unit u; interface const a = {a}; implementation end.")
        (folder / "b.inc").write_text(str(b))
        return cli("run", "--engine", "native", *options, "p.pas").stdout

    def entries():
        return list(folder.glob("scriptlangs/native/*"))

    assert run(1, 2, "--sandbox", "--allow-dir", ".") == "120"
    assert (pascal.run("begin write(1:1) end.", engine="native").stdout, entries()) == ("1", [])
    assert [run(1, 2), run(4, 2), run(1, 5), run(1, 2)] == ["120", "420", "150", "120"]
    assert len(entries()) == 3
    for entry in entries():
        entry.write_bytes(entry.read_bytes()[:-100] + bytes(100))
    assert run(1, 2) == "120"


def test_a_deep_recursion_goes_native_though_it_calls_the_host(starts):
    depth = (
        "function d(n: integer): integer; begin if n > 350000 then k := gettickcount64 mod 2;"
        " if n = 0 then d := 0 else d := d(n - 1) + 1 end;"
    )
    source = turbo("write(d(420000))", depth)
    assert (pascal.run(source).stdout, len(starts)) == ("420000", 1)
