"""Draws the README's pictures: python -m tools.pictures

The chart has a row for each column of docs/performance.md whose heading starts with "Beside". The
terminal shows what the command really prints.
"""

import io
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

from rich.console import Console
from rich.terminal_theme import MONOKAI
from rich.text import Text

DOCS = Path(__file__).parent.parent / "docs"

_PROGRAM = """program marks;
var scores: array[1..3] of integer;
    i, total: integer;
begin
  for i := 1 to 3 do
    total := totl + scores[i];
  if total > 10 then
    writeln('passed');
  else
    writeln('failed')
end.
"""
_INK, _DOT, _MEAN = "#24292f", "#54aeff", "#cf222e"


def ratios(page: str) -> Iterator[tuple[str, list[float]]]:
    """A label, and the figures of its jobs. A row in bold is a mean, and so no job."""
    for section in re.split(r"^## ", page, flags=re.MULTILINE)[1:]:
        for table in re.findall(r"(?:^\|.*\n)+", section, re.MULTILINE):
            headings, _, *rows = [
                [cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines()
            ]
            for column, heading in enumerate(headings):
                if heading.startswith("Beside"):
                    label = f"{section.splitlines()[0]}\nb{heading[1:].replace('`', '')}"
                    cells = [row[column] for row in rows if not row[0].startswith("**")]
                    yield label, [float(cell) for cell in cells if cell]


def chart(page: str) -> str:
    import matplotlib
    from matplotlib.figure import Figure

    rows = list(ratios(page))[::-1]
    figure = Figure(figsize=(8, 0.48 * len(rows) + 1), layout="constrained")
    axes = figure.subplots()
    axes.axvline(1, color=_INK, linewidth=1)
    for place, (_, jobs) in enumerate(rows):
        mean, is_first = geometric_mean(jobs), not place
        dots = axes.scatter(jobs, [place] * len(jobs), color=_DOT, alpha=0.6, linewidths=0)
        bar = axes.scatter([mean], [place], color=_MEAN, marker="|", s=260, linewidths=2.5)
        axes.annotate(f"{mean:.2f}", (mean, place), (4, 6), textcoords="offset points", color=_MEAN)
        if is_first:
            axes.legend([dots, bar], ["one job", "geometric mean"], loc="lower left")
    axes.set_xscale("log")
    ticks = [0.03, 0.1, 0.25, 0.5, 1, 2, 4]
    axes.set_xticks(ticks, [f"{each:g}" for each in ticks])
    axes.set_yticks(range(len(rows)), [label for label, _ in rows])
    axes.set_ylim(-0.6, len(rows) - 0.3)
    axes.minorticks_off()
    axes.set_xlabel("our time divided by the peer's; left of 1 is faster")
    axes.spines[["top", "right"]].set_visible(False)
    drawn = io.StringIO()
    with matplotlib.rc_context({"svg.hashsalt": "", "svg.fonttype": "none"}):
        figure.savefig(drawn, format="svg", metadata={"Date": None, "Creator": None})
    return drawn.getvalue()


def _on_a_terminal(words: list[str], folder: str) -> str:
    ours, theirs = os.openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": ""}
    command = [sys.executable, "-m", *words]
    subprocess.run(command, cwd=folder, env=environment, stdout=theirs, stderr=theirs)
    shown = os.read(ours, 1 << 16)
    os.close(ours)
    os.close(theirs)
    return shown.decode().replace("\r\n", "\n")


def errors() -> str:
    words = ["scriptlangs", "run", "marks.pas"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, words[-1]).write_text(_PROGRAM)
        shown = _on_a_terminal(words, folder)
    console = Console(record=True, width=80, file=io.StringIO())
    console.print(Text.from_ansi(f"$ {' '.join(words)}\n{shown.rstrip()}"))
    drawn = console.export_svg(title="", theme=MONOKAI, unique_id="terminal")
    return re.sub(r"\s*@font-face \{.*?\}", "", drawn, flags=re.DOTALL)  # they load from the web


if __name__ == "__main__":
    page = (DOCS / "performance.md").read_text(encoding="utf-8")
    (DOCS / "pictures" / "speed.svg").write_text(chart(page), encoding="utf-8")
    (DOCS / "pictures" / "errors.svg").write_text(errors(), encoding="utf-8")
