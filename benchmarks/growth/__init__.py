"""The time of common operations at ten times the size, as a ratio: about 10 is linear.

python -m benchmarks.growth [WORD]... measures the rows whose titles have all the words.
"""

import gc
import math
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import chdir
from typing import NamedTuple

from benchmarks.growth.jobs import Job, all_jobs
from scriptlangs import RunError

# A job is doubled in size until it takes this long.
ENOUGH_SECONDS = 0.03
# The larger run is stopped at this ratio.
HIGHEST_RATIO = 40
# Caches alone can take a linear job this far.
LINEAR_UP_TO = 20
_SMALLEST = 10


class Growth(NamedTuple):
    size: int
    seconds: float
    ratio: float
    was_stopped: bool


def _cost(job: Job, size: int, most: float = math.inf) -> tuple[float, bool]:
    """CPU seconds, and whether the run was stopped for taking more than `most` of them."""
    run, stop = job.prepare(size), threading.Event()
    gc.collect()
    started = time.process_time()

    def watch() -> None:
        while not stop.wait(0.1):
            if time.process_time() - started > most:
                stop.set()

    threading.Thread(target=watch, daemon=True).start()
    try:
        run(stop)
    except RunError:
        if not stop.is_set():
            raise
        return time.process_time() - started, True
    finally:
        stop.set()
    return time.process_time() - started, False


def measure(job: Job) -> Growth:
    start_up = min(_cost(job, _SMALLEST)[0] for _ in range(3))
    size, seconds = _SMALLEST, 0.0
    while seconds < ENOUGH_SECONDS and 10 * size < job.most:
        size = min(size * (4 if seconds < ENOUGH_SECONDS / 8 else 2), job.most // 10)
        seconds = _cost(job, size)[0] - start_up
        if seconds >= ENOUGH_SECONDS or 10 * size >= job.most:  # the first may have loaded code
            seconds = max(min(seconds, _cost(job, size)[0] - start_up), 1e-4)
    larger, was_stopped = _cost(job, 10 * size, start_up + HIGHEST_RATIO * seconds)
    if not was_stopped and 1 < (larger - start_up) / seconds / LINEAR_UP_TO < 2:  # it may be noise
        larger = min(larger, _cost(job, 10 * size)[0])
    return Growth(size, seconds, (larger - start_up) / seconds, was_stopped)


def main(words: Sequence[str] = ()) -> None:
    print(f"{'':<62}{'size':>11}{'CPU, s':>8}{'at 10 x':>9}")
    for job in all_jobs():
        if all(word in job.title for word in words):
            with tempfile.TemporaryDirectory() as folder, chdir(folder):
                size, seconds, ratio, was_stopped = measure(job)
            shown = f"{'>' * was_stopped}{ratio:.1f}"
            remark = "  grows faster" * (ratio > LINEAR_UP_TO)
            if seconds < ENOUGH_SECONDS / 10:
                shown, remark = "", "  too quick at the largest size"
            print(f"{job.title:<62}{size:>11,}{seconds:8.3f}{shown:>9}{remark}", flush=True)
