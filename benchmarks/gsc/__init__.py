"""gsc beside gawk, mawk, sed, Miller and ripgrep."""

import shutil
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from benchmarks import harness
from benchmarks.gsc import inputs
from benchmarks.gsc.jobs import ON_THE_LOG, ON_THE_SALES, Job
from benchmarks.harness import OURS, Command, Timing

_GSC = [harness.RUN[0], "gsc"]
_SIZE = 300_000_000
_ROUNDS = 3


def _commands(job: Job) -> dict[str, Command]:
    awk = job.awk and [job.awk]
    peers = {"gawk": awk, "mawk": awk, "sed": job.sed, "mlr": job.miller, "rg": job.ripgrep}
    found = {name: [name, *words] for name, words in peers.items() if words and shutil.which(name)}
    return {OURS: [*_GSC, *job.gsc], **found}


def _best_timings(job: Job, input: Path) -> dict[str, Timing]:
    """A peer that is far behind another after one round is not run again."""
    commands, best = _commands(job), {}
    for _ in range(_ROUNDS):
        for name, command in commands.items():
            timing = harness.time_command(command, input)
            best[name] = min(timing, best.get(name, timing))
            if timing.digest != best[OURS].digest:
                sys.exit(f"{job.name}: our output differs from that of {name}")
        rivals = [each.seconds for name, each in best.items() if name not in (OURS, "rg")]
        bound = min(1.5 * min(rivals, default=0), 10)
        commands = {
            name: command
            for name, command in commands.items()
            if name in (OURS, "rg") or best[name].seconds < bound
        }
    return best


def _compare(job: Job, input: Path) -> tuple[float, float] | None:
    """Our wall time and CPU time, each divided by that of the fastest peer but ripgrep."""
    best = _best_timings(job, input)
    ours, ripgrep = best.pop(OURS), best.pop("rg", None)
    row = f"{job.name:<22}{ours.seconds:6.2f} s{ours.cpu_seconds:6.2f} s"
    if not best:
        print(row)
        return None
    peer = min(best, key=best.__getitem__)
    ratios = ours.seconds / best[peer].seconds, ours.cpu_seconds / best[peer].cpu_seconds
    beside = f"{ours.seconds / ripgrep.seconds:9.2f}" if ripgrep else ""
    print(f"{row}  {peer:<5}{ratios[0]:7.2f}{ratios[1]:7.2f}{beside}", flush=True)
    return ratios


def _print_means(title: str, results: list[tuple[float, float] | None]) -> None:
    if ratios := [each for each in results if each]:
        wall, cpu = map(geometric_mean, zip(*ratios, strict=True))
        print(f"{title:<45}{wall:7.2f}{cpu:7.2f}")


def _memory(title: str, job: Job, input: Path) -> None:
    commands = {name: words for name, words in _commands(job).items() if name in (OURS, "gawk")}
    peaks = {name: harness.peak_megabytes(words, input) for name, words in commands.items()}
    beside = "".join(f"  {peaks[OURS] / peaks[name]:5.2f} x {name}" for name in [*peaks][1:])
    print(f"{title:<22}{peaks[OURS]:6.0f} MB{beside}")


def _best_of(words: list[str | Path], input: Path | None = None) -> float:
    return min(harness.time_command([*_GSC, *words], input).seconds for _ in range(_ROUNDS))


def _long_lines(path: Path) -> None:
    """Twice the line and twice the matches should take twice the time."""
    script = "/[0-9]+/ global { add #n, 1; set @match, #n + @match.start }"
    seconds = []
    for matches in (500_000, 1_000_000):
        path.write_text(("x" * 47 + "42 ") * matches + "\n")
        seconds.append(_best_of([script], path))
    print(f"{'one 50 MB line':<22}{seconds[1]:6.2f} s   {seconds[1] / seconds[0]:5.2f} x 25 MB")


def _diff(path: Path) -> None:
    """Nearly every line changes, in every round."""
    inputs.write_log(path, _SIZE // 3)
    script = "line { set @field[7], $reverse(@field[7]) }"
    preview, edit = (_best_of([option, script, path]) for option in ("--diff", "-i"))
    print(f"{'--diff of 100 MB':<22}{preview:6.2f} s   {preview / edit:5.2f} x -i")


def _many_files(folder: Path) -> None:
    """Every file changes in every round."""
    lines = (folder / "input").read_bytes()[:200_000].rpartition(b"\n")[0] + b"\n"
    paths = [folder / f"{number}.log" for number in range(500)]
    for path in paths:
        path.write_bytes(lines)
    commands: dict[str, Command] = {
        OURS: [*_GSC, "-i", '/user=/ line { set @match, "user=_" }', *paths],
        "sed": ["sed", "-i", "s/user=/user=_/", *paths],
    }
    harness.compare("-i on 500 files", commands, rounds=_ROUNDS)


def _fixed_cost(folder: Path) -> None:
    """Of the native engine, with no input."""
    words = [*_GSC, "-n", "/ERROR/ line { print @field[2] }", "--engine"]
    python: Command = [*words, "python"]
    cached: Command = ["env", f"XDG_CACHE_HOME={folder}", *words, "native"]
    for title, ours in (("native start", [*words, "native"]), ("native start, cached", cached)):
        harness.compare(title, {OURS: ours, "--engine python": python}, rounds=20)


def main() -> None:
    print(f"{'':<22}{'wall':>8}{'CPU':>8}  {'peer':<5}{'x wall':>7}{'x CPU':>7}{'x ripgrep':>10}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input")
        inputs.write_sales(path, _SIZE)
        on_sales = [_compare(job, path) for job in ON_THE_SALES]
        inputs.write_log(path, _SIZE)
        on_log = [_compare(job, path) for job in ON_THE_LOG]
        _print_means("geometric mean, on the log", on_log)
        _print_means("geometric mean, all jobs", on_log + on_sales)
        redact = next(job for job in ON_THE_LOG if job.name == "redact addresses")._replace(
            awk=None
        )
        _memory("memory on 300 MB", redact, path)
        inputs.write_log(path, 1_000_000_000)
        _memory("memory on 1 GB", redact, path)
        path.write_text("".join(f"customer-{number}\n" for number in range(1_000_000)))
        keys = Job("", ["-n", "line { add #n[@field[1]], 1 }"], "{ n[$1]++ }")
        _memory("a million keys", keys, path)
        _long_lines(path)
        _diff(path)
        _many_files(Path(folder))
        _fixed_cost(Path(folder))
    harness.compare_startup("gsc", 'print "hello";')
