"""Time and memory limits, and cancellation."""

import os
import re
import sys
import threading
from typing import NamedTuple

from scriptlangs.core.errors import UsageError

POLL_SECONDS = 0.01
_UNITS = {"": 1, "K": 1 << 10, "M": 1 << 20, "G": 1 << 30, "T": 1 << 40}


class Limits(NamedTuple):
    timeout: float | None = None
    max_memory: int | None = None
    cancel: threading.Event | None = None

    @property
    def apply(self) -> bool:
        return any(limit is not None for limit in self)

    @property
    def out_of_time(self) -> str:
        return f"the time limit of {self.timeout:g} s was exceeded"

    @property
    def out_of_memory(self) -> str:
        if self.max_memory is None:
            return "out of memory"
        size = self.max_memory
        unit = next(unit for unit in reversed(_UNITS) if size % _UNITS[unit] == 0)
        return f"the memory limit of {size // _UNITS[unit]}{unit or ' bytes'} was exceeded"


def make_limits(
    timeout: float | None, max_memory: int | str | None, cancel: threading.Event | None = None
) -> Limits:
    """Checked limits. A size is in bytes, or text such as "200M"."""
    if timeout is not None and not 0 < timeout < 1e8:
        raise UsageError("the time limit must be a positive number of seconds, under three years")
    if isinstance(max_memory, str):
        size = re.fullmatch(r"(\d{1,15}(?:\.\d+)?) ?([KMGT]?)(?:I?B)?", max_memory.strip().upper())
        if not size:
            raise UsageError(f"'{max_memory}' is not a size; write it as 500K, 200M or 2G")
        max_memory = int(float(size[1]) * _UNITS[size[2]])
    if max_memory is not None and max_memory < 1:
        raise UsageError("the memory limit must be positive")
    return Limits(timeout, max_memory, cancel)


class MemoryAllowance:
    """So many bytes by which the process may grow from now on."""

    def __init__(self, size: int) -> None:
        self._size, self._peak, self._resident = size, _peak_memory(), resident_memory()

    def left(self) -> int:
        """By the peak where the system tells no more, or while the script has every descriptor."""
        resident = self._resident and resident_memory()
        return self._size - (resident - self._resident if resident else _peak_memory() - self._peak)


def resident_memory() -> int:
    """The bytes that the process holds in memory, or 0 if the system does not tell."""
    try:
        with open("/proc/self/statm", "rb") as file:
            return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        return 0


def _peak_memory() -> int:
    if sys.platform == "win32":
        raise UsageError("a memory limit is not available on Windows")
    import resource  # at the first call: by a later one, the script may have every descriptor

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024
