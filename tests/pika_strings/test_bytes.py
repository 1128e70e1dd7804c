"""`--bytes`, `--no-bytes`, the guess between them, and exact copies."""

import codecs

import pytest

from scriptlangs import RunError, pika_strings
from tests.support import Outcome, cli

DECODER = "isTail = function { (ordinal($0) & 0xC0) == 0x80 };"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def run(code, *options, args=(), input=""):
    return cli("run", *options, "--lang", "pika", "-e", code, *args, input=input)


@pytest.mark.parametrize(("flag", "size"), [("--bytes", 2), ("--no-bytes", 1)])
def test_a_flag_holds_everywhere(folder, monkeypatch, flag, size):
    monkeypatch.setenv("É", "é")
    (folder / "é").write_text("é", "utf-8")
    (folder / "é.pika").write_text("::word = 'é'", "utf-8")
    code = f"""{DECODER} include('systools.pika'); include('é.pika');
    dir('é', >name = $0);
    compose(@all, 'é', $1, getenv('É'), load('é'), input('é'), word, name, pipe('echo é'));
    iterate(@all, >print($2 # length($2))); system('echo é')"""
    expected = "é" + f"é{size}\n" * 8 + "é\n"
    assert run(code, flag, args=["é"], input="é\n") == Outcome(expected, "", 0)


def test_a_script_keeps_the_bytes_of_its_own_encoding(folder):
    (folder / "t.pika").write_bytes(b"print(escape('\xe9'))")
    assert cli("run", "--bytes", "t.pika").stdout == '"\\xe9"\n'


def test_char_makes_a_byte(folder):
    code = "save('f', char(0) # char(200) # \"\\xff\"); print(try(>char(256)))"
    assert run(code, "--bytes").stdout == "Illegal character code: 256\n"
    assert (folder / "f").read_bytes() == b"\0\xc8\xff"


def test_an_error_is_still_text():
    shown = run("x = 'éé'; throw('å')", "--bytes").stderr
    assert shown.startswith("<code>:1:11: error: å\n    x = 'éé'; throw('å')\n")


@pytest.mark.parametrize("command", ["run", "check", "debug", "repl"])
def test_both_flags_are_refused(command):
    code = () if command == "repl" else ("-e", "1")
    outcome = cli(command, "--bytes", "--no-bytes", "--lang", "pika", *code)
    assert outcome.status == 2 and "not both" in outcome.stderr


@pytest.mark.parametrize(
    ("test", "is_guessed"),
    [
        ("(c & 0xE0) == 0xC0", True),
        ("(c&192)!==128", True),
        ("0x80 == (abs(c) & 0xc0)", True),
        ("(0xC0 & abs(c)) != 0x80", True),
        ("(c & 0xC0) == 0x40", False),
        ("(c & 0xC0) == 0x800", False),
        ("'(c & 0xC0) == 0x80'", False),
        ("1 /* (c & 0xC0) == 0x80 */", False),
    ],
)
def test_the_guess(test, is_guessed):
    code = f"print(length('é'));\nc = 1; x = {test}"
    stdout, stderr, _ = run(code)
    assert stdout == ("2\n" if is_guessed else "1\n")
    assert [each in stderr for each in ("<code>:2:", "--bytes", "--no-bytes")] == [is_guessed] * 3
    assert cli("check", "--lang", "pika", "-e", code).stderr == stderr
    assert cli("check", "--bytes", "--lang", "pika", "-e", code).stderr == ""


@pytest.mark.parametrize(
    "inclusion",
    [
        "include('lib/outer.pika')",
        "run(run.root # 'lib/outer.pika')",
        "include.addSearchPath('app/lib'); include(\"inner.pika\")",
        "evaluate(load('lib/inner.pika'))",
    ],
)
def test_the_guess_follows_inclusions(folder, inclusion):
    (folder / "app/lib").mkdir(parents=True)
    (folder / "app/lib/outer.pika").write_text("include('inner.pika'); f = >include('outer.pika')")
    (folder / "app/lib/inner.pika").write_text("\n\n" + DECODER)
    main = f"include('systools.pika'); print(length('é'));\n{inclusion}"
    (folder / "app/main.pika").write_text(main, "utf-8")
    stdout, stderr, _ = cli("run", "app/main.pika")
    assert stdout == "2\n" and stderr.count("warning") == 1
    assert stderr.startswith("app/main.pika:2:") and "inner.pika:3 " in stderr
    assert cli("check", "app/main.pika").stderr == stderr
    assert "warning" not in cli("check", "--sandbox", "app/main.pika").stderr


@pytest.mark.parametrize(
    ("before", "expected", "effect"),
    [("'e'", "e 1 2\n", "a character is a byte"), ("'é'", "é 1 2\n", "only what is read next")],
)
@pytest.mark.parametrize("call", ["include($1)", "evaluate(load($1))"])
def test_a_decoder_with_a_computed_name(folder, call, before, expected, effect):
    (folder / "lib.pika").write_text(DECODER)
    (folder / "f").write_text("é", "utf-8")
    code = f"s = {before}; {call}; print(s # ' ' # length(s) # ' ' # length(load('f')))"
    stdout, stderr, _ = run(code, args=["lib.pika"])
    assert stdout == expected and stderr.startswith("lib.pika:1:") and effect in stderr


def test_the_repl():
    typed = "x = 'é'\nlength(x)\n:vars\n"
    assert cli("repl", "--bytes", "--lang", "pika", input=typed).stdout.startswith("é\n2\n")
    typed = f"{DECODER} void\nlength('é')\n"
    stdout, stderr, _ = cli("repl", "--lang", "pika", input=typed)
    assert stdout == "2\n" and "--no-bytes" in stderr
    assert cli("repl", "--no-bytes", "--lang", "pika", input=typed) == Outcome("1\n", "", 0)


def test_the_debugger(folder):
    (folder / "t.pika").write_text("x = 'é';\nprint(length(x) # 'é')", "utf-8")
    commands = [word for each in ("break 2", "c", "p x == 'é'", "c") for word in ("--ex", each)]
    stdout, stderr, _ = cli("debug", "--bytes", "--batch", *commands, "t.pika")
    assert "2é\n" in stdout and "true" in stdout + stderr
    assert "print(length(x) # 'é')" in stdout + stderr


def test_from_python(folder):
    code = "print(length('é') # $1)"
    assert pika_strings.run(code, args=["é"], bytes=True).stdout == "2é\n"
    program = pika_strings.compile(DECODER + code)
    assert ["--no-bytes" in each.message for each in program.warnings] == [True]
    runs = [program.run(args=[""], bytes=each).stdout for each in (None, False, True)]
    assert runs == ["2\n", "1\n", "2\n"]
    assert not pika_strings.compile(DECODER, bytes=False).warnings
    (folder / "lib.pika").write_text(DECODER)
    result = pika_strings.run(code + "; include('lib.pika')", args=[""])
    assert result.stdout == "2\n" and "lib.pika:1" in result.stderr
    assert pika_strings.bake("é{length(x)}{x}", variables={"x": "é"}, bytes=True) == "é2é"
    with pytest.raises(RunError, match="é"):
        pika_strings.evaluate("throw('é')", bytes=True)


@pytest.mark.parametrize("as_bytes", [True, False])
@pytest.mark.parametrize(
    "data",
    [
        b"\x89PIC\xff\xd8\x81\x01",
        b"\xe9\xff\x80",
        b"\xc3\xa9\0",
        codecs.BOM_UTF8 + b"\xff",
        codecs.BOM_UTF16_LE + b"ab",
        codecs.BOM_UTF16_LE + b"odd",
        codecs.BOM_UTF16_BE + b"\xd8\x01\x01\x01",
        codecs.BOM_UTF32_LE,
    ],
)
def test_a_copy_is_exact_whatever_the_target_held(folder, data, as_bytes):
    (folder / "a").write_bytes(data)
    (folder / "old").write_bytes("é".encode("utf-16"))
    code = "s = load('a'); load('old'); save('new', s); save('old', s)"
    pika_strings.run(code, bytes=as_bytes)
    assert (folder / "new").read_bytes() == (folder / "old").read_bytes() == data


def test_a_part_of_a_binary_file_keeps_its_bytes(folder):
    (folder / "a").write_bytes(b"\x89\x01\x80\xe9")
    assert run("s = load('a'); save('b', s{1:}); print(ordinal(s{2}))").stdout == "128\n"
    assert (folder / "b").read_bytes() == b"\x01\x80\xe9"
