"""`systools.pika`, `help.pika` and `interactive.pika`."""

import os
from importlib import import_module
from pathlib import Path

import pytest

from scriptlangs import RunError, pika_strings
from scriptlangs.core.run.policy import Policy
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings import extras
from scriptlangs.pika_strings.driver import LanguageDriver
from scriptlangs.pika_strings.library.paths import WindowsPaths
from scriptlangs.pika_strings.library.registry import ROUTINES
from tests.pika_strings.rows import each_row
from tests.support import Outcome, cli


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path / "tmp"))
    monkeypatch.delenv("PIKAINCLUDE", raising=False)
    for name in ("d", "d/sub", "e", "tmp"):
        os.mkdir(name)
    for age, (name, content) in enumerate({"a.txt": "aaa", "b c.txt": "b", ".h": ""}.items()):
        Path("d", name).write_text(content)
        os.utime(f"d/{name}", (1000 - age, 1000 - age))
    return tmp_path


def systools(code, *args, **options):
    script = """include('systools.pika');
    ls = function { s = ''; dir($0, >s #= $0 # ';', coalesce(@$1), coalesce(@$2, false)); s };
    if ((failure = try(>print(evaluate(::$1, @::)))) != '') print('! ' # failure)"""
    return pika_strings.run(script, args=[code, *args], **options).stdout.removesuffix("\n")


@each_row(r"""
appendDirSlash('') # appendDirSlash('a') # appendDirSlash('b/') # removeDirSlash('c//') --> a/b/c/
splitPath('a.b/c.d.e', @x, @y, @z); x # ' ' # y # ' ' # z --> a.b/ c.d .e
basenameOfPath('.rc') # '|' # extensionOfPath('a.b/c') # '|' # filenameOfPath('a\b') --> ||a\b
ls('d/') # ls('d') # ls('nowhere/') # ls('*/*.txt') --> a.txt;b c.txt;sub/;d/;a.txt;b c.txt;
ls('d/.*') # ls('d/[b-z]*', 'name', true) --> .h;sub/;b c.txt;
ls('d/*.txt', 'time') # ls('d/*.txt', 'size', true) --> b c.txt;a.txt;a.txt;b c.txt;
ls('d/', 'colour') --> ! Invalid order: 'colour'
pathExists('d/?.txt') # pathExists('d/*h') # pathExists('d/a.txt/') --> truefalsefalse
pathExists(char(0)) # isFileNewer('d', 'none') # isFileNewer('none', 'no') --> falsetruefalse
copyFile('d/*.txt', 'e'); ls('e/') # isFileNewer('e/a.txt', 'd/a.txt') --> a.txt;b c.txt;false
copyFile('d/*', 'e', false) # ls('e/') --> 1a.txt;b c.txt;
copyFile('d/*.txt', 'f', false) # pathExists('f') --> 1false
copyFile('d/a.txt', 'd', false) # load('d/a.txt') --> 1aaa
copyFile('no', 'd/a.txt', false) # copyFile('e', 'd/a.txt', false) # load('d/a.txt') --> 11aaa
copyFile('no', 'x y') --> ! Error executing "cp -fp no 'x y' 1>/dev/null 2>&1": 1
moveFile('d/a*', 'd/b c.txt'); moveFile('d/sub', 'e'); load('d/b c.txt') # ls('e/') --> aaasub/;
renameFile('d/a.txt', 'b c.txt'); renameFile('d/b c.txt', 'z'); ls('d/') --> a.txt;sub/;z;
eraseFile('none') # eraseFile('d/*', false) # ls('d/') --> 01sub/;
concatFiles('d/*.txt', 'd/a.txt', 'all'); load('all') # fileSize('all') --> aaabaaa7
try(>concatFiles('d/b*', 'none', 'd/a.txt')){:19} # load('d/a.txt') --> Error concatenatingaaa
makeDir('d', false) # removeDir('d', false) # removeDir('e') # makeDir('e/f', false) --> 1101
t = makeTempDir(); save(t # 'f', 1); wipeTempDir(t); wipeTempDir(t) # ls('tmp/') --> 0
wipeTempDir(TEMP_DIR # '../d') --> ! Cannot wipe directories that are not temporary
wipeTempDir(TEMP_DIR) --> ! Cannot wipe directories that are not temporary
wipeTempDir(TEMP_DIR # '..') --> ! Cannot wipe directories that are not temporary
shell('exit 3') --> ! Error executing 'exit 3': 3
pipe('echo " o "; echo e >&2; exit 2', false, @e, @s) # escape(e) # s --> o"e\n"512
pipe('echo e >&2; false') --> ! Error executing 'echo e >&2; false' (256): e  (256)
wildmatch(randomFilename(), '[0-9A-F]????????') # sleep(0) --> true0
""")
def test_systools(code, expected):
    assert systools(code).strip() == expected


def test_wiping_follows_no_link():
    os.symlink("../d", "tmp/link")
    assert systools("wipeTempDir(TEMP_DIR # 'link/sub')").startswith("! Cannot wipe")
    assert systools("wipeTempDir(TEMP_DIR # 'link/')") == "0"
    assert os.listdir("tmp") == [] and len(os.listdir("d")) == 4


@pytest.mark.parametrize("function", ["quotePath", "quoteWildcardPath"])
def test_a_quoted_path_stays_one_word(function):
    name = "~a b\t'c' \"d\" $e `f` ;g &h |i <j >k (l) {m,n} #o !p \\q\nr"
    assert systools(f"pipe('printf [%s] ' # {function}(::$2))", name) == f"[{name}]"


def test_paths_on_windows():
    paths = WindowsPaths()
    assert [paths.folder(each) for each in ("c:x", "a/b\\c")] == ["c:", "a/b\\"]
    assert paths.with_slash("c:") + paths.from_native("a\\b") == "c:a/b"
    assert paths.quote("a b/%x%&") == '"a b\\"^%"x"^%"&"'
    with pytest.raises(RunError):
        paths.quote('a"b')


SANDBOX = {"sandbox": True, "allow_dirs": ["d"]}


def test_files_need_no_shell():
    code = "makeDir('d/n'); copyFile('d/*.txt', 'd/n'); eraseFile('d/n/a*'); ls('d/n/')"
    assert systools(code, **SANDBOX) == "b c.txt;"


@pytest.mark.parametrize(
    "code",
    [
        *("shell('true')", "pipe('true')", "currentDir()", "makeTempDir()", "ls('e/')"),
        *("pathExists('e')", "pathExists('*')", "fileSize('e')", "isFileNewer('d', 'e')"),
        *("makeDir('n')", "removeDir('e')", "eraseFile('d/../*')", "run('d/../x.pika')"),
        *("copyFile('d/a.txt', 'e')", "moveFile('d/a.txt', 'n')", "concatFiles('d/a.txt', 'n')"),
        *("renameFile('d/a.txt', '../n')", "TEMP_DIR = './'; wipeTempDir('./e')"),
    ],
)
def test_the_sandbox_holds(code):
    with pytest.raises(RunError, match="sandbox"):
        systools(code, **SANDBOX)
    assert sorted(os.listdir()) == ["d", "e", "tmp"]


def test_include_searches_and_keeps_the_root(monkeypatch):
    monkeypatch.setenv("PIKAINCLUDE", "none;e")
    Path("d/main.pika").write_text(
        "include('systools.pika'); include('sub/a.pika', 1); include('d/sub/a.pika');"
        "print(try(>include('c.pika')) # run.root); print(try(>run('none.pika')))"
    )
    Path("d/sub/a.pika").write_text("include('b.pika'); print(run.root # $1)")
    Path("d/sub/b.pika").write_text("include('stdlib.pika'); print('b')")
    Path("e/c.pika").write_text("throw(run.root)")
    expected = "b\nd/sub/1\ne/d/\nCannot open file for reading: 'd/none.pika'\n"
    assert cli("run", "d/main.pika") == Outcome(expected, "", 0)


@pytest.mark.parametrize("name", ["systools", "help", "debug", "interactive", "default"])
def test_a_file_on_disk_wins(name):
    Path(f"{name}.pika").write_text("mine = function { print(1) }")
    Path("stdlib.pika").write_text("throw('read')")
    code = f"include('stdlib.pika'); include('{name}.pika'); mine()"
    assert cli("run", "--lang", "pika", "-e", code) == Outcome("1\n", "", 0)


def test_a_script_does_not_stand_in_for_the_file_of_its_own_name():
    Path("systools.pika").write_text("include('systools.pika'); print(DIR_SLASH)")
    assert cli("run", "systools.pika") == Outcome("/\n", "", 0)


@pytest.mark.parametrize("file", sorted({*extras.FILES.values()}))
def test_a_name_exists_only_after_its_file(file):
    names = [name for name, owner in extras.FILES.items() if owner == file]
    test = "print(" + " # ".join(f"exists(@::{name})" for name in names) + ");"
    stdout = pika_strings.run(f"{test} include('{file}'); {test}").stdout
    assert stdout.split() == ["false" * len(names), "true" * len(names)]
    topic = file.removesuffix(".pika")
    import_module(f"scriptlangs.pika_strings.library.{topic}")
    assert {*extras.functions_of(topic).values()} <= ROUTINES.keys()


@pytest.mark.parametrize(
    ("code", "part"),
    [
        ("dirOfPath('a')", "hint: it exists after include('systools.pika')"),
        ("include('systools.pika'); dirOfPth('a')", "did you mean 'dirOfPath'?"),
        ("include('systools.pika'); copyFile('a')", "write copyFile(pattern, to, [throwOnError])"),
    ],
)
def test_the_checker_knows_the_names(code, part):
    assert part in cli("check", "--lang", "pika", "-e", code).stderr


def test_a_run_names_the_file_to_include():
    assert "include('systools.pika')" in cli("run", "--lang", "pika", "-e", "1 # TEMP_DIR").stderr


def test_an_editor_is_told_only_of_the_included_names():
    driver = LanguageDriver({}, Policy())
    assert driver.explain("dir", driver.analyse(Source("include('systools.pika')")))
    assert not driver.explain("dir", driver.analyse(Source("dir = 1")))


@pytest.mark.parametrize(
    ("code", "part"),
    [
        ("help()", "SYNTAX\nhelp([page])\n"),
        ("help('chop')", "All but the last count characters."),
        ("help('chpo')", "Did you mean 'chop'?"),
        ("help('#queues')", "popBack, popFront, pushBack"),
        ("help('/CUBE ROOT')", "cbrt"),
        ("describe('#mine', 'f', 'f(x)', , 'f(1)'); help('f')", "#mine\n\nEXAMPLE(S)\nf(1)\n"),
        ("describe('#mine', 'f', 'f(x)'); help('#categories')", "#math, #mine, #objects"),
        ("print(help.abs.category # help._categories['#math'].abs)", "#mathabs"),
    ],
)
def test_help(code, part):
    assert part in pika_strings.run(f"include('help.pika'); {code}").stdout


def test_a_prompt_in_a_frame():
    code = "include('interactive.pika'); function { x = 2; interact('>', @$); print(x) }()"
    typed = "x *= {\n3\n}\nnone\n_ # 'a'\nx=\nexit\n"
    assert pika_strings.run(code, typed).stdout == (
        ">----- ( 6 )\n>!!!!! Undefined: 'none'\n>----- ( '6a' )\n>x = 6;\n>6\n"
    )


def test_the_default_script_is_the_prompt():
    Path("a b.pika").write_text("$1 * 2")
    stdout = pika_strings.run("run('default.pika')", "%'a b.pika' 4\n%\nchop?\n").stdout
    assert stdout.count("Pika> ----- ( 8 )") == 2 and "chop(string, count)" in stdout


def test_the_repl_does_not_list_what_a_built_in_file_defines():
    typed = "include('help.pika'); include('systools.pika'); TEMP_DIR = 'mine'; void\n:vars\n"
    listed = cli("repl", "--lang", "pika", input=typed).stdout.splitlines()
    assert [each for each in listed if not each.startswith("included.")] == ["TEMP_DIR = 'mine'"]
