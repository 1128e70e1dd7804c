"""`#split`. A table that only splitting has filled keeps its entries, and gets new values."""

from scriptlangs.core.native.runtime import buffers, digits, memory, tables, utf8
from scriptlangs.core.native.runtime.memory import Text, after, between, end_of, part
from scriptlangs.core.native.runtime.tables import Entry, Table
from scriptlangs.gsc.backends.native.runtime import entries, searching
from scriptlangs.gsc.backends.native.runtime.plan import Matcher


def _first_entry(table: Table) -> Entry:
    if table.checkpoint != table.changes:
        entries.clear_table(table, True)
    return Entry(table.first)


def _store(table: Table, entry: Entry, text: Text) -> Entry:
    """Gives the entry for the next part, if it exists."""
    if not entry.address:
        entry = tables.entry_for(table, digits.integer_text(table.count + 1))
    buffers.assign(tables.buffer_of(entry), text)
    return Entry(entry.later)


def _drop_from(table: Table, entry: Entry) -> int:
    while entry.address:
        later = Entry(entry.later)
        entries.discard(table, entry, True)
        entry = later
    table.checkpoint = table.changes
    return table.count


def split_text(text: Text, separator: Text, table: Table) -> int:
    entry, has_more = _first_entry(table), text.size > 0
    while has_more:
        size = memory.find(text, separator) if separator.size else utf8.width_at(text.start)
        has_more = 0 <= size < text.size
        entry = _store(table, entry, part(text, 0, size) if has_more else text)
        text = after(text, size + separator.size)
    return _drop_from(table, entry)


def split_pattern(text: Text, matcher: Matcher, table: Table) -> int:
    entry, done = _first_entry(table), text.start
    if text.size:
        searching.begin(matcher, text)
        while searching.next_separator(matcher, done):
            entry = _store(table, entry, between(done, searching.found(matcher).start))
            done = end_of(searching.found(matcher))
        entry = _store(table, entry, between(done, end_of(text)))
    return _drop_from(table, entry)
