"""Files that several scripts write at once, writes that fail, and what a write costs."""

import codecs
import os
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from io import BytesIO

import pytest

from scriptlangs import RunError, pil
from scriptlangs.core import encodings
from scriptlangs.core.run import locking
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.locking import LockedFile
from scriptlangs.pil.runtime.files import Files
from scriptlangs.pil.runtime.text_files import changed
from tests.support import COMMAND, fuzz_examples, spawn

ROUNDS = 40
# Each has its own line at the top to replace, and adds lines after those.
WRITER = f"""
own := $2; place := $3;
for i := 1 to {ROUNDS} do begin
  done := done + filewrite($1, place, 'é ' + $2 + ' ' + inttostr(i));
  done := done + filewrite($1, -own, 'last ' + inttostr(i)) + fileread($1, own, $s);
  if $s <> 'last ' + inttostr(i) then halt
end;
writeln(done)
"""


def new_context():
    return Context(BytesIO(), BytesIO(), BytesIO())


@pytest.fixture
def log(tmp_path):
    return tmp_path / "log"


def in_a_process(script, args):
    command = [*COMMAND, "run", "-l", "pil", "-e", script, *map(str, args)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120).stdout


def in_a_thread(script, args):
    return pil.run(script, args=list(map(str, args))).stdout


@pytest.mark.parametrize("run", [in_a_process, in_a_thread])
def test_writers_at_once_lose_nothing(log, run):
    log.write_bytes(b"\n\n\n")
    writers = [(log, 1, 0), (log, 2, 4), (log, 3, 0)]
    with ThreadPoolExecutor(3) as pool:
        assert set(pool.map(run, [WRITER] * 3, writers)) == {f"{3 * ROUNDS}\n"}
    lines = log.read_text("utf-8").splitlines()
    assert lines[:3] == [f"last {ROUNDS}"] * 3
    added = [f"é {own} {i}" for own in (1, 2, 3) for i in range(1, ROUNDS + 1)]
    assert sorted(lines[3:]) == sorted(added)
    assert os.listdir(log.parent) == ["log"]


def test_writers_at_once_can_each_make_the_file(tmp_path):
    script = "k := $2; for i := 1 to 30 do n := filewrite($1 + inttostr(i), k, 'x')"
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(in_a_thread, [script] * 4, [(tmp_path / "f", k) for k in (0, 1, 0, 1)]))
    assert [each.read_text() for each in tmp_path.iterdir()] == ["x\n" * 4] * 30


def test_a_limit_ends_the_wait_for_a_turn(log):
    log.write_text("a\n")
    with LockedFile(new_context(), str(log), "write"), pytest.raises(RunError, match="time"):
        pil.run("n := filewrite($1, 0, 'x')", args=[log], timeout=0.05)
    assert in_a_thread("writeln(filewrite($1, 0, 'b'))", [log]) == "1\n"
    assert log.read_text() == "a\nb\n"


@pytest.fixture
def read_only_folder(monkeypatch):
    def refuse(path, data):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(locking, "replace_file", refuse)


def test_a_file_in_a_read_only_folder_can_be_changed(log, read_only_folder):
    log.write_text("long line\nb\n")
    script = "writeln(filewrite($1, -1, 'a'), filewrite($1, 0, 'd'), filewrite($1, 3, 'c'))"
    assert (in_a_thread(script, [log]), log.read_text()) == ("111\n", "a\nb\nc\nd\n")


@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on the size of files")
@pytest.mark.parametrize("folder_mode", [0o755, 0o555])
def test_a_write_that_does_not_fit_changes_nothing(log, folder_mode):
    import resource

    log.write_text("a\nb")
    calls = [f"filewrite('{name}', {n}, $1)" for name in ("log", "new") for n in (0, 1, -1, 3)]
    log.parent.chmod(folder_mode)
    outcome = spawn(
        *("run", "-l", "pil", "-e", f"writeln({', '.join(calls)})", "x" * 9000),
        cwd=log.parent,
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
    )
    log.parent.chmod(0o755)
    assert (outcome.stdout, log.read_text(), os.listdir(log.parent)) == (
        "00000000\n",
        "a\nb",
        ["log"],
    )


@pytest.mark.parametrize("seed", range(fuzz_examples(30)))
def test_what_is_remembered_of_a_file_changes_no_result(log, seed):
    """Beside decoding and rewriting the whole file each time, with two scripts taking turns."""
    pick = random.Random(seed)
    starts = [b"", b"a", b"a\r", b"caf\xe9\r\nx", "é\n".encode(), b"a" * 1023 + b"\r\n", b"\xc3"]
    starts += [codecs.BOM_UTF8, codecs.BOM_UTF16_BE + b"\0a\0\r", codecs.BOM_UTF16_LE + b"a"]
    log.write_bytes(data := starts[seed % len(starts)])
    scripts = [Files(new_context(), {}) for _ in range(2)]
    for _ in range(40):
        files = pick.choice(scripts)
        text = "".join(pick.choices(["a", "é", "日", "\n", "\r", "\ufeff", "\udc81", ""], k=2))
        lines = encodings.unify_line_ends(encodings.decode(data)[0]).split("\n")
        lines = lines if lines[-1] else lines[:-1]
        if pick.random() < 0.4:
            assert files.lines(str(log)) == lines
        elif pick.random() < 0.1:
            with log.open("ab") as file:
                file.write(more := pick.choice([b"x\0", b"\xe9\n", b"\n\0"]))
            data += more
        else:
            number, expected = pick.choice([0, 0, 0, 1, 2, len(lines) + 1]), None
            with suppress(UnicodeError):
                expected = changed(data, number, text)
            assert files.write(str(log), number, text) == (expected is not None)
            data = expected or data
            assert log.read_bytes() == data


def test_a_read_sees_a_file_that_was_rewritten_with_the_same_end(log):
    files = Files(new_context(), {})
    log.write_text("1\n" + "same\n" * 999)
    assert files.lines(str(log))[0] == "1"
    log.write_text("2\n" + "same\n" * 1000)
    assert files.lines(str(log)) == ["2", *["same"] * 1000]


@pytest.fixture
def bytes_read(monkeypatch):
    sizes, read = [], LockedFile.read

    def counting(*arguments):
        sizes.append(len(data := read(*arguments)))
        return data

    monkeypatch.setattr(LockedFile, "read", counting)
    return sizes


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
@pytest.mark.parametrize(
    "step",
    [
        "filewrite($1, 0, 'é') + 1",
        "filewrite($1, 0, 'é') + fileread($1, 20000 + i, $s)",
        "filewrite($1, 20000 + i, 'x') + 1",
        "fileread($1, i, $s) + fileread($2, i, $t)",
        "fileread($1, i, $s) + filewrite($2, 0, $s)",
    ],
)
def test_a_file_is_not_read_again_for_each_line(tmp_path, bytes_read, encoding, step):
    for path in (paths := [tmp_path / "a", tmp_path / "b"]):
        size = path.write_bytes(("café\n" * 20000).encode(encoding))
    assert in_a_thread(f"for i := 1 to 50 do n := n + {step}; writeln(n)", paths) == "100\n"
    assert sum(bytes_read) < 5 * size


def test_two_appenders_do_not_read_the_file_again_for_each_line(log, bytes_read):
    size = log.write_bytes("café\n".encode() * 20000)
    for files in [Files(new_context(), {}), Files(new_context(), {})] * 50:
        assert files.write(str(log), 0, "é")
    assert sum(bytes_read) < 3 * size
