"""Files, directories, commands and trappable errors."""

import os
import signal
import subprocess
import time

import pytest

from tests.pascal.helpers import output, program, run_error
from tests.support import COMMAND

pytestmark = pytest.mark.usefixtures("folder")
MORE = "var g: file of integer; h: binary; d: dir; a: packed array[1..4] of char; n: filename;"


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("rewrite(f, 'a'); write(f, 'x'); append(f); write(f, 'y'); reset(f); read(f, s);"
         "write(s)", "xy"),
        ("open(f, 'a', writemode); write(f, 'x'); open(f, 'a', appendmode); seek(f, 0);"
         "write(f, 'y');"
         "open(f, 'a', readmode); read(f, a); write(a, '|')", "xy  |"),
        ("rewrite(g, 'a'); write(g, 1, 2, 3); open(g, 'a', readmode + writemode); read(g, i);"
         "b := eof(g); write(g, 9); write(filepos(g):1, filesize(g):3); seek(g, 4); read(g, i, j);"
         "write(i:2, j:2, eof(g))", "8 12 9 3    true"),
        ("rewrite(g, 'a'); write(g, 1, 2); open(g, 'a', readmode or writemode); g^ := g^ + 5;"
         "put(g);"
         "reset(g); read(g, i, j); write(i:1, j:2)", "6 2"),
        ("rewrite(f, 'a'); writeln(f, 'abc'); open(f, 'a', readmode + writemode); read(f, c);"
         "write(filepos(f):1); write(f, 'X'); seek(f, 0); readln(f, s); write(s)", "1aXc"),
        ("rewrite(h); write(h, 7, 0.5, true, 'z'); s := 'hi'; write(h, s); reset(h);"
         "read(h, i, x, b, c, t); write(i:1, x:4:1, b, c, t, filesize(h):4)",
          "7 0.5    truezhi 273"),
        ("rewrite(f); a := 'ab' + #13 + #10; rawwrite(f, a, 9, i); s := 'cd'; rawwrite(f, s, 9, j);"
         "reset(f); b := eof(f); rawread(f, t, 5, k); write(i:1, j:2, k:2, ord(t[3]):3, t[5]);"
         "rawread(f, a, 4, k); write(k:2, a[1], a[2])",
         "4 2 5 13c 1db"),
        ("rewrite(f, 'a'); close(f); rename(f, 'b'); reset(f, 'b'); close(f); erase(f);"
         "opendir(d, '.'); for i := 1 to 3 do begin readdir(d, n); write('[', n, ']') end;"
         "rewinddir(d); readdir(d, n); write(n); closedir(d)", "[.][..][]."),
        ("fsplit('/usr/lib/a.b.txt', s, t, n); write(s, '|', t, '|', n); fsplit('/x', s, , );"
         "fsplit('d/y.c', , , n); write(s, n)", "/usr/lib|a.b|.txt/.c"),
        ("write(fexpand('/a/../b'), fexpand('/c/'), fexpand('/'))", "/b/c//"),
        ("rewrite(output, 'a'); write('x'); assign(output, ''); rewrite(output);"
         "reset(input, 'a'); read(s); write(s, '!')", "x!"),
        ("write('a'); i := system('echo b; exit 3'); write(i:1)", "ab\n3"),
        ("exec('exit', '4'); write(exitcode:1)", "4"),
        ("popen(f, 'echo a; echo b', readmode); while not eof(f) do begin readln(f, s);"
         "write(s) end;"
         "close(f)", "ab"),
        ("popen(f, 'sort', writemode); writeln(f, 'b'); writeln(f, 'a'); close(f); write('.')",
         "a\nb\n."),
        ("popen(f, 'cat', readmode + writemode); writeln(f, 'ping'); readln(f, s); write(s)",
         "ping"),
        ("rewrite(f, 'a'); write(f, 'kept'); i := system('cat a')", "kept"),
        ("page; write('a'); page(output)", "\fa\f"),
    ],
)  # fmt: skip
def test_behaviour(statements, expected):
    assert output(statements, MORE) == expected


@pytest.mark.parametrize(
    ("code", "statements"),
    [
        (1, "assign(f, 'absent'); erase(f)"),
        (2, "assign(f, 'absent'); rename(f, 'b')"),
        (3, "reset(f)"),
        (3, "b := eof(g)"),
        (4, "rewrite(f, 'a'); assign(f, 'b')"),
        (4, "rewrite(f, 'a'); erase(f)"),
        (5, "rewrite(f, 'a'); close(f); close(f)"),
        (5, "rewrite(g, 'a'); close(g); write(g, 1)"),
        (7, "for i := 1 to 5000 do l := l + 'x'; assign(f, l)"),
        (8, "erase(f)"),
        (9, "i := filepos(output)"),
        (10, "rewrite(g); seek(g, -1)"),
        (11, "write(input, 1)"),
        (12, "read(c)"),
        (12, "readln"),
        (12, "rewrite(h); write(h, 'x'); reset(h); read(h, i)"),
        (13, "rewrite(f, '/dev/full'); write(f, 1); flush(f)"),
        (14, "write(1:maxint)"),
        (15, "rewrite(g); get(g)"),
        (16, "rewrite(f); write(f, 'x'); reset(f); read(f, i)"),
        (17, "rewrite(f, '/dev/full'); write(f, 1); close(f)"),
        (18, "reset(f, 'absent')"),
        (18, "rewrite(f, '.')"),
        (18, "reset(f, 'a' + #0)"),
        (19, "rewrite(g); put(g)"),
        (20, "chdir('absent')"),
        (21, "l := fexpand('a' + #0)"),
        (23, "i := filesize(input)"),
        (24, "opendir(d, 'absent')"),
        (26, "readdir(d, n)"),
        (28, "mkdir('a'); opendir(d, 'a'); rmdir('a'); rewinddir(d)"),
        (29, "mkdir('a/b')"),
        (30, "rmdir('absent')"),
        (31, "getfiledate('absent', i, j, k)"),
        (32, "getfilemode('absent', i)"),
        (33, "getfiletime('absent', i, j, k)"),
        (34, "setfiledate('.', 2001, 2, 30)"),
        (35, "setfiletime('.', 24, 0, 0)"),
        (37, "for i := 1 to 5000 do l := l + 'x'; rewrite(f, '/dev/full');"
             "for i := 1 to 99 do rawwrite(f, l, 5000, j)"),
    ],
)  # fmt: skip
def test_a_trappable_error(code, statements, folder):
    if "/dev/full" in statements and not os.path.exists("/dev/full"):
        pytest.skip("there is no /dev/full")
    declarations = MORE + "l: string[5000];"
    report = "writeln; writeln(getlasterror, getlasterror, length(errors), errors[1].number)"
    printed = output(f"traperrors(false); {statements}; {report}", declarations)
    assert printed.split()[-4:] == [str(code), "0", "1", str(code)]
    assert run_error(f"mkdir('again'); chdir('again'); {statements}", declarations).line == 2


def test_the_list_of_errors():
    statements = (
        "traperrors(false); reset(f, 'absent'); e := errors[1]; writeln(e.name);"
        "writeln(errors[1].description); rewrite(f, 'a'); writeln(length(errors):1, ioresult:3);"
        "traperrors(true); reset(f, 'absent')"
    )
    error = run_error(statements, "var e: error;")
    reason = "cannot open 'absent': no such file or directory"
    assert (error.result.stdout, error.message) == (f"OpeningFailure\n{reason}\n0 18\n", reason)


def test_the_directive_for_trapping():
    statements = "{$I-} reset(f, 'absent'); b := eof(f); {$I+} write(ioresult:1); reset(f)"
    assert run_error(statements).result.stdout == "5"


@pytest.mark.parametrize("ending", ["halt", "i := 1 div j", "repeat until false"])
def test_what_was_written_is_kept(ending, folder):
    statements = f"rewrite(f, 'a'); write(f, 'kept'); rewrite(g, 'b'); write(g, 1); {ending}"
    (output if ending == "halt" else run_error)(statements, MORE, timeout=0.3)
    assert [(folder / name).read_bytes() for name in "ab"] == [b"kept", b"\1\0\0\0"]


def test_what_was_written_is_kept_after_ctrl_c(folder):
    statements = "rewrite(f, 'a'); write(f, 'kept'); writeln; flush(output); repeat until false"
    command = [*COMMAND, "run", "--lang", "pascal", "-e", program(statements)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as child:
        child.stdout.readline()
        child.send_signal(signal.SIGINT)
        assert child.wait(60) == 130
    assert (folder / "a").read_text() == "kept"


def test_a_failed_write_is_reported_at_the_end():
    if not os.path.exists("/dev/full"):
        pytest.skip("there is no /dev/full")
    assert "no space" in run_error("rewrite(f, '/dev/full'); write(f, 1)").message


def test_a_local_file_is_closed_with_its_routine():
    declarations = "procedure p; var own: text; begin append(own, 'a'); write(own, 'x') end;"
    statements = "for i := 1 to 3000 do p; reset(f, 'a'); write(filesize(f):1)"
    assert output(statements, declarations) == "3000"


def test_a_temporary_file_leaves_nothing_and_needs_no_permission(folder):
    assert output("rewrite(f); write(f, 'a'); reset(f); write(f^)", sandbox=True) == "a"
    assert list(folder.iterdir()) == []


def test_chdir_belongs_to_the_run(folder):
    statements = (
        "mkdir('a b'); chdir('a b'); rewrite(f, 'x'); i := system('ls'); write(fexpand('x'))"
    )
    assert output(statements) == f"x\n{folder.resolve()}/a b/x"
    assert os.path.samefile(".", folder)


def test_modes(folder):
    (folder / "a").touch()
    (folder / "a").chmod(0o751)
    bits = [f"{who}_{what}" for who in ("usr", "grp", "oth") for what in "rwx"]
    asked = ", ".join(f"ord(i and {bit} <> 0):1" for bit in ["dir_bit", *bits])
    statements = f"getfilemode('a', i); writeln({asked}); mkdir('d', usr_r + usr_x);"
    assert (
        output(f"{statements} getfilemode('d', i); writeln({asked})") == "0111101001\n1101000000\n"
    )


def test_dates_and_times(folder):
    (folder / "a").touch()
    statements = (
        "setfiledate('a', 2001, 2, 3); setfiletime('a', 4, 5, 6); getfiledate('a', i, j, k);"
        "write(i:1, j:2, k:2); getfiletime('a', i, j, k); write(i:2, j:2, k:2)"
    )
    assert output(statements) == "2001 2 3 4 5 6"
    assert time.localtime((folder / "a").stat().st_mtime)[:6] == (2001, 2, 3, 4, 5, 6)


@pytest.mark.parametrize(
    "statement",
    [
        "rewrite(f, 'a')",
        "append(f, 'open/../a')",
        "assign(f, 'a'); erase(f)",
        "rewrite(f, 'open/a'); close(f); rename(f, 'a')",
        "chdir('open'); chdir('..')",
        "chdir('open'); rewrite(f, '../a')",
        "mkdir('a')",
        "rmdir('a')",
        "opendir(d, '.')",
        "s := fexpand('a')",
        "getfilemode('.', i)",
        "setfiletime('.', 1, 1, 1)",
        "setfiledate('.', 2001, 1, 1)",
        "getfiledate('.', i, j, k)",
        "getfiletime('.', i, j, k)",
        "reset(g, 'a')",
        "open(h, 'a', readmode + writemode)",
        "rewrite(output, 'a')",
        "assign(f, 'a'); rename(f, 'open/a')",
        "{$I-} reset(f, 'a')",
        "i := system('true')",
        "exec('true', '')",
        "popen(f, 'true', readmode)",
    ],
)
def test_the_sandbox(statement, folder):
    (folder / "open").mkdir()
    error = run_error(f"traperrors(false); {statement}", MORE, sandbox=True, allow_dirs=["open"])
    assert "the sandbox does not allow" in error.message
    assert os.listdir(folder) == ["open"]


def test_an_allowed_folder_is_fully_usable(folder):
    (folder / "open").mkdir()
    statements = """chdir('open'); mkdir('d'); rewrite(f, 'd/a'); close(f); rename(f, 'b');
        setfiletime('b', 1, 2, 3); getfiletime('b', i, j, k); rmdir('d'); opendir(d, '.');
        for i := 1 to 3 do readdir(d, n); erase(f); write(n, k:2)"""
    assert output(statements, MORE, sandbox=True, allow_dirs=["open"]) == "b 3"


def test_a_time_limit_ends_a_pipe():
    assert (
        "time limit" in run_error("popen(f, 'sleep 60', readmode); read(f, c)", timeout=0.2).message
    )
