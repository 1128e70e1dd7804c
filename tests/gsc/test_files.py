"""Several inputs, the files that a script names, and what keeps -i safe."""

import os
from pathlib import Path

import pytest

from scriptlangs import RunError, gsc
from tests.support import cli

DOUBLE = '/a/ line { set @match, "aa" }'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(one="a\nb\nc\n", two="a\nb\n")


def save(**files):
    for name, text in files.items():
        Path(name).write_bytes(text.encode())


def saved(*names):
    return [Path(name).read_bytes().decode() for name in names]


@pytest.mark.parametrize(
    ("script", "printed"),
    [
        ("@line.last line { print @line.file + @line }", "onec\n-z\ntwob\n"),
        ("end file { print @line.file + @line.line }", "one3\nempty0\n-1\ntwo2\n"),
        ("/b/ to /a/ line { print }", "b\nc\nb\n"),
        ('/b/ line { next file } line { print } end file { print "." }', "a\n.\n.\nz\n.\na\n.\n"),
        ('/b/ line { exit } end file { print @line.line } end { print "e" }', "2\ne\n"),
        ("end file { print @line.file; exit }", "one\n"),
    ],
)
def test_several_inputs(script, printed):
    save(empty="")
    assert cli("gsc", "-n", script, "one", "empty", "-", "two", input="z\n") == (printed, "", 0)


@pytest.mark.parametrize(
    ("script", "written"),
    [
        ("line { }", "a\nb\na\nb"),
        ('end { print "e" }', "a\nb\na\nb\ne\n"),
        ('/b/ line { after "x" }', "a\nb\nx\na\nb\nx\n"),
        ('/b/ line { set @line, "" }', "a\na\n"),
    ],
)
def test_a_last_line_gets_a_newline_only_before_more(script, written):
    save(one="a\nb")
    assert cli("gsc", script, "one", "one") == (written, "", 0)


def test_a_file_is_emptied_once_whatever_its_name():
    save(out="old\n")
    script = 'line { print to "out"; print @line.line to "./out" } end { print $read("out") }'
    assert cli("gsc", "-n", script, "two") == ("a\n1\nb\n2\n", "", 0)
    assert saved("out") == ["a\n1\nb\n2\n"]


def test_more_files_than_can_be_open():
    text = "".join(f"{number % 1500}\n" for number in range(3000))
    gsc.run('line { print @line.line to "n" + @field[1] }', text)
    assert saved("n0", "n1499") == ["1\n1501\n", "1500\n3000\n"]


def test_the_standard_streams_by_name():
    script = 'print 1 to "/dev/stderr"; print 2; print 3 to "/dev/stdout"; print 4 to "-"'
    assert cli("gsc", script) == ("2\n3\n4\n", "1\n", 0)


def test_a_file_has_what_was_printed_before_an_error():
    assert cli("gsc", 'print "x" to "out"; print 1 / 0').status == 1
    assert saved("out") == ["x\n"]


def test_read_decodes_as_for_an_input():
    Path("wide").write_bytes("é\r\nb".encode("utf-16"))
    assert gsc.run(r'print $read("wide") == "é\nb"').stdout == "1\n"


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ('print $read("missing")', "cannot read 'missing'"),
        ('print $read(".")', "cannot read '.'"),
        ('print 1 to "missing/out"', "cannot write 'missing/out'"),
        (r'print 1 to "a\x00"', "cannot write"),
        ('line { print to "./two" }', "it is an input"),
    ],
)
def test_files_that_cannot_be_used(script, message):
    with pytest.raises(RunError, match=message):
        gsc.run(script, args=["one", "two"])
    assert saved("two") == ["a\nb\n"]


def test_the_file_behind_standard_input_is_not_emptied():
    with open("two", "rb") as stdin, pytest.raises(RunError, match="it is an input"):
        gsc.run('line { print to "two" }', stdin=stdin)
    assert saved("two") == ["a\nb\n"]


@pytest.mark.parametrize("name", ["two", "allowed/../two", "allowed/link"])
@pytest.mark.parametrize("statement", ["print $read($name)", "print 1 to $name"])
def test_the_sandbox_denies_what_is_outside_its_folder(statement, name):
    os.mkdir("allowed")
    os.symlink("../two", "allowed/link")
    with pytest.raises(RunError, match="the sandbox does not allow"):
        gsc.run(statement, sandbox=True, allow_dirs=["allowed"], variables={"name": name})
    assert saved("two") == ["a\nb\n"]


def test_the_sandbox_allows_its_folder_and_the_inputs():
    os.mkdir("allowed")
    script = 'line { print to "allowed/out" } end { print $read("allowed/out") to "/dev/stdout" }'
    outcome = cli("gsc", "--sandbox", "--allow-dir", "allowed", "-n", script, "two")
    assert outcome == ("a\nb\n", "", 0)


def test_in_place_edits_a_file_once_by_any_name():
    os.symlink("two", "soft")
    os.link("two", "hard")
    assert cli("gsc", "-i", DOUBLE, "two", "./two", "soft", "hard") == ("", "", 0)
    assert saved("two", "soft", "hard") == ["aa\nb\n"] * 3
    assert os.path.samefile("two", "hard")
    assert os.path.islink("soft")


def test_in_place_skips_a_binary_file_unless_told():
    save(one="a\0\n")
    outcome = cli("gsc", "-i", DOUBLE, "one", "two")
    assert outcome == ("", "one: warning: this is a binary file; only --binary edits it\n", 0)
    assert saved("one", "two") == ["a\0\n", "aa\nb\n"]
    assert cli("gsc", "-i", "--binary", DOUBLE, "one") == ("", "", 0)
    assert saved("one") == ["aa\0\n"]


@pytest.mark.parametrize("script", [DOUBLE, "end { print 1 }", 'line { print to "out" }'])
def test_in_place_refuses_to_empty_the_files(script):
    outcome = cli("gsc", "-n", "-i", script, "two")
    assert (outcome.status, "leave out -n" in outcome.stderr) == (2, True)
    assert saved("two") == ["a\nb\n"]


def test_in_place_keeps_what_a_function_prints():
    assert cli("gsc", "-ni", "func $keep() { print } /b/ line { $keep() }", "two") == ("", "", 0)
    assert saved("two") == ["b\n"]


def test_in_place_lists_what_it_changed_before_failing():
    outcome = cli("gsc", "-i", DOUBLE + "/c/ line { print 1 / 0 }", "two", "one")
    assert "'one' is unchanged\n  already changed: 'two'" in outcome.stderr
    assert saved("one", "two") == ["a\nb\nc\n", "aa\nb\n"]


@pytest.mark.parametrize(("jump", "second"), [("exit", "a\nb\n"), ("next file", "A\nB\n")])
def test_in_place_leaves_the_rest_as_it_was(jump, second):
    rest = "c\r\n" * 100_000 + "d"
    save(one="a\nb\n" + rest)
    script = f"line {{ set @line, $upper(@line) }} /B/ line {{ {jump} }}"
    assert cli("gsc", "-i", script, "one", "two") == ("", "", 0)
    assert saved("one", "two") == ["A\nB\n" + rest, second]


def test_in_place_keeps_skipped_lines_and_prints_the_ends_apart():
    script = 'line { set @line, "" } end file { print @line.line } end { print "e" }'
    assert cli("gsc", "-i", "--skip", "1", script, "one") == ("3\ne\n", "", 0)
    assert saved("one") == ["a\n"]


@pytest.mark.parametrize(("ends", "written"), [("lf", "a\nb\nc"), ("crlf", "a\r\nb\r\nc")])
@pytest.mark.parametrize("options", [[], ["--header"], ["--csv"], ["--record", "file"]])
def test_converting_line_ends(ends, written, options):
    save(one="a\r\nb\nc")
    assert cli("gsc", "-i", "--line-ends", ends, *options, "", "one") == ("", "", 0)
    assert saved("one") == [written]


@pytest.mark.parametrize(
    "words", [["-e", "print 1;", "-e", "print #x"], ["-f", "script"], ["print 1; print #x"]]
)
def test_the_short_command_takes_options_anywhere(words):
    save(script="print 1; print #x")
    assert cli("gsc", *words, "one", "-v", "x=2.50") == ("1\n2.50\n", "", 0)


def test_reading_a_file_again_shows_what_was_written_to_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    script = (
        """/[ac]/ line { print @line to "log" } line { print $replace($read("log"), "\\n", "") }"""
    )
    assert gsc.run(script, "a\nb\nc\nd\n", quiet=True).stdout == "a\na\nac\nac\n"


def test_a_preview_writes_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old").write_text("kept\n")
    outcome = cli(
        "gsc", "--diff", 'line { print @line to "old"; print @line to "new" }', input="a\n"
    )
    assert outcome == ("", "", 0)
    assert ((tmp_path / "old").read_text(), (tmp_path / "new").exists()) == ("kept\n", False)
