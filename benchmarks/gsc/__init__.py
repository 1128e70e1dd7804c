"""gsc beside gawk, mawk and sed on a generated log."""

import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

from benchmarks import harness
from benchmarks.gsc.logs import write_log
from benchmarks.harness import OURS, Command

_GSC = [*harness.RUN, "--lang", "gsc"]
_ADDRESS = r"[0-9]+\.[0-9]+\.[0-9]+\.[0-9]+"


class Job(NamedTuple):
    name: str
    gsc: list[str]
    awk: str
    sed: list[str] | None


JOBS = [
    Job(
        "select lines", ["-n", "-e", "/ERROR/ line { print @line; }"], "/ERROR/", ["-n", "/ERROR/p"]
    ),
    Job(
        "replace a word",
        ["-e", '/GET/ global { set @match, "FETCH"; }'],
        '{ gsub(/GET/, "FETCH"); print }',
        ["s/GET/FETCH/g"],
    ),
    Job(
        "number lines",
        ["-e", '// line { insert @line, 0, @line.line + " "; }'],
        '{ print NR " " $0 }',
        None,
    ),
    Job(
        "total a field",
        [
            "-n",
            "-e",
            r"set #sum, 0; /bytes=(\d+)/ line { set #n, $group(1); set #sum, #sum + #n; }"
            "end { print #sum; }",
        ],
        r'{ sum += substr($NF, 7) } END { printf "%.0f\n", sum }',
        None,
    ),
    Job(
        "redact addresses",
        ["-e", r'/\d+\.\d+\.\d+\.\d+/ global { set @match, "x.x.x.x"; }'],
        f'{{ gsub(/{_ADDRESS}/, "x.x.x.x"); print }}',
        ["-E", f"s/{_ADDRESS}/x.x.x.x/g"],
    ),
    Job(
        "three rules",
        [
            "-e",
            'set #errors, 0; /DEBUG/ line { set @line, ""; }'
            "/ERROR/ line { set #errors, #errors + 1; }"
            '/user=[^ ]+ / line { set @match, "user=? "; } end { print #errors; }',
        ],
        '/DEBUG/ { next } /ERROR/ { errors++ } { sub(/user=[^ ]+ /, "user=? "); print }'
        "END { print errors }",
        None,
    ),
]


def _commands(job: Job) -> dict[str, Command]:
    peers = {"gawk": [job.awk], "mawk": [job.awk], "sed": job.sed}
    found = {name: [name, *words] for name, words in peers.items() if words and shutil.which(name)}
    return {OURS: [*_GSC, *job.gsc], **found}


def _long_lines(path: Path) -> None:
    """Twice the line and twice the matches should take twice the time."""
    script = "set #n, 0; /[0-9]+/ global { set #n, #n + 1; set @match, #n + @match.start; }"
    seconds = []
    for matches in (500_000, 1_000_000):
        path.write_text(("x" * 47 + "42 ") * matches + "\n")
        seconds.append(min(harness.time_command([*_GSC, "-e", script], path)[0] for _ in range(3)))
    print(f"{'one 50 MB line':<22}{seconds[1]:7.3f} s  {seconds[1] / seconds[0]:5.2f} x 25 MB")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "access.log")
        write_log(log, 100_000_000)
        harness.print_means([harness.compare(job.name, _commands(job), log) for job in JOBS])
        write_log(log, 1_000_000_000)
        peaks = {
            name: harness.peak_megabytes(command, log)
            for name, command in _commands(JOBS[-1]).items()
        }
        beside = "".join(f"  {peaks[OURS] / peaks[name]:5.2f} x {name}" for name in [*peaks][1:])
        print(f"{'memory on 1 GB':<22}{peaks[OURS]:6.0f} MB{beside}")
        _long_lines(log)
    harness.compare_startup("gsc", 'print "hello";')
