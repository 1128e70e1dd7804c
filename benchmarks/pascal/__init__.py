"""Pascal, with its checks on, beside the same algorithms in plain Python and in Free Pascal."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from benchmarks.harness import (
    OURS,
    PYTHON,
    RUN,
    compare,
    compare_startup,
    print_means,
    time_command,
)

PROGRAMS = Path(__file__).with_name("programs")
JOBS = ("sieve", "queens", "fibonacci", "matrix", "quicksort", "filter")

# Twenty lines.
ROUTINE = """\
function step{n}(var cells: table; limit: integer): integer;
var
  i, total: integer;
  p: link;
begin
  total := 0;
  for i := 1 to limit do
    if odd(cells[i]) and (i mod 3 <> 0) then
      total := total + cells[i] * {n}
    else
      cells[i] := (cells[i] + total) div 2;
  new(p);
  with p^ do begin key := total; next := nil end;
  case total mod 3 of
    0: writeln('step {n}: ', total:1, p^.key / 7:10:2);
    1, 2: while total > 100 do total := total - limit
  end;
  dispose(p);
  step{n} := total
end;
"""


def long_program(lines: int) -> str:
    heading = (
        "program long(output);\ntype table = array[1..100] of integer; link = ^cell;\n"
        "  cell = record key: integer; next: link end;\n"
    )
    return heading + "".join(ROUTINE.format(n=n) for n in range(lines // 20)) + "begin end.\n"


def build_with_free_pascal(source: Path, folder: Path) -> Path:
    options = ["-Miso", "-O2", "-Cr", "-v0", f"-FE{folder}"]
    subprocess.run(["fpc", *options, source], check=True, capture_output=True)
    return folder / source.stem


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        text = folder / "text"
        text.write_text("the quick brown fox jumps over 13 lazy dogs, again and Again\n" * 100_000)
        results = []
        for job in JOBS:
            source = PROGRAMS / f"{job}.pas"
            commands = {OURS: [*RUN, source], "Python": [PYTHON, source.with_suffix(".py")]}
            if shutil.which("fpc"):
                commands["Free Pascal"] = [build_with_free_pascal(source, folder)]
            results.append(compare(job, commands, text if job == "filter" else None))
        print_means(results)

        for lines in (4_000, 16_000):
            source = folder / "long.pas"
            source.write_text(long_program(lines))
            seconds = min(time_command([*RUN, source])[0] for _ in range(3))
            print(f"{f'compile {lines:,} lines':<22}{seconds:7.3f} s")
    compare_startup("pascal", "program one; begin writeln(1 + 2) end.")
