"""What the host puts into a module between runs of the script's code. It comes in the inbox."""

from scriptlangs.core.native.runtime import arena, buffers
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.runtime.calls import next_in_inbox
from scriptlangs.core.native.runtime.tables import Table
from scriptlangs.core.native.subset import Known, hook
from scriptlangs.gsc.backends.native.runtime import diff, entries, numerals
from scriptlangs.gsc.backends.native.runtime.entries import Slot


@hook
def restore_all() -> None: ...


@hook
def run_bodies(part: int) -> None: ...


def restore_state() -> None:
    restore_all()


def run_part(part: int) -> None:
    run_bodies(part)


def restore_text(variable: Buffer) -> None:
    buffers.assign(variable, next_in_inbox())


def restore_number(slot: Slot) -> None:
    """A truth comes as 0 or 1."""
    entries.store_number(slot, numerals.parse(next_in_inbox()))


def restore_table(table: Table, has_texts: Known[bool]) -> None:
    """The number of entries comes first."""
    mark = arena.mark()
    for _ in range(numerals.parse(next_in_inbox()).units):
        key = next_in_inbox()
        if has_texts:
            entries.set_text_entry(table, key, next_in_inbox())
        else:
            entries.set_number_entry(table, key, numerals.parse(next_in_inbox()))
        arena.release(mark)


def begin_diff() -> None:
    diff.begin()
    buffers.assign(diff.heading, next_in_inbox())


def add_to_diff(is_old: bool) -> None:
    if is_old:
        diff.pair(next_in_inbox())
    else:
        buffers.put(diff.result, next_in_inbox())


def end_diff() -> None:
    diff.finish()
