"""Windows replaces no file that is open or read-only. The tests hold on other systems too."""

import os
import stat

import pytest

from tests.support import Outcome, cli

RENAME = '/old/ global { set @match, "new" }'
each_engine = pytest.mark.parametrize("engine", ["python", "native"])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@each_engine
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_in_place(tmp_path, engine, encoding):
    (tmp_path / "a.txt").write_bytes("é\r\nold\x1a\r\nold\n".encode(encoding))
    assert cli("gsc", "--engine", engine, "-i", RENAME, "a.txt") == Outcome("", "", 0)
    assert contents(tmp_path) == {"a.txt": "é\r\nnew\x1a\r\nnew\n".encode(encoding)}


@each_engine
@pytest.mark.parametrize(("files", "lines"), [(1, 120_000), (70, 1000)])
def test_in_place_on_what_the_cores_share(tmp_path, engine, files, lines):
    names = [f"{number}.txt" for number in range(files)]
    line = b"%s and enough other words to fill a line\r\n"
    for name in names:
        (tmp_path / name).write_bytes(line % b"old" * lines)
    assert cli("gsc", "--engine", engine, "-i", RENAME, *names) == Outcome("", "", 0)
    assert contents(tmp_path) == dict.fromkeys(names, line % b"new" * lines)


@each_engine
def test_in_place_when_only_the_end_is_cut(tmp_path, engine):
    (tmp_path / "a.txt").write_bytes(b"kept\nold\n")
    assert cli("gsc", "--engine", engine, "-i", '/old/ line { set @line, "" }', "a.txt").status == 0
    assert contents(tmp_path) == {"a.txt": b"kept\n"}


@each_engine
def test_in_place_keeps_hard_links(tmp_path, engine):
    (tmp_path / "a.txt").write_bytes(b"old\n")
    os.link("a.txt", "b.txt")
    assert cli("gsc", "--engine", engine, "-i", RENAME, "a.txt", "b.txt").status == 0
    assert contents(tmp_path) == {"a.txt": b"new\n", "b.txt": b"new\n"}
    assert os.path.samefile("a.txt", "b.txt")


@pytest.mark.skipif(os.name != "nt", reason="other systems replace such a file")
@pytest.mark.parametrize("obstacle", ["open", "read-only"])
def test_a_file_that_cannot_be_replaced_stays_whole(tmp_path, obstacle):
    (tmp_path / "a.txt").write_bytes(b"old\n")
    with open("a.txt" if obstacle == "open" else os.devnull):
        if obstacle == "read-only":
            os.chmod("a.txt", stat.S_IREAD)
        outcome = cli("gsc", "-i", RENAME, "a.txt")
    assert outcome.status == 1
    assert "cannot write 'a.txt', so it is unchanged" in outcome.stderr
    assert contents(tmp_path) == {"a.txt": b"old\n"}


def test_fmt(tmp_path):
    (tmp_path / "a.gsc").write_bytes(b"print   1;\r\nprint 2;\r\n")
    assert cli("fmt", "a.gsc") == Outcome("", "", 0)
    assert contents(tmp_path) == {"a.gsc": b"print 1;\r\nprint 2;\r\n"}


def test_pikascript_saves_over_what_it_loaded(tmp_path):
    (tmp_path / "a.txt").write_bytes(b"old")
    code = "save('a.txt', load('a.txt') # ' and new')"
    assert cli("run", "--lang", "pika", "-e", code) == Outcome("", "", 0)
    assert contents(tmp_path) == {"a.txt": b"old and new"}


def test_pil_writes_to_what_it_read(tmp_path):
    (tmp_path / "a.txt").write_bytes(b"one\r\ntwo\r\n")
    code = "n := fileread('a.txt', 1, $line); n := filewrite('a.txt', -2, $line)"
    assert cli("run", "--lang", "pil", "-e", code) == Outcome("", "", 0)
    assert contents(tmp_path) == {"a.txt": b"one\r\none\r\n"}
