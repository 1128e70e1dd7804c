"""Every way in which a script can reach outside itself asks the policy first, on each engine."""

import builtins
import os
import sys
import traceback
from functools import cache

import pytest

from scriptlangs import CompileError, RunError, gsc, pascal, pika_strings, pil, stril
from scriptlangs.core.run import policy

ENGINES = ["python", "native"]
_FILE_CALLS = "stat lstat access listdir scandir open mkdir rmdir remove unlink rename replace"

# The scripts catch what errors they can. Only the folder `open` is allowed.
GSC = [
    'print $read("closed/a");',
    'print 1 to "closed/new";',
]
PIL = [
    "n := fileexists('closed/a')",
    "n := filesize('closed/a')",
    "n := fileread('closed/a', 1, $s)",
    "n := filewrite('closed/a', 0, 'x')",
    "n := filewrite('closed/a', -1, 'x')",
]
STRIL = ["d|f<closed/a,f|f<3", "d|f<closed/new,f|f<3"]
_SYSTOOLS = [
    "run('closed/a')",
    "eraseFile('closed/a')",
    "eraseFile('closed/*')",
    "moveFile('closed/a', 'open/b')",
    "moveFile('open/a', 'closed/b')",
    "copyFile('closed/a', 'open/b')",
    "copyFile('open/a', 'closed')",
    "renameFile('closed/a', 'b')",
    "renameFile('open/a', '../closed/b')",
    "concatFiles('closed/a', 'open/b')",
    "concatFiles('open/a', 'closed/b')",
    "makeDir('closed/new')",
    "removeDir('closed/inner')",
    "dir('closed/', >1)",
    "dir('*/a', >1)",
    "fileSize('closed/a')",
    "pathExists('closed/a')",
    "isFileNewer('open/a', 'closed/a')",
    "currentDir()",
    "::TEMP_DIR = 'closed/'; makeTempDir()",
    "::TEMP_DIR = 'closed/'; wipeTempDir('closed/inner')",
]
PIKA = [
    "load('closed/a')",
    "save('closed/a', 'x')",
    "run('closed/a')",
    "include('closed/a')",
    *[f"include('systools.pika'); {each}" for each in _SYSTOOLS],
]
IRIE = [
    "reset(f, 'closed/a')",
    "rewrite(f, 'closed/a')",
    "append(f, 'closed/a')",
    "open(f, 'closed/a', readmode + writemode)",
    "assign(f, 'closed/a'); erase(f)",
    "assign(f, 'closed/a'); rename(f, 'open/b')",
    "assign(f, 'open/a'); rename(f, 'closed/b')",
    "chdir('closed')",
    "chdir('open'); reset(f, '../closed/a')",
    "mkdir('closed/new')",
    "rmdir('closed/inner')",
    "opendir(d, 'closed')",
    "s := fexpand('closed')",
    "getfilemode('closed/a', n)",
    "getfiledate('closed/a', n, n, n)",
    "getfiletime('closed/a', n, n, n)",
    "setfiledate('closed/a', 2001, 2, 3)",
    "setfiletime('closed/a', 1, 2, 3)",
]
TURBO = [
    *[f"assign(f, 'closed/a'); {each}(f)" for each in ("reset", "rewrite", "append", "erase")],
    "assign(b, 'closed/a'); reset(b, 1)",
    "assign(f, 'open/a'); rename(f, 'closed/b')",
    *[f"{each}('closed/inner')" for each in ("mkdir", "rmdir", "chdir")],
    *[f"{each}('closed/a')" for each in ("fileexists", "deletefile", "expandfilename", "fexpand")],
    *[f"{each}('closed/inner')" for each in ("directoryexists", "createdir", "removedir")],
    "forcedirectories('closed/new/deep')",
    "setcurrentdir('closed')",
    "renamefile('closed/a', 'open/b')",
    "sysutils.findfirst('closed/*', faanyfile, hit)",
    "dos.findfirst('closed/*', anyfile, found)",
    "getdir(0, s)",
    "getcurrentdir",
]
IRIE_OTHERS = {
    "n := system('true')": "running commands",
    "exec('true', '')": "running commands",
    "popen(f, 'true', readmode)": "running commands",
    "s := getenv('HOME')": "reading the environment",
    "new(db); db.open('SQLITE;open/base')": "using databases",
    "n := magnitude(1)": "calling native code",
    "n := order(1)": "using the network",
}
TURBO_OTHERS = dict.fromkeys(
    ["getenv('HOME')", "getenvironmentvariable('HOME')", "gettempdir"], "reading the environment"
)


def _numbered(statements):
    cases = (f"{number}: begin {each} end" for number, each in enumerate(statements))
    return f"case n of {'; '.join(cases)} end"


_PROGRAMS = {
    "irie": f"""program p; var f: text; d: dir; n: integer; s: string; db: connection;
        function magnitude(n: integer): integer; external dll='absent' name='abs';
        function order(n: integer): integer; external dll='ws2_32.dll' name='htonl';
        begin traperrors(false); read(n); {_numbered([*IRIE, *IRIE_OTHERS])} end.""",
    "turbo": f"""program p; {{$mode objfpc}} {{$I-}} uses dos, sysutils;
        var f: text; b: file; n: integer; s: string; hit: tsearchrec; found: searchrec;
        begin read(n); try {_numbered([*TURBO, *TURBO_OTHERS])} except end end.""",
}


@cache
def _compiled(dialect):
    return pascal.compile(_PROGRAMS[dialect], dialect=dialect)


def run(language, action, **options):
    if language in _PROGRAMS:
        actions = [*IRIE, *IRIE_OTHERS] if language == "irie" else [*TURBO, *TURBO_OTHERS]
        return _compiled(language).run(f"{actions.index(action)}\n", **options)
    if language == "pika":
        return pika_strings.run(f"try(>{{ {action} }})", **options)
    return {"gsc": gsc, "pil": pil, "stril": stril}[language].run(action, **options)


def on_each_engine(**actions):
    return [
        pytest.param(language, action, options, id=f"{language} {engine}: {action}")
        for language, listed in actions.items()
        for engine in (["python"] if language in ("pil", "stril") else ENGINES)
        for options in [{} if language in ("pil", "stril") else {"engine": engine}]
        for action in listed
    ]


@pytest.fixture(autouse=True)
def folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in ("open", "closed"):
        os.makedirs(f"{folder}/inner")
        (tmp_path / folder / "a").write_text("1\n")


@pytest.fixture
def touched(monkeypatch):
    """The calls about the folder `closed`, but for those by which the policy decides."""
    calls = []

    def watch(module, name):
        def watched(*arguments, **options):
            paths = [os.fsdecode(it) for it in arguments if isinstance(it, str | bytes)]
            if any("closed" in os.path.normpath(each).split(os.sep) for each in paths):
                files = [it.f_code.co_filename for it, _ in traceback.walk_stack(sys._getframe())]
                calls.extend([] if policy.__file__ in files else [(name, *paths)])
            return original(*arguments, **options)

        original = getattr(module, name)
        monkeypatch.setattr(module, name, watched)

    watch(builtins, "open")
    for name in [*_FILE_CALLS.split(), "utime", "chmod"]:
        watch(os, name)
    return calls


@pytest.mark.parametrize(
    ("language", "action", "options"),
    on_each_engine(gsc=GSC, pil=PIL, stril=STRIL, pika=PIKA, irie=IRIE, turbo=TURBO),
)
def test_a_file_is_denied_before_it_is_touched(language, action, options, touched):
    with pytest.raises(RunError, match="the sandbox does not allow access to"):
        run(language, action, sandbox=True, allow_dirs=["open"], **options)
    assert touched == []
    assert run(language, action, sandbox=True, allow_dirs=["."], **options).exit_code == 0


OTHERS = {
    "stril": {"x<true": "running commands"},
    "pika": {
        "system('true')": "running commands",
        "include('systools.pika'); shell('true')": "running commands",
        "include('systools.pika'); pipe('true')": "running commands",
        "getenv('HOME')": "reading the environment",
    },
    "irie": IRIE_OTHERS,
    "turbo": TURBO_OTHERS,
}


@pytest.mark.parametrize(("language", "action", "options"), on_each_engine(**OTHERS))
def test_what_no_allowed_folder_allows(language, action, options):
    with pytest.raises(RunError, match=f"the sandbox does not allow {OTHERS[language][action]}"):
        run(language, action, sandbox=True, allow_dirs=["."], **options)


@pytest.mark.parametrize(
    "heading", ["{$I closed/u.inc}", "uses u;", "uses u in 'closed/u.pas';", "{$I closed/U.INC}"]
)
def test_pascal_reads_no_source_from_a_denied_folder(heading, tmp_path, request):
    (tmp_path / "closed/u.inc").write_text("const c = 7;")
    (tmp_path / "closed/u.pas").write_text("unit u; interface const c = 7; implementation end.")
    source = f"program p; {heading} begin write(c) end."
    options = {"dialect": "turbo", "unit_path": ["closed"], "sandbox": True}
    assert pascal.run(source, allow_dirs=["closed"], **options).stdout == "7"
    touched = request.getfixturevalue("touched")
    with pytest.raises(CompileError):
        pascal.run(source, allow_dirs=["open"], **options)
    assert touched == []


@pytest.mark.parametrize("name", ["a", "absent"])
def test_pikascript_does_not_look_beside_a_script_in_a_denied_folder(name, touched):
    program = pika_strings.compile(f"print(try(>load('{name}')))", "../closed/main.pika")
    os.remove("open/a")
    os.chdir("open")
    assert "Cannot open" in program.run(sandbox=True, allow_dirs=["."]).stdout
    assert touched == []


def test_pikascript_passes_over_a_denied_working_folder():
    program = pika_strings.compile("print(trim(load('a')))", "../open/main.pika")
    os.chdir("closed")
    assert program.run(sandbox=True, allow_dirs=["../open"]).stdout == "1\n"


@pytest.mark.parametrize("name", ["A", "ABSENT"])
def test_a_denial_tells_nothing_of_what_a_drive_holds(name):
    with pytest.raises(RunError) as raised:
        pil.run(f"n := filesize('c:\\{name}')", drives={"c": "closed"}, sandbox=True)
    assert raised.value.message == f"the sandbox does not allow access to 'c:\\{name}'"


def test_a_drive_leads_into_an_allowed_folder_in_any_letter_case():
    options = {"drives": {"c": "."}, "sandbox": True, "allow_dirs": ["open"]}
    assert pil.run("writeln(filesize('c:\\OPEN\\A'))", **options).stdout == "2\n"


@pytest.mark.parametrize("engine", ENGINES)
def test_the_inputs_that_the_caller_names_are_allowed(engine):
    assert gsc.run("// line { }", args=["closed/a"], sandbox=True, engine=engine).stdout == "1\n"
