"""Real memory for the variables whose addresses are taken.

It lies apart from the interpreter's own, so that an address which has strayed from its variable
can be told from one that native code has handed out.
"""

import ctypes
import mmap
import os
import sys
from collections import defaultdict
from contextlib import suppress

_REGION_SIZE = 1 << 20
_MARGIN = 1 << 16
_SMALLEST_PIECE = 64
_MAP_32BIT = 0x40


def _map(size: int) -> mmap.mmap:
    """Below 2 GB if the system can, since Irie programs keep addresses in integers."""
    if sys.platform == "linux" and os.uname().machine == "x86_64":
        with suppress(OSError):
            return mmap.mmap(-1, size, mmap.MAP_PRIVATE | _MAP_32BIT)
    try:
        return mmap.mmap(-1, size)
    except OSError:
        raise MemoryError from None


def address_of(piece: memoryview) -> int:
    return ctypes.addressof(ctypes.c_char.from_buffer(piece))


class Arena:
    def __init__(self) -> None:
        self._regions: list[range] = []
        self._unused = memoryview(b"")
        self._released: defaultdict[int, list[memoryview]] = defaultdict(list)

    def allocate(self, least: int) -> memoryview:
        size = max(1 << (least - 1).bit_length(), _SMALLEST_PIECE)
        if self._released[size]:
            return self._released[size].pop()
        if size > len(self._unused):
            region = memoryview(_map(max(size, _REGION_SIZE) + 2 * _MARGIN))
            start = address_of(region)
            self._regions.append(range(start, start + len(region)))
            self._unused = region[_MARGIN:-_MARGIN]
        piece, self._unused = self._unused[:size], self._unused[size:]
        return piece

    def release(self, piece: memoryview) -> None:
        self._released[len(piece)].append(piece)

    def holds(self, address: int) -> bool:
        return any(address in region for region in self._regions)
