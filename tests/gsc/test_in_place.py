"""`--in-place` and `--diff`."""

import os
import random
import subprocess

import pytest

from tests.gsc import generators
from tests.support import COMMAND, cli, fuzz_examples, need_program, spawn

CAT_TO_DOG = '/cat/ global { set @match, "dog"; }'


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def edit(script, *words):
    return cli("run", "-i", "--lang", "gsc", "-e", script, *words)


def test_permissions_and_links_are_kept(tmp_path):
    (tmp_path / "a").write_text("a cat\n")
    os.chmod("a", 0o751)
    os.symlink("a", "link")
    assert edit(CAT_TO_DOG, "link") == ("", "", 0)
    assert (tmp_path / "a").read_text() == "a dog\n"
    assert (os.readlink("link"), os.stat("a").st_mode & 0o777) == ("a", 0o751)
    assert sorted(os.listdir()) == ["a", "link"]


def test_an_unchanged_file_is_not_touched(tmp_path):
    (tmp_path / "a").write_text("a bird\r\n")
    os.utime("a", (1, 1))
    inode = os.stat("a").st_ino
    assert edit(CAT_TO_DOG + '/bird/ line { set @match, "bird"; }', "a").status == 0
    assert (os.stat("a").st_ino, os.stat("a").st_mtime) == (inode, 1)


@pytest.mark.parametrize(
    ("encoding", "mark", "options"),
    [
        ("utf-8", "\ufeff", []),
        ("utf-16-le", "\ufeff", []),
        ("utf-16-be", "\ufeff", []),
        ("cp1252", "", ["--encoding", "cp1252"]),
    ],
)
def test_the_encoding_mark_and_line_ends_are_kept(encoding, mark, options, tmp_path):
    text = mark + "é\r\n" * 100_000 + "cat\r\ncat"
    (tmp_path / "a").write_bytes(text.encode(encoding))
    assert edit(CAT_TO_DOG, *options, "a") == ("", "", 0)
    assert (tmp_path / "a").read_bytes() == text.replace("cat", "dog").encode(encoding)


def test_an_encoding_with_two_codes_for_a_character_is_no_change(tmp_path):
    (tmp_path / "a").write_bytes(b"\x87\x90\n")
    assert edit(CAT_TO_DOG, "--encoding", "cp932", "a") == ("", "", 0)
    assert (tmp_path / "a").read_bytes() == b"\x87\x90\n"


def test_blocks_print_into_the_file_and_the_rest_to_stdout(tmp_path):
    (tmp_path / "a").write_bytes(b"keep\r\ndrop\r\n")
    script = 'print "start"; /keep/ line { print @line; } end { print "done"; }'
    assert edit(script, "-n", "a") == ("start\ndone\n", "", 0)
    assert (tmp_path / "a").read_bytes() == b"keep\r\n"


def test_an_error_leaves_its_file_whole(tmp_path):
    (tmp_path / "a").write_text("2\n")
    (tmp_path / "b").write_text(text := "2\n" * 100_000 + "0\n")
    outcome = edit(r"/\d/ line { set @match, 10 / @match; }", "a", "b")
    assert outcome.status == 1
    assert "'b' is unchanged" in outcome.stderr
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "5\n", "b": text}


def test_a_character_that_the_encoding_lacks(tmp_path):
    (tmp_path / "a").write_text("cat\n")
    outcome = edit('/cat/ line { set @match, "猫"; }', "--encoding", "cp1252", "a")
    assert "cannot write 'a', so it is unchanged: '猫' does not exist in CP1252" in outcome.stderr
    assert (tmp_path / "a").read_text() == "cat\n"


def test_a_full_disk(tmp_path):
    import resource

    (tmp_path / "a").write_text(text := "cat\n" * 100_000)
    outcome = spawn(
        *("run", "-i", "-l", "gsc", "-e", CAT_TO_DOG, "a"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000)),
    )
    assert outcome.status == 1
    assert "cannot write 'a', so it is unchanged: file too large" in outcome.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == [text]


def test_a_kill_leaves_the_file_whole(tmp_path):
    (tmp_path / "a").write_text(text := "cat\n" * 100_000 + "stop\n")
    script = CAT_TO_DOG + '/stop/ line { prerr "here"; while (1) { } }'
    words = [*COMMAND, "run", "-i", "-l", "gsc", "-e", script, "a"]
    with subprocess.Popen(words, stderr=subprocess.PIPE) as process:
        try:
            assert process.stderr.readline() == b"here\n"
        finally:
            process.kill()
    assert (tmp_path / "a").read_text() == text


@pytest.mark.parametrize(("other", "status"), [("missing", 1), (".", 1), ("-", 2)])
def test_nothing_is_edited_unless_every_file_can_be(other, status, tmp_path):
    (tmp_path / "a").write_text("cat\n")
    assert edit(CAT_TO_DOG, "a", other).status == status
    assert (tmp_path / "a").read_text() == "cat\n"


def test_the_diff_is_the_one_that_diff_writes(tmp_path):
    text = "".join("cat\n" if n in (2, 3, 10, 18, 29) else f"{n}\n" for n in range(30)) + "cat"
    (tmp_path / "a").write_text(text)
    (tmp_path / "b").write_text(text.replace("cat", "dog"))
    words = [need_program("diff"), "-u", "--label", "a", "--label", "a", "a", "b"]
    expected = subprocess.run(words, capture_output=True, text=True).stdout
    assert edit(CAT_TO_DOG, "--diff", "a") == (expected, "", 0)
    assert (tmp_path / "a").read_text() == text


@pytest.mark.parametrize("seed", range(fuzz_examples(3)))
def test_applying_the_diff_gives_what_editing_gives(seed, tmp_path):
    pick = random.Random(seed)
    actions = [
        'set @line, "";', 'set @match, "x";', 'print "new";', "delete @line, @line.end, 1;",
        'set @line, "-\\n-\\n";',
    ]  # fmt: skip
    for _ in range(30):
        text = pick.choice(["", "\ufeff"]) + generators.text(pick) + generators.text(pick)
        script = " ".join(f"/{each}/ line {{ {pick.choice(actions)} }}" for each in ["aa", "é"])
        for name in ("my file", "edited"):
            (tmp_path / name).write_bytes(text.encode())
        assert edit(script, "edited").status == 0
        if diff := cli("run", "--diff", "-l", "gsc", "-e", script, "my file").stdout:
            patch = [need_program("patch"), "--binary", "--silent", "--fuzz=0", "-p0"]
            subprocess.run(patch, input=diff.encode(), check=True)
        assert (tmp_path / "my file").read_bytes() == (tmp_path / "edited").read_bytes(), script


@pytest.mark.parametrize("rows", [1, 60_000], ids=["one block", "several"])
def test_the_unread_records_of_a_mac_csv_stay_as_they_were(rows, tmp_path):
    """Records end in CR, a cell may hold LF, and a quote counts only at the start of a field."""
    rest = b'b,"x\ny"\rc,5" disk\r' + b'd,"p\n""q""\n"\r' * rows + b'e,"open\n'
    (tmp_path / "a").write_bytes(b"a,1\r" + rest)
    assert edit('line { set @field[1], "A"; exit }', "--csv", "-F,", "a") == ("", "", 0)
    assert (tmp_path / "a").read_bytes() == b"A,1\r" + rest
