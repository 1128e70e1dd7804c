"""The library, the command line, the REPL, include files and sheer size."""

import io
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from pygments.token import Error, Keyword

from scriptlangs import RunError, pascal
from scriptlangs.pascal.highlighting import Highlighter
from tests.pascal.helpers import compile_errors, output, program, run_error
from tests.support import COMMAND, ROOT, cli


def test_one_program_runs_in_eight_threads():
    compiled = pascal.compile(
        program(
            "read(k); new(p); p^ := 0; rewrite(f); for i := 1 to 20000 do add;"
            "writeln(f, p^); reset(f); read(f, j); write(j:1)",
            "var p: ^integer; procedure add; begin p^ := p^ + k end;",
        )
    )
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(lambda n: compiled.run(str(n)).stdout, range(8)))
    assert results == [str(20000 * n) for n in range(8)]


@pytest.mark.parametrize(
    ("statements", "status"),
    [("", 0), ("exitcode := 4", 4), ("exitcode := 4; halt", 4), ("halt(5)", 5), ("exit(6)", 6)],
)
def test_the_exit_status(statements, status):
    assert pascal.run(program(statements)).exit_code == status


def test_a_time_limit_cannot_be_trapped():
    assert "time limit" in run_error("traperrors(false); while true do", timeout=0.1).message


def test_input_is_read_only_when_it_is_needed():
    command = [*COMMAND, "run", "--lang", "pascal", "-e"]
    source = program("write('a? '); readln(i); write('b? '); readln(j); writeln(i + j:1)")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen([*command, source], **pipes) as child:
        for prompt, answer in ((b"a? ", b"1\n"), (b"b? ", b"2\n")):
            assert child.stdout.read(3) == prompt
            child.stdin.write(answer)
        assert child.stdout.read() == b"3\n"


@pytest.mark.parametrize(
    "data",
    [
        b"\xc3\xa9 1\n2\n",
        b"\xc3\xa9 1\r\n2\r\n",
        b"\xc3\xa9 1\n2",
        b"\xef\xbb\xbf\xc3\xa9 1\n2\n",
        b"\xc3\xa9 1\n2\n\x1ajunk\n",
        "é 1\r\n2\r\n".encode("utf-16"),
    ],
)
def test_text_as_people_save_it(data):
    statements = "while not eof do begin readln(s); write('[', s, ']') end"
    assert output(statements, input=data) == "[é 1][2]"


@pytest.mark.parametrize("data", ["ab\n\nc\n", "ab\r\n\r\nc"])
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("write(c)", "ab||c|"),
        ("write(c); c := '?'", "ab||c|"),
        ("write(c, ord(eoln):1)", "a0b1||c1|"),
        ("write(c); peek", "abb||c|"),
        ("write(c); goto 1", "a|b|"),
    ],
)
def test_reading_a_character_at_a_time(data, body, expected):
    statements = (
        f"while not eof do begin while not eoln do begin read(c); {body} end;"
        "readln; write('|') end; halt; 1: write('|', input^, '|')"
    )
    declarations = "label 1; procedure peek; begin if not eoln then write(input^) end;"
    assert output(statements, declarations, data) == expected


def test_a_last_line_without_an_end_is_skipped_once():
    error = run_error("read(i); readln; write('once'); readln", input="1")
    assert (error.result.stdout, error.message) == ("once", "cannot read past the end of input")


@pytest.mark.parametrize(
    "declarations",
    [
        "procedure p; " * 257 + "begin end;" * 257,
        "type t = array[" + "1..1, " * 5000 + "1..1] of char;",
        "type t = record " + "case boolean of true: (" * 300 + ")" * 300 + " end;",
    ],
    ids=["routines", "arrays", "variants"],
)
def test_the_limits_on_nesting(declarations):
    assert "256 levels" in compile_errors(program("", declarations))[0].message


def test_a_no_break_space_is_a_space():
    assert output("\xa0\xa0write('a')") == "a"


def test_literals_keep_the_bytes_of_the_file():
    written = io.BytesIO()
    pascal.run(program("write('é', length('é'):2)").encode("cp1252"), stdout=written)
    assert written.getvalue() == b"\xe9 1"


def test_the_standard_ends_the_last_line(folder):
    source = "program p(output, f); var f: text; begin rewrite(f); write(f, 'a'); write('b') end."
    assert pascal.run(source, iso=True, args=["f"]).stdout == "b\n"
    assert (folder / "f").read_text() == "a\n"


def test_pascal_p_programs_get_their_two_files():
    source = "program p(output, prd); var n: integer; begin read(prd, n); writeln(n:1) end."
    compiled = pascal.compile(source, iso=True)
    assert compiled.run("7").stdout == "7\n"
    assert "Pascal-P" in compiled.warnings[0].message
    assert "not a variable" in compile_errors("program p(f); begin end.", iso=True)[0].message


class TestIncludes:
    SOURCE = "program p; {$I parts/A.INC} begin q end."

    @pytest.fixture(autouse=True)
    def files(self, folder):
        (folder / "parts").mkdir()
        (folder / "parts/a.inc").write_text("var n: byte;\nprocedure q; begin n := 1 div n end;")

    def test_an_error_names_the_included_file(self):
        with pytest.raises(RunError) as caught:
            pascal.run(self.SOURCE)
        assert caught.value.position[:2] == ("parts/a.inc", 2)

    def test_the_sandbox_governs_them(self):
        assert "sandbox" in compile_errors(self.SOURCE, sandbox=True)[0].message
        assert pascal.compile(self.SOURCE, sandbox=True, allow_dirs=["parts"]).warnings == ()

    def test_faults(self, folder):
        (folder / "loop").write_text("{$I loop}")
        assert "includes itself" in compile_errors("{$I loop}")[0].message
        assert "no such file" in compile_errors("{$I absent}")[0].message


@pytest.mark.parametrize(
    ("statements", "declarations", "expected"),
    [
        ("for i := 1 to 1 do " + "while j < 1 do " * 300 + "j := 1; write(j:1)", "", "1"),
        ("if b then else " * 1500 + "write('deep')", "", "deep"),
        ("i := 1; write(i" + " + i" * 3000 + ":1)", "", "3001"),
        ("i := 1; write(" + "(i * " * 1000 + "i" + ")" * 1000 + ":1)", "", "1"),
        ("i := 700; case i of " + "".join(f"{n}: j := {n};" for n in range(999)) + " end;"
         "write(j:1)", "", "700"),
        ("repeat " * 50 + "goto 1" + " until b" * 50 + "; 1: write('out')", "label 1;", "out"),
        ("p; write(i:1)", "procedure p; " * 256 + "begin i := 5 end;" + "begin p end;" * 255, "5"),
        ("new(p); for i := 1 to 200000 do begin new(q); q^ := p; p := q end; write('ok')",
         "type l = ^l; var p, q: l;", "ok"),
    ],
    ids=["loops", "else if", "sum", "product", "case", "goto", "routines", "chain"],
)  # fmt: skip
def test_the_limits_of_python_do_not_show(statements, declarations, expected):
    assert output(statements, declarations) == expected


def show(*options, source):
    return cli("show", "--lang", "pascal", *options, "-e", source).stdout


def test_show():
    source = program("for i := 1 to 3 do a[i] := i; p(j)", "var a: array[1..3] of byte;"
        "procedure p(var n: integer); begin end;")  # fmt: skip
    python = show(source=source)
    assert "v2_a[v2_i] = v2_i\n" in python, "the bounds of the loop prove both checks needless"
    assert "v2_j = [0]" in python, "only what is passed as var is boxed"
    assert "For step=1" in show("--tree", source=source)
    assert "BECOMES" in show("--tokens", source=source)


def test_check():
    assert cli("check", "--lang", "pascal", "-e", program("s := ''")).status == 0
    assert cli("check", "--lang", "pascal", "--iso", "-e", program("s := ''")).status == 2


def repl(text, *options):
    return cli("repl", "--lang", "pascal", *options, input=text)


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ("1 + 2\n7 / 2;\n'a' + 'b'\n'c'\n1 < 2\nnil\npi > 3",
         "3\n3.5\n'ab'\n'c'\ntrue\nnil\ntrue\n"),
        ("var n: integer;\nn := 4\nn * n\nwriteln(n)", "16\n       4\n"),
        ("var n: integer; n := 2; n\nvar c: char", "2\n"),
        ("var\n a: integer;\n b: real;\nb := a + 1\nb", "1.0\n"),
        ("const\n a = 1;\n b = 2;\nb = a", "false\n"),
        ("function f(n: integer): integer;\nbegin\n f := 2 * n\nend;\nf(4)", "8\n"),
        ("var n: byte;\nprocedure p; begin inc(n) end;\np\nn := n + 1\np\nn", "3\n"),
        ("procedure p; forward;\nprocedure p; begin writeln('p') end;\np", "p\n"),
        ("const a = 1;\nconst a = 'x';\na", "'x'\n"),
        ("var i: integer;\nfor i := 1 to 3 do\n write(i:2)\ni", " 1 2 3\n3\n"),
        ("type e = (p, q); var r: record a: array[1..2] of e; s: set of byte end;\n"
         "r.a[2] := q; r.s := [1..3, 5, 6]\nr", "(a: (p, q); s: [1..3, 5, 6])\n"),
        ("label 1; goto 1; writeln('a'); 1: writeln('b')\n{ only a comment }", "b\n"),
    ],
)  # fmt: skip
def test_the_repl(entries, expected):
    assert repl(entries) == (expected, "", 0)


def test_the_repl_keeps_its_state_after_errors():
    outcome = repl("var n: integer; n := 5\nvar m: absent;\nn div (n - 5)\nn := := 1\nm\nn")
    assert outcome.stdout == "5\n"
    assert outcome.stderr.count("error:") == 4


def test_the_repl_in_the_standard():
    outcome = repl("var n: integer;\nn\nwriteln(1)", "--iso")
    assert "'n' is undefined" in outcome.stderr
    assert outcome.stdout == "       1\n"


def test_highlighting():
    text = (ROOT / "corpora/pascal/examples/maze.pas").read_text()
    tokens = list(Highlighter().get_tokens(text))
    assert (Keyword, "repeat") in tokens
    assert "".join(value for kind, value in tokens if kind is not Error) == text
