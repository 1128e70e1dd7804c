"""Totals, which the line blocks only add to. Another worker can sum a block of input by itself,
and hand the sums to the first, in the form of the inbox."""

from scriptlangs.core.native.runtime import arena, buffers, calls, digits, measures, tables
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.runtime.calls import next_in_inbox
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.runtime.tables import Entry, Table
from scriptlangs.core.native.subset import static, store32
from scriptlangs.gsc.backends.native.runtime import entries, numbers, numerals
from scriptlangs.gsc.backends.native.runtime.entries import Slot
from scriptlangs.gsc.backends.native.runtime.plan import plan

_sums = static(Buffer)


def clear_totals() -> None:
    for address in plan.total_slots:
        entries.store_number(Slot(address), numbers.ZERO)
    for address in plan.total_tables:
        entries.clear_table(Table(address), False)


def _put(text: Text) -> None:
    store32(buffers.reserve(_sums, 4), 2 * text.size + measures.seen.beyond_ascii)
    _sums.end += 4
    buffers.put(_sums, text)


def export_totals() -> Text:
    buffers.clear(_sums)
    for address in plan.total_slots:
        _put(numerals.for_host(Slot(address).number))
    for address in plan.total_tables:
        _export_table(Table(address))
    return buffers.content(_sums)


def _export_table(table: Table) -> None:
    _put(digits.integer_text(table.count))
    entry, mark = Entry(table.first), arena.mark()
    while entry.address:
        _put(tables.key_of(entry))
        _put(numerals.for_host(Slot(entry.address).number))
        arena.release(mark)
        entry = Entry(entry.later)


def merge_totals() -> None:
    """Add the sums of any number of blocks."""
    while buffers.size_in(calls.inbox):
        for address in plan.total_slots:
            _add_next(Slot(address))
        for address in plan.total_tables:
            _merge_table(Table(address))


def _add_next(slot: Slot) -> None:
    mark = arena.mark()
    entries.store_number(slot, numbers.add(slot.number, numerals.parse(next_in_inbox())))
    arena.release(mark)


def _merge_table(table: Table) -> None:
    for _ in range(numerals.parse(next_in_inbox()).units):
        _add_next(Slot(tables.entry_for(table, next_in_inbox()).address))
