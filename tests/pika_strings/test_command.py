"""Files, the shell, and the run, check, show and repl commands."""

import codecs

import pytest
from pygments.token import Error, Keyword

from scriptlangs.pika_strings.highlighting import Highlighter
from tests.support import ROOT, Outcome, cli


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def run(code, *options, input=""):
    return cli("run", *options, "--lang", "pika", "-e", code, input=input)


SAVED_AS = pytest.mark.parametrize(
    ("encoding", "mark"),
    [
        ("utf-8", b""),
        ("utf-8", codecs.BOM_UTF8),
        ("utf-16-le", codecs.BOM_UTF16_LE),
        ("cp1252", b""),
    ],
)


@SAVED_AS
def test_scripts_however_they_are_saved(folder, encoding, mark):
    (folder / "lib.pika").write_bytes(mark + "#!pika\r\nword = 'på';\r\n".encode(encoding))
    (folder / "A.PIKA").write_bytes(mark + "run('lib.pika'); print(word # 'é')".encode(encoding))
    assert cli("run", "A.PIKA") == Outcome("påé\n", "", 0)


@SAVED_AS
def test_a_loaded_file_is_text_and_is_saved_as_it_was(folder, encoding, mark):
    (folder / "f").write_bytes(mark + "på\r\n".encode(encoding))
    assert run("s = load('f'); print(length(s)); save('f', s # 'é')").stdout == "4\n"
    assert (folder / "f").read_bytes() == mark + "på\r\né".encode(encoding)


@SAVED_AS
def test_input_however_it_is_saved(encoding, mark):
    typed = mark + "på\r\né\r\n".encode(encoding)
    assert run("print(input('') # '|' # input(''))", input=typed).stdout == "på|é\n"


def test_a_binary_file_keeps_its_bytes(folder):
    (folder / "a").write_bytes(bytes(range(256)))
    assert run("s = load('a'); save('b', s); print(ordinal(s{200}))").stdout == "200\n"
    assert (folder / "b").read_bytes() == bytes(range(256))


def test_a_script_that_decodes_utf8_itself_is_given_bytes(folder):
    (folder / "f").write_bytes("på".encode())
    code = """s = load('f'); n = 0;
    for (i = 0; i < length(s); ++i) if ((ordinal(s{i}) & 0xC0) != 0x80) ++n;
    print(s # ' ' # length(s) # ' ' # n)"""
    assert run(code).stdout == "på 3 2\n"


def test_an_include_is_found_beside_the_script_and_its_errors_name_it(folder):
    (folder / "app").mkdir()
    (folder / "app/main.pika").write_text("include('lib.pika');\nfail()")
    (folder / "app/lib.pika").write_text("\nfail = function { throw('no') }")
    outcome = cli("run", "app/main.pika")
    assert outcome.stderr.startswith("app/lib.pika:2:19: error: no\n")
    assert "in the script at app/main.pika:2:1" in outcome.stderr
    (folder / "app/lib.pika").write_text("\n1 +")
    assert cli("run", "app/main.pika").stderr.startswith("app/lib.pika:2:4: error: Syntax error")


def test_file_errors_can_be_caught():
    code = "print(try(>load('.'))); print(try(>save('no/f', ''))); print(try(>load(char(0))))"
    assert run(code).stdout.splitlines() == [
        "Error reading from file: '.'",
        "Cannot open file for writing: 'no/f'",
        'Cannot open file for reading: "\\x00"',
    ]


def test_input_ends_as_in_pikacmd():
    code = "for (; (e = try(>s = input('>'))) === ''; ) print(escape(s)); print(e)"
    assert run(code, input="a\r\n").stdout == ">'a'\n>''\n>Unexpected end of input file\n"


def test_the_shell_and_the_environment(monkeypatch):
    monkeypatch.setenv("PIKA_TEST", "set")
    code = "print(1); print(system('echo 2; exit 3')); print(getenv('PIKA_TEST'))"
    assert run(code).stdout == "1\n2\n768\nset\n"


def test_the_sandbox_allows_only_the_given_folder(folder):
    (folder / "open").mkdir()
    options = ("--sandbox", "--allow-dir", "open")
    allowed = "include('stdlib.pika'); save('open/f', 1); print(load('open/f'))"
    assert run(allowed, *options) == Outcome("1\n", "", 0)
    outcome = run("try(>save('open/../f', 1))", *options)
    assert outcome.status == 1 and "sandbox" in outcome.stderr


def test_exit_code():
    assert run("function { ::exitCode = 7 }()") == Outcome("", "", 7)
    assert "Invalid integer: 'bad'" in run("exitCode = 'bad'").stderr


@pytest.mark.parametrize(
    ("code", "hint"),
    [
        ("prnt(1)", "did you mean 'print'?"),
        ("n = 0; function { ++n }()", "to change the global variable, write ::n"),
        ("function { $1 }(1)", "the call lacks this argument"),
        ("x = if (true) 1 ? 2", "there is no '? :'"),
        ("function { return 1 }", "there is no 'return'"),
        ("while (true) { print(1); print(2) }", "there is no 'while'"),
    ],
)
def test_hints(code, hint):
    assert hint in run(code).stderr


@pytest.mark.parametrize(
    ("code", "warning"),
    [
        ("include('stdlib.pika'); tirm('a')", "'tirm' is called but never defined"),
        ("1 + 1 = 2", "this is not a variable"),
        ("if (1) 2", "the condition '1' is neither true nor false"),
        ("a {}", "this substring has no offset"),
    ],
)
def test_check_warns(code, warning):
    outcome = cli("check", "--lang", "pika", "-e", code)
    assert outcome.status == 0 and f"warning: {warning}" in outcome.stderr


def test_check_is_quiet_about_good_scripts():
    examples = sorted((ROOT / "corpora/pika_strings/examples").glob("*.pika"))
    assert cli("check", *examples) == Outcome("", "", 0)
    assert cli("check", "--lang", "pika", "-e", "include('mine.pika'); mine()").stderr == ""


@pytest.mark.parametrize(
    ("stage", "part"),
    [
        ("--tokens", "SUBSTRING"),
        ("--tree", "body: Character"),
        ("--python", "character(own['$0'], 1)"),
    ],
)
def test_show(stage, part):
    assert part in cli("show", stage, "--lang", "pika", "-e", "f = >$0{1}").stdout


def test_the_repl_keeps_its_state_through_errors(folder):
    (folder / "lib.pika").write_text("base = 10")
    typed = "f = function {\n$0 + base }; void\nf(1)\n:load lib.pika\nf(1)\n_ * 2\n:vars\n"
    outcome = cli("repl", "--lang", "pika", input=typed)
    assert outcome.stdout == "11\n22\nbase = 10\nf = function {\n$0 + base }\n"
    assert "Undefined: 'base'" in outcome.stderr


def test_highlighting_covers_the_examples():
    for path in (ROOT / "corpora/pika_strings/examples").glob("*.pika"):
        kinds = {kind for kind, _ in Highlighter().get_tokens(path.read_text())}
        assert Keyword in kinds and Error not in kinds
