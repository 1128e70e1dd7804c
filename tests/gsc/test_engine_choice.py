"""Which engine a run gets, and the cache of machine code."""

import os
from pathlib import Path

import pytest

from scriptlangs import gsc
from scriptlangs.core.errors import UsageError
from scriptlangs.core.native import library
from scriptlangs.gsc.backends.native import building
from tests.support import cli

pytestmark = pytest.mark.chooses_engine
LONG = "set #n, 0; while (#n < 1000000) { add #n, 1 } print #n"


@pytest.fixture
def builds(monkeypatch):
    """The scripts that have been compiled to machine code."""
    compile, sources = building._compile, []

    def noting(source, *rest):
        sources.append(source.text)
        return compile(source, *rest)

    monkeypatch.setattr(building, "_compile", noting)
    return sources


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    return tmp_path / "scriptlangs" / "native"


def native(script, *words):
    return cli("gsc", "--engine", "native", *words, script, input="a,b\n")


def test_auto_goes_native_only_for_a_long_run(builds):
    assert gsc.run("line { print 1 }", "a\n").stdout == "1\na\n"
    assert builds == []
    assert gsc.run(LONG).stdout == "1000000\n"
    assert gsc.run("/b/ line { print }", "a\n" * 200_000 + "b\n", quiet=True).stdout == "b\n"
    assert len(builds) == 2


def test_without_wasmtime(monkeypatch):
    monkeypatch.setattr(library, "find_spec", lambda name: None)
    assert gsc.run(LONG).stdout == "1000000\n"
    with pytest.raises(UsageError, match="the wasmtime package is not installed"):
        gsc.run(LONG, engine="native")
    shown = cli("show", "-l", "gsc", "-e", LONG).stdout
    assert shown.startswith("# Engine: python, since the wasmtime package is not installed.")


def test_an_unknown_engine():
    with pytest.raises(UsageError, match="takes auto, native or python"):
        gsc.run("", engine="fast")


def test_the_second_run_finds_its_code_in_the_cache(cache, builds):
    script = "line { print @field[1] }"
    assert native(script) == native(script) == ("a,b\na,b\n", "", 0)
    assert len(builds) == 1
    assert native(script, "--csv", "-n") == ("a\n", "", 0)
    assert len(builds) == 2
    assert {each.stat().st_mode & 0o077 for each in (cache, *cache.iterdir())} == {0}


@pytest.mark.parametrize(
    "spoil",
    [
        lambda path, other: path.write_bytes(path.read_bytes()[:-1] + b"\xa5"),
        lambda path, other: path.write_bytes(path.read_bytes()[:999]),
        lambda path, other: path.write_bytes(b""),
        lambda path, other: path.write_bytes(other.read_bytes()),
        lambda path, other: path.chmod(0o666),
        lambda path, other: path.parent.chmod(0o777),
    ],
    ids=["changed", "cut", "empty", "another script's", "open to others", "in an open folder"],
)
def test_a_cached_file_that_cannot_be_trusted_is_not_used(spoil, cache, builds):
    native("print 1")
    (other,) = cache.iterdir()
    native("print 2")
    (path,) = set(cache.iterdir()) - {other}
    spoil(path, other)
    assert native("print 2") == ("2\n", "", 0)
    assert builds == ["print 1", "print 2", "print 2"]


def test_a_run_needs_no_cache(monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", os.devnull)
    assert native("print 1") == ("1\n", "", 0)


def test_the_library_and_the_sandbox_keep_nothing(cache):
    assert gsc.run("print 1", engine="native").stdout == native("print 1", "--sandbox").stdout
    assert not cache.exists()


def test_the_cache_stays_small(cache, monkeypatch):
    monkeypatch.setattr("scriptlangs.core.native.cache._MAX_FILES", 4)
    for number in range(9):
        native(f"print {number}")
    assert 0 < len(list(Path(cache).iterdir())) <= 4
