"""Times whole commands side by side and checks that their outputs agree."""

import hashlib
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

Command = Sequence[str | Path]

PYTHON = sys.executable
OURS = "scriptlangs"
RUN = [str(Path(PYTHON).with_name("scriptlangs")), "run"]

# A child's peak memory starts from its parent's, so a fresh, small parent measures it.
_MEASURE_MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(peak if sys.platform == "darwin" else peak * 1024)
"""


class Timing(NamedTuple):
    seconds: float
    cpu_seconds: float
    digest: str  # of the output


def time_command(command: Command, stdin: Path | None = None) -> Timing:
    """One run, with the output going to a file. It finds no machine code in the cache."""
    environment = {**os.environ, "LC_ALL": "C.UTF-8", "XDG_CACHE_HOME": os.devnull}
    environment.pop("PYTHONUNBUFFERED", None)  # it would slow only the peers written in Python
    with open(stdin or os.devnull, "rb") as given, tempfile.TemporaryFile() as output:
        started, before = time.perf_counter(), os.times()
        subprocess.run(command, stdin=given, stdout=output, env=environment, check=True)
        seconds, after = time.perf_counter() - started, os.times()
        cpu_seconds = sum(after[2:4]) - sum(before[2:4])
        output.seek(0)
        return Timing(seconds, cpu_seconds, hashlib.file_digest(output, "sha1").hexdigest())


def compare(
    job: str,
    commands: Mapping[str, Command],
    stdin: Path | None = None,
    rounds: int = 7,
    same_output: bool = True,
) -> dict[str, float]:
    """Print and return our best time divided by each peer's. `commands` includes `OURS`."""
    best = dict.fromkeys(commands, float("inf"))
    digests = {}
    for _ in range(rounds):  # in turns, so that a busy moment falls on all alike
        for name, command in commands.items():
            seconds, _, digests[name] = time_command(command, stdin)
            best[name] = min(best[name], seconds)
    if same_output and (wrong := [name for name in digests if digests[name] != digests[OURS]]):
        sys.exit(f"{job}: our output differs from that of {', '.join(wrong)}")
    ratios = {name: best[OURS] / best[name] for name in commands if name != OURS}
    beside = "".join(f"  {ratio:5.2f} x {name}" for name, ratio in ratios.items())
    print(f"{job:<22}{best[OURS]:7.3f} s{beside}", flush=True)
    return ratios


def print_means(results: Sequence[Mapping[str, float]]) -> None:
    """The geometric mean of the ratios, for each peer that ran every job."""
    peers = [name for name in results[0] if all(name in each for each in results)]
    means = [(geometric_mean(each[name] for each in results), name) for name in peers]
    print(f"{'geometric mean':<31}" + "".join(f"  {mean:5.2f} x {name}" for mean, name in means))


def compare_startup(language: str, code: str) -> None:
    """A one-line script beside Python importing Click."""
    commands = {
        OURS: [*RUN, "--lang", language, "-e", code],
        "import click": [PYTHON, "-c", "import click"],
    }
    compare("start-up", commands, rounds=30, same_output=False)


def peak_megabytes(command: Command, stdin: Path | None = None) -> float:
    with open(stdin or os.devnull, "rb") as given:
        printed = subprocess.check_output([PYTHON, "-c", _MEASURE_MEMORY, *command], stdin=given)
    return int(printed) / 1e6
