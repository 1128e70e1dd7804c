import codecs
import os

import pytest

from scriptlangs import RunError, pil

WRITE = pil.compile("n := $2; writeln(filewrite($1, n, $3))")
READ = pil.compile("n := $2; $s := 'old'; writeln(fileread($1, n, $s), ' ', $s)")
ENCODINGS = [
    (b"", "utf-8"),
    (b"", "cp1252"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
]


def write(path, number, text, **options):
    return int(WRITE.run(args=[path, str(number), text], **options).stdout)


def read(path, number, **options):
    return READ.run(args=[path, str(number)], **options).stdout.removesuffix("\n")


@pytest.fixture
def file(tmp_path):
    return tmp_path / "my lög.txt"


@pytest.mark.parametrize(
    ("before", "number", "after"),
    [
        (b"a\nb\n", 0, b"a\nb\nX\n"),
        (b"a\r\nb", 0, b"a\r\nb\r\nX\r\n"),
        (b"a\nb\n", 1, b"X\na\nb\n"),
        (b"a\nb", 2, b"a\nX\nb"),
        (b"a\nb", 3, b"a\nb\nX\n"),
        (b"a\nb", -2, b"a\nX"),
        (b"a\nb\r\nc\r", -2, b"a\nX\r\nc\r"),
        (b"a\x0cb\n\n", -2, b"a\x0cb\nX\n"),
        (b"", 1, b"X\n"),
        (b"a\nb\n", 4, None),
        (b"a\nb\n", -3, None),
        (b"", -1, None),
    ],
)
def test_filewrite(file, before, number, after):
    file.write_bytes(before)
    assert write(file, number, "X") == (after is not None)
    assert file.read_bytes() == (after or before)
    assert os.listdir(file.parent) == [file.name]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("mark", "encoding"), ENCODINGS)
def test_a_file_keeps_its_encoding_and_line_ends(file, mark, encoding, end):
    file.write_bytes(mark + f"café{end}two{end}".encode(encoding))
    assert read(file, 1) == "1 café"
    assert write(file, 1, "€1") == 1
    assert file.read_bytes() == mark + f"€1{end}café{end}two{end}".encode(encoding)


@pytest.mark.parametrize("content", [b"caf\xe9\n", codecs.BOM_UTF16_LE + b"a\0\n"])
def test_a_write_that_would_damage_the_text_fails(file, content):
    file.write_bytes(content)
    assert (write(file, 0, "日本"), file.read_bytes()) == (0, content)


def test_only_a_first_line_creates_a_file(file):
    assert (write(file, -1, "X"), write(file, 2, "X"), file.exists()) == (0, 0, False)
    assert (write(file, 0, "X"), file.read_text()) == (1, "X\n")


def test_permissions_and_links_are_kept(file, tmp_path):
    file.write_text("a\n")
    file.chmod(0o640)
    (link := tmp_path / "link").symlink_to(file)
    assert write(link, 0, "b") == 1
    assert (link.is_symlink(), file.read_text(), file.stat().st_mode & 0o777) == (
        True,
        "a\nb\n",
        0o640,
    )


def test_what_is_not_a_file_fails(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    program = pil.compile(
        "writeln(fileexists($1), filesize($1), fileread($1, 1, $s), filewrite($1, 0, 'x'))"
    )
    for name in (tmp_path, tmp_path / "pipe", tmp_path / "no/file", f"{tmp_path}/new/", "", "a\0"):
        assert program.run(args=[name]).stdout == "0-100\n", name
    assert os.listdir(tmp_path) == ["pipe"]


def test_line_0_is_any_line(file):
    file.write_text("a\nb\nc\n")
    assert {read(file, 0, seed=seed) for seed in range(40)} == {"1 a", "1 b", "1 c"}


def test_a_read_sees_the_write_before_it(file):
    script = "for i := 1 to 3 do if filewrite($1, -1, inttostr(i)) and fileread($1, 1, $s) then"
    file.write_text("0\n")
    assert pil.run(f"{script} writeln($s)", args=[file]).stdout == "1\n2\n3\n"


def test_drives_ignore_letter_case_and_have_nothing_above_them(tmp_path):
    (logs := tmp_path / "c/Pirch/LOGS").mkdir(parents=True)
    drives = {"C": tmp_path / "c"}
    assert write(r"c:\pirch\logs\New.log", 0, "a", drives=drives) == 1
    assert write(r"C:/../PIRCH/x/../logs/new.LOG", 0, "b", drives=drives) == 1
    assert [(each.name, each.read_text()) for each in logs.iterdir()] == [("New.log", "a\nb\n")]
    assert read("c:\\a\0b", 1, drives=drives) == "0 old"


def test_a_drive_that_is_not_mapped_does_not_exist(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert (write(r"d:\x.log", 0, "a"), os.listdir()) == (0, [])


@pytest.mark.parametrize(
    "call", ["fileexists($1)", "filesize($1)", "fileread($1, 1, $s)", "filewrite($1, 0, 'x')"]
)
def test_the_sandbox(tmp_path, call):
    (inside := tmp_path / "inside").mkdir()
    (outside := tmp_path / "outside.txt").write_text("a\n")
    (inside / "link").symlink_to(outside)
    (inside / "own").write_text("\n")
    program = pil.compile(f"writeln({call})")
    options = {"sandbox": True, "allow_dirs": [inside], "drives": {"c": tmp_path}}
    assert program.run(args=[r"c:\INSIDE\own"], **options).stdout == "1\n"
    for name in (outside, inside / "link", inside / "../outside.txt", r"c:\outside.txt", r"d:\x"):
        with pytest.raises(RunError, match="sandbox"):
            program.run(args=[name], **options)
    assert outside.read_text() == "a\n"
