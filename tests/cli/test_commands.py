"""`run`, `check`, `show` and the options that they share."""

import json

import pytest

from scriptlangs import __version__
from scriptlangs.languages import LANGUAGES
from tests.support import cli


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "good.gsc").write_text("print 1;\n")
    (tmp_path / "doubtful.gsc").write_text("print #n;\n")
    (tmp_path / "bad.gsc").write_text("print 1;\n\tprint '李' + $f();\n", encoding="utf-8")


def test_version():
    assert cli("--version") == (f"scriptlangs {__version__}\n", "", 0)


@pytest.mark.parametrize("command", [[], ["run"], ["check"], ["repl"], ["show"], ["irc"]])
def test_help_has_examples(command):
    outcome = cli(*command, "--help")
    assert outcome.status == 0
    assert "Examples:" in outcome.stdout


def test_an_unknown_extension_lists_the_languages():
    outcome = cli("run", "notes.txt")
    assert outcome.status == 2
    assert all(language.extensions[0] in outcome.stderr for language in LANGUAGES)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["run"], "give a SCRIPT"),
        (["run", "-e", "print 1;"], "-e needs a language"),
        (["run", "missing.gsc"], "cannot read 'missing.gsc': no such file or directory"),
        (["run", ""], "cannot read '': no such file or directory"),
        (["check", "missing/"], "cannot read 'missing/': no such file or directory"),
        (["run", "--iso", "good.gsc"], "--iso is an option of pascal, not of gsc"),
        (["run", "--var", "x", "good.gsc"], "--var takes NAME=VALUE"),
        (["run", "--timeout", "0", "good.gsc"], "positive number of seconds"),
        (["run", "--max-memory", "lots", "good.gsc"], "'lots' is not a size"),
        (["run", "--allow-dir", ".", "good.gsc"], "add --sandbox"),
        (["show", "--tree", "--tokens", "good.gsc"], "only one of"),
    ],
)
def test_wrong_usage(words, message):
    outcome = cli(*words)
    assert (outcome.stdout, outcome.status) == ("", 2)
    assert message in outcome.stderr


def test_what_follows_the_script_belongs_to_it(tmp_path):
    (tmp_path / "copy.gsc").write_text("// line { }")
    (tmp_path / "-n").write_text("a file\n")
    assert cli("run", "copy.gsc", "-n") == ("a file\n", "", 0)


def test_the_caret_allows_for_tabs_and_wide_characters():
    assert cli("run", "bad.gsc") == (
        "",
        "bad.gsc:2:14: error: there is no function $f\n"
        "        print '李' + $f();\n"
        "                     ^^\n",
        2,
    )


_LATER = {"Stril": "--trace", "PikaScript": "--bytes", "Pascal": "--iso"}


@pytest.mark.parametrize(
    ("command", "grouped"),
    [
        ("run", {"gsc": "--diff", "PIL": "--seed", **_LATER}),
        ("repl", {"gsc": "--csv", "PIL": "--seed", **_LATER}),
        ("check", {"gsc": "--record", "PikaScript": "--bytes", "Pascal": "--iso"}),
        ("show", {"gsc": "--record", "Stril": "--explain", "Pascal": "--iso"}),
    ],
)
def test_help_groups_the_options_by_language(command, grouped):
    common, *sections = cli(command, "--help").stdout.split("\nOptions for ")
    listed = dict(section.split(":\n", 1) for section in sections)
    assert list(listed) == list(grouped)
    common = common.partition("\nOptions:\n")[2]
    assert all(option in common for option in ("--lang", "--sandbox", "--help"))
    for title, option in grouped.items():
        assert [name for name, text in listed.items() if option in text] == [title]
        assert option not in common


def test_check_runs_nothing_and_fails_only_on_errors():
    assert cli("check", "good.gsc") == ("", "", 0)
    doubtful = cli("check", "good.gsc", "doubtful.gsc")
    assert (doubtful.stdout, doubtful.status) == ("", 0)
    assert doubtful.stderr.startswith("doubtful.gsc:1:7: warning: #n is never set here\n")


def test_check_as_json_covers_every_script():
    outcome = cli("check", "--format", "json", "bad.gsc", "missing.gsc", "doubtful.gsc")
    rows = [
        (r["filename"], r["line"], r["column"], r["severity"]) for r in json.loads(outcome.stdout)
    ]
    assert outcome.status == 2
    assert rows == [
        ("bad.gsc", 2, 14, "error"),
        ("missing.gsc", 0, 0, "error"),
        ("doubtful.gsc", 1, 7, "warning"),
    ]


@pytest.mark.parametrize(
    ("code", "place"),
    [
        ("print #n;", (1, 7, 1, 9)),
        ('print "李";\tprint $f();', (1, 18, 1, 20)),
        ('print $upper("a",\r\n  "b");', (1, 7, 2, 7)),
    ],
)
def test_json_gives_the_place_just_past_the_faulty_text(code, place):
    (row,) = json.loads(cli("check", "--format", "json", "--lang", "gsc", "-e", code).stdout)
    assert (row["line"], row["column"], row["end_line"], row["end_column"]) == place


def test_json_has_no_place_for_a_whole_file():
    (row,) = json.loads(cli("check", "--format", "json", "missing.gsc").stdout)
    assert (row["line"], row["column"], row["end_line"], row["end_column"]) == (0, 0, 0, 0)


def test_show():
    tokens = cli("show", "--tokens", "good.gsc").stdout
    assert tokens.split() == ["1:1", "PRINT", "'print'", "1:7", "NUMBER", "'1'", "1:8", ";", "';'"]
    assert "value: Number spelling='1'" in cli("show", "--tree", "good.gsc").stdout
    assert "def _setup():" in cli("show", "good.gsc").stdout
