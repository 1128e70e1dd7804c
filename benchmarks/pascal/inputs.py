"""What the programs read, and the long program. Each is the same on every run."""

import random
import string
from itertools import accumulate
from pathlib import Path

# Twenty lines.
_ROUTINE = """\
function step{n}(var cells: table; limit: integer): integer;
var
  i, total: integer;
  p: link;
begin
  total := 0;
  for i := 1 to limit do
    if odd(cells[i]) and (i mod 3 <> 0) then
      total := total + cells[i] mod 50 * {n}
    else
      cells[i] := (cells[i] + total + i) div 2;
  new(p);
  with p^ do begin key := total; next := nil end;
  case total mod 3 of
    0: writeln('step {n}: ', total:1, p^.key / 7:10:2);
    1, 2: while total > 100 do total := total div limit
  end;
  dispose(p);
  step{n} := total
end;
"""
_HEADING = """\
program long(output);
type table = array[1..100] of integer; link = ^cell;
  cell = record key: integer; next: link end;
var cells: table; sum: integer;
"""


def long_program(lines: int) -> str:
    """Every routine is called once."""
    numbers = range(lines // 21)
    routines = "".join(_ROUTINE.format(n=n) for n in numbers)
    calls = "".join(f"  sum := sum + step{n}(cells, 100);\n" for n in numbers)
    return f"{_HEADING}{routines}begin\n{calls}  writeln(sum)\nend.\n"


def write_prose(path: Path) -> None:
    """Words whose frequencies follow Zipf's law."""
    pick = random.Random(1)
    words = [
        "".join(pick.choices(string.ascii_lowercase, k=pick.randint(2, 10))) for _ in range(30_000)
    ]
    weights = list(accumulate(1 / rank for rank in range(1, len(words) + 1)))
    lines = (" ".join(pick.choices(words, cum_weights=weights, k=10)) for _ in range(50_000))
    path.write_text("".join(f"{line.capitalize()}.\n" for line in lines) * 6)


def write_readings(path: Path) -> None:
    pick = random.Random(1)
    lines = (
        f"{pick.randint(1, 50)} {pick.randrange(10**9)} {pick.gauss(12, 9):.2f}\n"
        for _ in range(100_000)
    )
    path.write_text("".join(lines) * 30)
