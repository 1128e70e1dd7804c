"""The Turbo dialect's files, and their errors, against Free Pascal."""

import random

import pytest

from scriptlangs import RunError, pascal
from tests.pascal import fpc
from tests.support import cli, fuzz_examples

VARIABLES = """var f: text; g: file of longint; u: file; i, n: longint; s: string; c: char;
    b: boolean; x: real; buffer: array[0..255] of byte;"""

# Takes a text as its bytes' codes, and a letter for each way in which to read it.
READER = """{$I-}
var f: text; steps, s: string; c: char; n, k, code: longint; b: byte; big: int64; x: double;
  short: string[2];
begin
  assign(f, 'text');
  while not eof do
  begin
    rewrite(f);
    while not seekeoln do begin read(n); write(f, chr(n)) end;
    readln; readln(steps); reset(f);
    for k := 1 to length(steps) do
    begin
      case steps[k] of
        'n': begin read(f, n); str(n, s) end;
        'b': begin read(f, b); str(b, s) end;
        'B': begin read(f, big); str(big, s) end;
        'x': begin read(f, x); str(x:0:2, s) end;
        'c': begin read(f, c); str(ord(c), s) end;
        's': read(f, s);
        '2': begin read(f, short); s := short end;
        'l': readln(f);
        'e': str(ord(eof(f)), s);
        'o': str(ord(eoln(f)), s);
        'E': str(ord(seekeof(f)), s);
        'O': str(ord(seekeoln(f)), s)
      end;
      code := ioresult;
      write(steps[k], '=', s, '!', code, ' ')
    end;
    writeln
  end
end.
"""
PIECES = [
    *[b" ", b"\n", b"\r\n", b"\r", b"\t"] * 3, b"\x1a", b"\0", b"\f", b"\xef\xbb\xbf", b"7", b"300",
    b"-5", b"+", b"$fF", b"1.5", b" 2e1 ", b"x", b",", b"4294967297", b"9223372036854775808",
]  # fmt: skip


def test_text_is_read_as_by_fpc(tmp_path):
    chance, lines = random.Random(14), []
    for _ in range(count := fuzz_examples(1500)):
        text = b"".join(chance.choices(PIECES, k=chance.randrange(9)))
        lines += [" ".join(map(str, text)), "".join(chance.choices("nnbBxccs2lleoEO", k=8))]
    ours, theirs = fpc.both(READER, tmp_path, "\n".join([*lines, ""]).encode())
    assert theirs.count("\n") == count
    assert ours.split("\n") == theirs.split("\n")


# Each goes on from the state that those before it left.
STEPS = """
reset(f) | rewrite(g) | close(f) | writeln(f, 1) | erase(f) | append(f) | read(g, i)
assign(f, 'none'); close(f) | append(f) | read(f, n) | b := eof(f) | b := eoln(f) | flush(f)
b := seekeof(f) | erase(f) | rename(f, 'other') | assign(f, 'no/folder'); reset(f) | rewrite(f)
assign(g, '.'); reset(g) | assign(f, '.'); rewrite(f)
assign(f, 'a'); rewrite(f) | read(f, n) | b := eof(f) | readln(f) | writeln(f, '12 13'); erase(f)
rename(f, 'b') | reset(f) | write(f, 1) | flush(f) | read(f, n) | assign(f, 'a/b'); reset(f)
assign(f, 'a'); reset(f); read(f, n); chdir('none'); b := eof(f); read(f, c); n := ord(c)
read(f, n) | chdir('none'); writeln('hidden'); mkdir('skipped') | rmdir('skipped')
assign(g, 'g'); rewrite(g); i := 5; write(g, i, i, i); b := eof(g); n := filepos(g)
seek(g, 0); read(g, n) | seek(g, 10); b := eof(g); n := filesize(g) | read(g, i) | seek(g, -1)
seek(g, 2); truncate(g); n := filesize(g) | erase(g) | close(g); n := filepos(g) | b := eof(g)
n := filesize(g) | seek(g, 0) | truncate(g) | write(g, i) | reset(g); write(g, i)
close(g); filemode := 0; reset(g); write(g, i) | truncate(g)
close(g); filemode := 1; reset(g); read(g, i) | b := eof(g) | close(g); filemode := 66; reset(g)
write(g, i); close(g); assign(u, 'g'); reset(u); n := filesize(u); b := eof(u)
blockread(u, buffer, 1, n) | reset(u, 3); n := filesize(u) | blockread(u, buffer, 5) | reset(u, 0)
reset(u, 1); blockread(u, buffer, 1000, n) | blockwrite(u, buffer, 2, n)
close(u); blockread(u, buffer, 1, n) | reset(g); read(g, i, i); b := eof(g) | read(g, i)
mkdir('d') | mkdir('d') | mkdir('x/y') | chdir('a') | mkdir('d/e'); rmdir('d') | rmdir('a')
mkdir('') | chdir('') | rmdir('') | assign(f, 'a'); rename(f, 'g') | reset(f); read(f, n)
assign(f, ''); reset(f); read(f, n) | close(f); rewrite(output) | reset(input)
"""


def test_errors_have_the_numbers_of_fpc(tmp_path):
    steps = STEPS.strip().replace("\n", "|").split("|")
    report = "; code := ioresult; writeln({}, ': ', code, ' ', n, ' ', b);\n"
    body = "".join(step + report.format(number) for number, step in enumerate(steps))
    ours, theirs = fpc.both(f"{{$I-}} {VARIABLES} code: word; begin {body} end.", tmp_path, b"9\n")
    assert theirs.count("\n") == len(steps)
    assert ours.splitlines() == theirs.splitlines()


def run(statements, input="", **options):
    return pascal.run(f"{VARIABLES} begin {statements} end.", input, dialect="turbo", **options)


@pytest.mark.parametrize(
    ("statements", "status", "message"),
    [
        ("assign(f, 'none'); reset(f)", 2, "cannot open 'none': no such file"),
        ("read(i)", 106, "expected an integer in input, found '1,5'"),
        ("assign(g, 'g'); rewrite(g); read(g, i)", 100, "past the end of the file 'g'"),
        ("assign(f, 'none'); {$I-} reset(f); {$I+} write(1)", 2, "call ioresult"),
        ("fillchar(i, 5, 0)", 216, "5 bytes reach beyond the variable"),
    ],
)
def test_an_unhandled_error_ends_the_run(folder, statements, status, message):
    (folder / "p.pas").write_text(f"{VARIABLES} begin {statements} end.")
    outcome = cli("run", "--dialect", "turbo", "p.pas", input="1,5")
    assert (outcome.stdout, outcome.status) == ("", status)
    assert message in outcome.stderr


def test_the_standard_files():
    result = run(
        "write('a'); write(stderr, 'b'); write(stdout, 'c'); write(erroutput, 'd');"
        "assign(f, ''); rewrite(f); write(f, 'e'); write('f'); flush(output); close(f)"
    )
    assert (result.stdout, result.stderr) == ("acef", "bd")


def test_a_file_that_is_left_open_is_still_written(folder):
    run("assign(f, 'log'); rewrite(f); writeln(f, 'kept')")
    assert (folder / "log").read_text() == "kept\n"


@pytest.mark.parametrize(
    "statements",
    ["rewrite(f)", "append(f)", "erase(f)", "rename(f, 'b')", "mkdir('d')", "getdir(0, s)"],
)
def test_a_sandbox_holds_with_checks_off(folder, statements):
    with pytest.raises(RunError, match="the sandbox does not allow"):
        run(f"{{$I-}} assign(f, 'a'); {statements}", sandbox=True)
    assert not list(folder.iterdir())
