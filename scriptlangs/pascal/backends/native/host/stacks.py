"""Reads the call stack of a failure from a module's frames."""

from collections.abc import Iterable
from itertools import groupby

from scriptlangs.core.run import tracebacks
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.host.memory import Memory
from scriptlangs.pascal.backends.native.plan import Plan

# A site, and how many frames in a row stand at it.
_Run = tuple[int, int]

_KEY = "native_calls"
# At each end of a long stack; more than a message shows.
_KEPT_RUNS = 40
_STRIDE = 256


def note(failure: BaseException, memory: Memory, frame: int = 0, left: Iterable[int] = ()) -> None:
    """Only the first note counts. `left` has the sites of the frames that no longer exist."""
    if _KEY in vars(failure):
        return
    runs = [(site, len(list(same))) for site, same in groupby(left)]
    _add_frames(runs, memory, frame or memory.words[protocol.FRAME // 8])
    if middle := runs[_KEPT_RUNS:-_KEPT_RUNS]:
        runs[_KEPT_RUNS:-_KEPT_RUNS] = [(middle[0][0], sum(count for _, count in middle))]
    vars(failure)[_KEY] = runs


def _add_frames(runs: list[_Run], memory: Memory, frame: int) -> None:
    halves, index = memory.whole().cast("I"), frame // 4
    while 0 <= index < len(halves) - 1 and (step := halves[index + 1] // 4):
        site, count = halves[index], 1
        index += step
        last = index + (_STRIDE - 1) * step
        if last < len(halves) and halves[index] == halves[last] == site:
            end = index + _STRIDE * step
            sites, sizes = halves[index:end:step].tolist(), halves[index + 1 : end : step].tolist()
            if sites.count(site) == sizes.count(4 * step) == _STRIDE:
                count, index = 1 + _STRIDE, end
        if runs and runs[-1][0] == site:
            count += runs.pop()[1]
        runs.append((site, count))


def attach(failure: BaseException, plan: Plan, source: Source) -> None:
    """Give the core what has been noted."""
    calls: list[tracebacks.Call] = []
    for site, count in reversed(vars(failure).pop(_KEY, [])):
        if site < len(plan.sites):
            node, routine = plan.sites[site]
            calls += [(routine.name, source, node.at)] * count
    tracebacks.attach(failure, calls)
