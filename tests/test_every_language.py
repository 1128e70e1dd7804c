"""What has to hold alike in every language."""

import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from importlib.metadata import entry_points
from typing import NamedTuple

import pytest
from pygments.lexers import get_lexer_by_name
from pygments.token import Error

from scriptlangs import RunError
from scriptlangs.core.syntax.analysis import MAX_SOURCE_SIZE
from scriptlangs.languages import LANGUAGES, by_name
from tests.support import ROOT, cli, row_for, spawn


class Scripts(NamedTuple):
    greeting: str  # on two lines; prints "café"
    endless: str  # prints "before" first
    echo: str  # prints its input or its first argument
    hungry: str | None = None
    reader: str | None = None  # prints the first line of the file PATH
    shell: str | None = None


SCRIPTS = {
    "gsc": Scripts(
        'set $a, "café";\nprint $a;\n',
        'print "before"; while (1) { }',
        "// line { }",
        'set $a, "x"; while (1) { set $a, $a + $a; }',
    ),
    "pil": Scripts(
        "$a := 'café';\nwriteln($a);\n",
        "writeln('before'); while 1 do x := 1;",
        "writeln($1)",
        "$a := 'x'; while 1 do $a := $a + $a;",
        "x := fileread('PATH', 1, $a); writeln($a)",
    ),
    "stril": Scripts(
        "d|a<café\nw<|a\\a\n",
        "w<before\\a,1,j<1",
        "r|a,e<9,w<|a\\a",
        reader="d|f<PATH,f|f<3,i<3,r|a,e<9,w<|a\\a",
        shell="x<true",
    ),
    "pika": Scripts(
        "a = 'café';\nprint(a);\n",
        "print('before'); for (; true;) try(>{ for (; true;); })",
        "print($1)",
        "a = 'x'; for (; true;) try(>a = a # a)",
        "try(>print(trim(load('PATH'))))",
        "try(>system('true'))",
    ),
    "pascal": Scripts(
        "program p;\nbegin writeln('café') end.\n",
        "program p; begin writeln('before'); while true do end.",
        "program p; var s: string; begin readln(s); writeln(s) end.",
        "program p; type r = ^c; c = record n: r; a: array [1..999] of integer end; var l, q: r;"
        "begin l := nil; while true do begin new(q); q^.n := l; l := q end end.",
        "program p; var f: text; s: string;"
        "begin traperrors(false); reset(f, 'PATH'); readln(f, s); writeln(s) end.",
        "program p; begin traperrors(false); writeln(system('true')) end.",
    ),
}
each_language = pytest.mark.parametrize("name", [language.name for language in LANGUAGES])


def scripts(name):
    return row_for(name, SCRIPTS)


def having(script):
    return pytest.mark.parametrize("name", [n for n in SCRIPTS if getattr(SCRIPTS[n], script)])


def library(name):
    return import_module(by_name(name).package)


@each_language
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: ("\ufeff" + text).encode("utf-16-be"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.rstrip().encode(),
    ],
    ids=["mark", "utf-16", "utf-16-be", "crlf", "cr", "no last newline"],
)
def test_scripts_as_people_save_them(name, save, tmp_path):
    path = tmp_path / f"My Café{by_name(name).extensions[0].upper()}"
    path.write_bytes(save(scripts(name).greeting))
    assert cli("run", path) == ("café\n", "", 0)


@each_language
def test_windows_1252(name, tmp_path):
    (tmp_path / "script").write_bytes(scripts(name).greeting.encode("cp1252"))
    keeps_bytes = name in ("stril", "pascal")
    assert cli("run", "-l", name, tmp_path / "script").stdout == (
        "caf\udce9\n" if keeps_bytes else "café\n"
    )


@each_language
def test_the_c_locale(name, tmp_path):
    path = tmp_path / f"café{by_name(name).extensions[0]}"
    path.write_text(scripts(name).greeting, encoding="utf-8")
    plain = {**os.environ, "LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    assert spawn("run", path, env=plain) == ("café\n", "", 0)
    assert spawn("run", "-l", name, "-e", scripts(name).greeting, env=plain) == ("café\n", "", 0)
    args = [] if name == "gsc" else ["é"]
    echoed = spawn("run", "-l", name, "-e", scripts(name).echo, *args, input="é\n", env=plain)
    assert echoed == ("é\n", "", 0)


@each_language
@pytest.mark.parametrize("command", ["run", "check", "show"])
@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\x7fELF\2\1\1" + bytes(range(256)), "this is a binary file, not a script"),
        (
            "print 1".encode("utf-16-le"),
            "this is UTF-16 without a byte-order mark; save it as UTF-8",
        ),
        (b" " * (MAX_SOURCE_SIZE + 1), "the script is larger than the limit of 8 MB"),
    ],
    ids=["binary", "utf-16", "huge"],
)
def test_a_file_that_is_no_script_gets_one_line(name, command, content, message, tmp_path):
    (path := tmp_path / "file").write_bytes(content)
    assert cli(command, "-l", name, path) == ("", f"{path}: error: {message}\n", 2)


@each_language
def test_the_time_limit(name):
    outcome = spawn("run", "--timeout", "2", "-l", name, "-e", scripts(name).endless)
    assert (outcome.stdout, outcome.status) == ("before\n", 1)
    assert "error: the time limit of 2 s was exceeded" in outcome.stderr


@having("hungry")
def test_the_memory_limit(name):
    outcome = spawn("run", "--max-memory", "40M", "-l", name, "-e", scripts(name).hungry)
    assert outcome.status == 1
    assert "error: the memory limit of 40M was exceeded" in outcome.stderr


@each_language
def test_cancelling_from_another_thread(name):
    program, cancel = library(name).compile(scripts(name).endless), threading.Event()
    threading.Timer(0.3, cancel.set).start()
    with pytest.raises(RunError, match="the run was cancelled"):
        program.run(cancel=cancel)


@having("reader")
def test_the_sandbox_allows_only_the_given_folder(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    os.mkdir("open")
    (tmp_path / "open" / "a").write_text("public\n")
    (tmp_path / "opened").write_text("secret\n")
    os.symlink("../opened", "open/link")

    def read(path):
        script = scripts(name).reader.replace("PATH", path)
        return cli("run", "--sandbox", "--allow-dir", "open", "-l", name, "-e", script)

    assert read("open/a") == ("public\n", "", 0)
    for path in ("opened", "open/../opened", "open/link"):
        outcome = read(path)
        assert (outcome.stdout, outcome.status) == ("", 1)
        assert f"the sandbox does not allow access to '{path}'" in outcome.stderr


@having("shell")
def test_the_sandbox_denies_commands(name):
    with pytest.raises(RunError, match="the sandbox does not allow running commands"):
        library(name).run(scripts(name).shell, sandbox=True)


@each_language
def test_one_program_in_eight_threads(name):
    program = library(name).compile(scripts(name).echo)

    def echo(number):
        return program.run(f"{number}\n", args=[] if name == "gsc" else [str(number)]).stdout

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(echo, range(200))) == [f"{number}\n" for number in range(200)]


@each_language
def test_pygments_knows_every_example(name):
    language = by_name(name)
    folder = ROOT / "corpora" / language.package.rpartition(".")[2] / "examples"
    for path in folder.glob(f"*{language.extensions[0]}"):
        text = path.read_text("utf-8")
        tokens = list(language.highlighter()(stripnl=False).get_tokens(text))
        assert "".join(value for _, value in tokens) == text
        assert [value for kind, value in tokens if kind is Error] == []
    (alias, *_) = language.highlighter().aliases
    is_installed = entry_points(group="pygments.lexers", name=alias)
    assert is_installed, f"add '{alias}' to the entry points in pyproject.toml, and run `make test`"
    assert type(get_lexer_by_name(alias)) is language.highlighter()


@pytest.mark.parametrize(
    ("command", "module", "said", "status"),
    [
        ("fmt", "formatting", "note: this language has no formatter", 0),
        ("debug", "debugging", "PIL has no debugger", 2),
    ],
)
def test_a_language_may_lack_a_tool(command, module, said, status, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, f"scriptlangs.pil.{module}", None)
    (path := tmp_path / "a.pil").write_text("n:=1")
    outcome = cli(command, path)
    assert said in outcome.stderr
    assert (outcome.status, path.read_text()) == (status, "n:=1")
