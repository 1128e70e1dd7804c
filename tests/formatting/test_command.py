"""`scriptlangs fmt`: files, folders, the filter, exit statuses and refusals."""

import errno
import os
import subprocess
from pathlib import Path

import pytest

from scriptlangs.cli.scripts import read_script
from scriptlangs.core.errors import UsageError
from scriptlangs.core.formatting import checking
from scriptlangs.core.syntax.analysis import MAX_SOURCE_SIZE
from tests.support import cli, need_program

MESSY = b"program p; begin writeln( 1 ) end."
TIDY = b"program p;\n\nbegin\n  writeln(1)\nend.\n"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, data=MESSY):
    path = Path(name)
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(data)
    return path


def formatted(data):
    path = write("p.pas", data)
    assert cli("fmt", path) == ("", "", 0)
    return path.read_bytes()


def test_a_folder_is_searched_and_other_files_stay():
    paths = [write(name) for name in ("src/a.pas", "src/in/b.PP", "src/c.txt", "src/.git/d.pas")]
    assert cli("fmt", "src") == ("", "", 0)
    assert [path.read_bytes() for path in paths] == [TIDY, TIDY, MESSY, MESSY]


def test_a_tidy_file_is_not_touched():
    path = write("a.pas", TIDY)
    os.utime(path, (1, 1))
    inode = path.stat().st_ino
    assert cli("fmt", path) == cli("fmt", "--check", "--diff", path) == ("", "", 0)
    assert (path.stat().st_ino, path.stat().st_mtime) == (inode, 1)


def test_check_names_the_files_that_would_change():
    messy, tidy = write("a.pas"), write("b.pas", TIDY)
    assert cli("fmt", "--check", messy, tidy) == ("a.pas\n", "", 1)
    assert messy.read_bytes() == MESSY


def test_patch_applies_the_diff():
    path = write("a b.pas")
    diff = cli("fmt", "--diff", path)
    assert (diff.status, path.read_bytes()) == (0, MESSY)
    assert cli("fmt", "--diff", "--check", path) == (diff.stdout, "", 1)
    subprocess.run([need_program("patch"), "-sp0"], input=diff.stdout, text=True, check=True)
    assert path.read_bytes() == TIDY


def test_the_diff_of_utf_16_is_readable():
    path = write("a.pas", MESSY.decode().encode("utf-16"))
    assert "\n+  writeln(1)\n" in cli("fmt", "--diff", path).stdout


def test_the_filter():
    for text in (MESSY, TIDY):
        assert cli("fmt", "--lang", "pascal", "-", input=text) == (TIDY.decode(), "", 0)
    assert cli("fmt", "--check", "--lang", "pascal", "-", input=MESSY) == ("<stdin>\n", "", 1)
    assert cli("fmt", "--lang", "pascal", "-", input="begin if")[::2] == ("", 2)
    assert "give --lang" in cli("fmt", "-", input=MESSY).stderr


def test_a_closed_input_is_an_error(monkeypatch):
    monkeypatch.setattr("sys.stdin", None)
    with pytest.raises(UsageError, match="it is closed"):
        read_script("-")


def test_the_filter_does_not_cut_a_huge_script_short():
    outcome = cli("fmt", "--lang", "stril", "-", input=b"a" * (MAX_SOURCE_SIZE + 9))
    assert outcome == ("", "<stdin>: error: the script is larger than the limit of 8 MB\n", 2)


def test_the_other_files_go_on_after_a_fault():
    broken, binary, good = (
        write("a.pas", b"begin x = 1 end."),
        write("b.pas", b"\0\0\1\2"),
        write("c.pas"),
    )
    outcome = cli("fmt", broken, binary, "missing.pas", good)
    assert outcome.status == 2
    assert [line for line in outcome.stderr.splitlines() if not line.startswith(" ")] == [
        "a.pas:1:9: error: expected ':=' or ';', found '='",
        "b.pas: error: this is a binary file, not a script",
        "missing.pas: error: cannot read 'missing.pas': no such file or directory",
    ]
    assert (broken.read_bytes(), good.read_bytes()) == (b"begin x = 1 end.", TIDY)


def test_an_error_of_meaning_does_not_matter():
    assert formatted(MESSY.replace(b"1", b"nothing")) == TIDY.replace(b"1", b"nothing")


def test_stril_is_left_alone():
    path, note = (
        write("a.str", b"P  a ;"),
        "note: Stril is left alone, since every space in it counts",
    )
    assert cli("fmt", path) == cli("fmt", "--check", path) == ("", f"a.str: {note}\n", 0)
    assert path.read_bytes() == b"P  a ;"
    assert cli("fmt", "-l", "stril", "-", input="P  a ;") == ("P  a ;", f"<stdin>: {note}\n", 0)


@pytest.mark.skipif(os.name != "posix", reason="modes and links differ on Windows")
def test_the_mode_and_links_stay():
    path = write("a.pas")
    path.chmod(0o751)
    os.symlink("a.pas", "soft.pas")
    os.link("a.pas", "hard.pas")
    assert cli("fmt", "soft.pas", "hard.pas") == ("", "", 0)
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (TIDY, 0o751)
    assert os.path.islink("soft.pas")
    assert path.samefile("hard.pas")


def test_a_failed_write_leaves_the_old_file(monkeypatch):
    def fail(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = write("a.pas")
    monkeypatch.setattr(os, "fsync", fail)
    message = "a.pas: error: cannot write this file, so it is unchanged: no space left on device\n"
    assert cli("fmt", path) == ("", message, 2)
    assert (os.listdir(), path.read_bytes()) == (["a.pas"], MESSY)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("(1)", "(2)"),
        ("(1)", "(1"),
        ("'a b'", "'a  b'"),
        ("{ a note }", ""),
        ("a note", "a  note"),
        ("; { a note }", " { a note };"),
        ("end.", "end.\n"),
    ],
)
def test_a_faulty_layout_is_not_written(monkeypatch, old, new):
    render = checking.render

    def spoil(layout, *rest):
        return (layout.text if old == "end." else render(layout, *rest)).replace(old, new)

    text = b"program p; begin writeln(1); { a note }\nwriteln('a b') end."
    path = write("a.pas", text)
    monkeypatch.setattr(checking, "render", spoil)
    message = "the formatter cannot lay this script out without changing what it says"
    assert cli("fmt", path) == ("", f"a.pas: error: {message}\n", 2)
    assert path.read_bytes() == text


@pytest.mark.parametrize(
    ("mark", "letters"),
    [
        (b"", "é€😀".encode()),
        (b"", b"\xe9\x80"),
        (b"", b"\x81\x8d"),
        (b"\xef\xbb\xbf", b"\xff\xc3"),
    ],
    ids=["UTF-8", "Windows-1252", "undefined in Windows-1252", "invalid UTF-8"],
)
def test_bytes_stay(mark, letters):
    inside = b"'%s' {%s}" % (letters, letters)
    assert formatted(mark + MESSY.replace(b"1 ", inside)) == mark + TIDY.replace(b"1", inside)


def test_damaged_utf_16_is_refused():
    data = "\ufeffbegin { \ud800 } end.".encode("utf-16-le", "surrogatepass")
    path = write("a.pas", data)
    message = "a.pas: error: this is damaged UTF-16, which cannot be written back\n"
    assert (cli("fmt", path), path.read_bytes()) == (("", message, 2), data)


def test_each_line_of_a_mixed_file_keeps_its_end():
    old = b"program p;\r\nbegin\n writeln; writeln;\rwriteln\r\nend.\r\n"
    new = b"program p;\r\n\r\nbegin\n  writeln;\r\n  writeln;\r  writeln\r\nend.\r\n"
    assert (formatted(old), formatted(new)) == (new, new)
