"""`check` on folders."""

import json
import os
from pathlib import Path

import pytest

from tests.support import cli

BAD_PASCAL = "program p; begin x := 1 end.\n"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(*paths, text="print $f();\n"):
    for path in map(Path, paths):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)


def reported(*words):
    rows = json.loads(cli("check", "--format", "json", *words).stdout)
    return [Path(row["filename"]).as_posix() for row in rows]


def test_files_come_by_name_and_then_subfolders():
    write("src/z.gsc", "src/b/deep/c.GSC", "src/a/x.gsc", "src/m.gsc", "src/notes.txt", "one.gsc")
    write("src/p.pas", text=BAD_PASCAL)
    assert reported("src", "one.gsc") == [
        "src/m.gsc", "src/p.pas", "src/z.gsc", "src/a/x.gsc", "src/b/deep/c.GSC", "one.gsc",
    ]  # fmt: skip
    assert cli("check", "src").status == 2


def test_a_sound_folder_says_nothing():
    write("src/a.gsc", text="print 1;")
    assert cli("check", "src") == ("", "", 0)


def test_a_hidden_folder_is_searched_only_if_it_is_named():
    write("a.gsc", ".git/b.gsc")
    assert reported(".") == ["a.gsc"]
    assert reported(".git") == [".git/b.gsc"]


def test_lang_chooses_the_files():
    write("src/a.gsc", "src/notes.txt")
    write("src/p.pas", text=BAD_PASCAL)
    assert reported("--lang", "gsc", "src") == ["src/a.gsc"]


def test_links_lead_to_files_but_not_round_a_loop():
    write("src/a.gsc", "elsewhere.txt")
    os.symlink("..", "src/up")
    os.symlink("../elsewhere.txt", "src/b.gsc")
    os.symlink("c.gsc", "src/c.gsc")
    os.symlink("src", "link")
    assert reported("src") == ["src/a.gsc", "src/b.gsc"]
    assert reported("link") == ["link/a.gsc", "link/b.gsc"]


def test_only_regular_files_are_read():
    write("src/folder.gsc/a.gsc")
    os.mkfifo("src/pipe.gsc")
    assert reported("src") == ["src/folder.gsc/a.gsc"]


def test_a_folder_without_a_script():
    write("src/a.gsc")
    assert cli("check", "--lang", "pascal", "src") == (
        "",
        "src: error: there is no script in this folder\n"
        "  hint: a script's name ends in .pas, .pp, .lpr or .dpr\n",
        2,
    )


def test_an_unreadable_folder_does_not_hide_the_others(monkeypatch):
    write("src/closed/a.gsc", "src/open/b.gsc")
    scandir = os.scandir

    def refusing(path):  # permissions do not bind root, who may be running the tests
        if str(path).endswith("closed"):
            raise PermissionError(13, "Permission denied", path)
        return scandir(path)

    monkeypatch.setattr(os, "scandir", refusing)
    assert reported("src") == ["src/closed", "src/open/b.gsc"]
    assert cli("check", "src/closed") == (
        "",
        "src/closed: error: cannot read this folder: permission denied\n",
        2,
    )


def test_a_languages_options_apply_to_its_files():
    write("src/a.gsc", text="print $name;")
    write("src/p.pas", text="program p(output); var s: string; begin s := 'a'; writeln(s) end.")
    assert reported("src") == ["src/a.gsc"]
    assert set(reported("--iso", "--var", "name=x", "src")) == {"src/p.pas"}


def test_an_option_needs_no_file_of_its_language_unless_lang_rules_that_out():
    write("src/a.gsc", text="print 1;")
    assert cli("check", "--iso", "src") == ("", "", 0)
    assert "--iso is an option of pascal" in cli("check", "--iso", "-l", "gsc", "src").stderr
