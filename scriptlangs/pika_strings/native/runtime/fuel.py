"""What the loop may yet do before it returns to Python, where signals and limits reach the run.

A jump or a call takes a unit. Whatever takes longer with more data says so.
"""

from scriptlangs.core.native.subset import Record, inline, static

_FULL = 20_000


class _Tank(Record):
    units: int


_tank = static(_Tank)


@inline
def refill() -> None:
    _tank.units = _FULL


@inline
def is_spent() -> bool:
    """It takes a unit."""
    _tank.units -= 1
    return _tank.units < 0


@inline
def for_bytes(size: int) -> None:
    _tank.units -= size >> 9


@inline
def for_elements(count: int) -> None:
    _tank.units -= count
