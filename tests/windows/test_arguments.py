"""On Windows no shell expands a command's words, and the command expands only file names."""

import os
import subprocess

import pytest

from tests.support import COMMAND, Outcome, spawn

only_on_windows = pytest.mark.skipif(os.name != "nt", reason="the shell expands wildcards")
ARGUMENTS = "var i: integer; begin for i := 1 to paramcount do writeln(paramstr(i)) end."


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    for name in ("B.txt", "a.txt", "[a].log", "a.log", "sub dir/c.txt"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(f"{name}\n".encode())
    (tmp_path / "copy.gsc").write_bytes(b"line { }\n")
    (tmp_path / "args.pas").write_bytes(f"program p; {ARGUMENTS}\n".encode())
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("temp", str(tmp_path))
    monkeypatch.setenv("USERPROFILE", str(tmp_path / "sub dir"))


@pytest.mark.parametrize("command", ["run --lang gsc -e", "gsc", "gsc -e"])
def test_code_is_not_expanded(command):
    code = 'set $temp, "%temp%"; print $temp;'
    assert spawn(*command.split(), code) == Outcome("%temp%\n", "", 0)


@pytest.mark.parametrize("value", ["*", "~", "%temp%", "$temp"])
def test_the_value_of_an_option_is_not_expanded(value):
    outcome = spawn("gsc", "-n", "-F", value, "line { print @field[2] }", input=f"1{value}2\n")
    assert outcome == Outcome("2\n", "", 0)


@pytest.mark.parametrize("options", [[], ["--no-warnings"]])
def test_the_arguments_of_a_script_arrive_as_they_are(options):
    words = ["$temp", "%temp%", "~", "*", "what?", "[a].txt", "*.none"]
    assert spawn("run", *options, "args.pas", *words).stdout.splitlines() == words


@only_on_windows
@pytest.mark.parametrize(
    ("words", "found"),
    [
        (["gsc", "line { }", "*.txt"], ["a.txt", "B.txt"]),
        (["gsc", "-f", "copy.gsc", "[a].*"], ["[a].log"]),
        (["run", "copy.gsc", "?.log", "sub dir\\*"], ["a.log", "sub dir/c.txt"]),
        (["run", "--no-warnings", "copy.gsc", "**\\c.txt"], ["sub dir/c.txt"]),
        (["run", "copy.gsc", "~\\c.txt"], ["sub dir/c.txt"]),
        (["run", "args.pas", "*.txt"], ["a.txt", "B.txt"]),
    ],
)
def test_wildcards_name_files(words, found):
    assert spawn(*words).stdout.splitlines() == found


@only_on_windows
def test_a_lone_star_gives_gsc_every_file(tmp_path):
    assert spawn("run", "..\\copy.gsc", "*", cwd=tmp_path / "sub dir").stdout == "sub dir/c.txt\n"


@only_on_windows
def test_quotes_keep_a_wildcard_for_the_script():
    line = subprocess.list2cmdline([*COMMAND, "run", "args.pas"]) + ' "*.txt" ?.log'
    assert subprocess.check_output(line, input=b"").split() == [b"*.txt", b"a.log"]


@only_on_windows
def test_check_and_fmt_take_wildcards(tmp_path):
    (tmp_path / "wide.gsc").write_bytes(b"print   1;\n")
    assert spawn("check", "*.gsc", "*.pas") == Outcome("", "", 0)
    assert "wide.gsc" in spawn("fmt", "--check", "*.gsc").stdout
