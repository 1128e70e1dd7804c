"""Random work on files gives the same output and the same bytes on both engines."""

import os

import pytest

from scriptlangs import RunError, pascal
from tests.support import fuzz_examples

pytestmark = pytest.mark.chooses_engine

# The program draws its own steps, from the seed and the length of run that it is given.
DRAW = """
var seed, most, step, i, n, v, sum: integer;
function draw(limit: integer): integer;
begin seed := (seed * 75 + 74) mod 65537; draw := seed mod limit end;
procedure note(x: integer); begin sum := (sum * 31 + x mod 1000 + 1000) mod 100003 end;
"""
STEPS = (
    "readln(seed, most); sum := 0; {start};"
    " for step := 1 to 150 do begin n := draw(most); case draw({count}) of {arms} end;"
    " writeln(sum) end; close(f)"
)
# `U` is how much a position grows with each item.
TURBO_TYPED = [
    "for i := 1 to n do begin v := draw(999); write(f, v) end",
    "for i := 1 to n do if not eof(f) then begin read(f, v); note(v) end",
    "seek(f, U * draw(filesize(f) div U + 1))",
    "seek(f, filesize(f))",
    "for i := 1 to n do begin seek(f, filesize(f)); write(f, i); seek(f, U * draw(i)) end",
    "note(filepos(f))",
    "note(filesize(f) + ord(eof(f)))",
    "begin v := filesize(f) div U; if v > 0 then for i := 1 to 40 do begin"
    " seek(f, U * draw(v));"
    " if odd(draw(7)) then write(f, i) else begin read(f, n); note(n) end end end",
    "if draw(5) = 0 then truncate(f)",
    "begin close(f); reset(f) end",
    "begin seek(f, filesize(f) + draw(3)); write(f, n) end",
]
IRIE_TYPED = [
    *TURBO_TYPED[:8],
    "for i := 1 to n do begin f^ := draw(999); put(f) end",
    "for i := 1 to n do if not eof(f) then begin note(f^); get(f) end",
    "if not eof(f) then begin f^ := f^ + 1; put(f) end",
    "flush(f)",
]
TEXT = [
    "begin close(f); append(f); for i := 1 to n do begin write(f, draw(999):4);"
    " if draw(4) = 0 then writeln(f); if draw(50) = 0 then write(f, chr(13), chr(10));"
    " if draw(90) = 0 then flush(f) end; writeln(f, ' 1'); close(f); reset(f) end",
    "for i := 1 to n do if not eof(f) then begin read(f, c); note(ord(c)) end",
    "for i := 1 to n do if not eof(f) then begin readln(f, s); note(length(s)) end",
    "for i := 1 to n do if not eof(f) then if eoln(f) then readln(f) else begin read(f, s);"
    " note(length(s)) end",
    "for i := 1 to n do if not eof(f) then readln(f)",
    "begin reset(f); if not eof(f) then begin read(f, v); note(v) end end",
]
PEEK = "for i := 1 to n do if not eof(f) then begin note(ord(f^)); get(f) end"
MIXTURES = {
    "turbo typed": ("file of integer", "rewrite(f)", TURBO_TYPED),
    "irie typed": ("file of integer", "open(f, 'data', readmode + writemode)", IRIE_TYPED),
    "turbo text": ("text", "rewrite(f); close(f); reset(f)", TEXT),
    "irie text": ("text", "rewrite(f); close(f); reset(f)", [*TEXT, PEEK]),
}


@pytest.mark.parametrize("name", MIXTURES)
def test_mixtures_agree(folder, name):
    type, start, steps = MIXTURES[name]
    arms = "; ".join(f"{number}: {step}" for number, step in enumerate(steps))
    body = STEPS.format(start=f"assign(f, 'data'); {start}", count=len(steps), arms=arms)
    dialect = name.split()[0]
    heading = "{$mode objfpc} const U = 1;" if dialect == "turbo" else "program p; const U = 4;"
    source = f"{heading} var f: {type}; c: char; s: string; {DRAW} begin {body} end."
    program = pascal.compile(source, dialect=dialect)

    def outcome(engine, input):
        try:
            printed = program.run(input, engine=engine).stdout
        except RunError as error:
            printed = f"{error.result.stdout}{error}"
        data = (folder / "data").read_bytes()
        (folder / "data").unlink()
        return printed, data

    for seed in range(fuzz_examples(8)):
        input = f"{seed} {2500 if seed % 8 == 0 else 3 ** (seed % 5 + 1)}\n"
        expected = outcome("python", input)
        assert expected[0].count("\n") == 150, expected[0][-200:]
        assert outcome("native", input) == expected, input


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="it needs a full device")
@pytest.mark.parametrize("type", ["text", "file of integer"])
@pytest.mark.parametrize(
    ("dialect", "statements", "expected"),
    [
        ("turbo", "{$I-} for i := 1 to 30000 do write(f, i); {$I+} write(ioresult)", "101"),
        ("turbo", "repeat {$I-} write(f, i); {$I+} i := ioresult until i > 0; write(i)", "101"),
        ("irie", "traperrors(false); repeat write(f, i) until getlasterror > 0; write('!')", "!"),
    ],
)
@pytest.mark.parametrize("engine_name", ["python", "native"])
def test_a_full_disk_can_be_trapped(engine_name, dialect, statements, expected, type):
    source = (
        f"program p; var f: {type}; i: integer;"
        f"begin i := 0; assign(f, '/dev/full'); rewrite(f); {statements} end."
    )
    assert pascal.run(source, dialect=dialect, engine=engine_name, timeout=20).stdout == expected
