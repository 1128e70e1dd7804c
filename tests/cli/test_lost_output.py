"""Output that goes nowhere, or back into the input, is never mistaken for success."""

import os
import subprocess

import pytest

from tests.support import COMMAND

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it needs a POSIX shell")

COPIERS = {
    "gsc": "/a/ line { }",
    "stril": "1,r|a,e<9,w<|a\\a,j<1",
    "pika": "for (; (s = input('')) != '';) print(s)",
    "pascal": "program p; var s: string; begin repeat readln(s); writeln(s) until eof end.",
}


def shell(folder, redirections, *words, **streams):
    command = ["sh", "-c", f'ulimit -f 4096; exec "$@" {redirections}', "sh", *COMMAND, *words]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    return subprocess.run(command, cwd=folder, text=True, timeout=120, **streams)


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


@pytest.mark.parametrize("language", COPIERS)
def test_a_run_does_not_read_its_own_output(tmp_path, language):
    (tmp_path / "f").write_text("a\nb\n")
    done = shell(tmp_path, "< f >> f", "run", "-l", language, "-e", COPIERS[language])
    assert (done.returncode, (tmp_path / "f").read_text()) == (0, "a\nb\n" * 2)


@pytest.mark.parametrize("engine", ["python", "native"])
def test_a_named_input_ends_where_it_did_at_the_start(tmp_path, engine):
    (tmp_path / "f").write_text(old := "a line\n" * 40_000)
    (tmp_path / "g").write_text("g\n")
    shell(tmp_path, ">> f", "gsc", "--engine", engine, COPIERS["gsc"], "g", "f", "f")
    assert (tmp_path / "f").read_text() == old + "g\n" + old * 2


@pytest.mark.parametrize("words", [["run", "t.pil"], ["show", "t.pil"], ["fmt", "--diff", "t.pil"]])
def test_a_closed_standard_output_is_an_error(tmp_path, words):
    (tmp_path / "t.pil").write_text("writeln(  1)")
    done = shell(tmp_path, ">&-", *words)
    assert done.returncode in (1, 2)
    assert "cannot write the output" in done.stderr


def test_a_closed_standard_output_is_harmless_if_nothing_is_written(tmp_path):
    assert shell(tmp_path, ">&-", "run", "-l", "pil", "-e", "x := 1").returncode == 0


@pytest.mark.parametrize("engine", ["python", "native"])
def test_a_closed_pipe_does_not_stop_an_edit_in_place(tmp_path, closed_pipe, engine):
    for name in "ab":
        (tmp_path / name).write_text("old\n")
    script = 'print "start"; /old/ line { prerr "one"; set @match, "new"; }'
    words = "gsc", "--engine", engine, "-i", script, "a", "b"
    done = shell(tmp_path, "", *words, stdout=closed_pipe, stderr=closed_pipe)
    assert (done.returncode, [(tmp_path / name).read_text() for name in "ab"]) == (0, ["new\n"] * 2)


def test_a_closed_pipe_for_errors_alone_is_a_failure(tmp_path, closed_pipe):
    assert shell(tmp_path, "", "gsc", "prerr 1; print 2;", stderr=closed_pipe).returncode == 1
    assert shell(tmp_path, "2>&1", "gsc", "prerr 1; print 2;", stdout=closed_pipe).returncode == 0


def test_a_closed_pipe_that_cuts_a_file_short_is_no_success(tmp_path, closed_pipe):
    script = 'print 1 to "log"; while (1) { print "more"; }'
    done = shell(tmp_path, "", "gsc", script, stdout=closed_pipe)
    assert (done.returncode, done.stderr) == (141, "")
