"""What a script can know of its input, beyond the line."""

from scriptlangs.core.native.runtime import arena, buffers, calls, digits, output, tables
from scriptlangs.core.native.runtime.buffers import Buffer, content
from scriptlangs.core.native.runtime.memory import Text, literal
from scriptlangs.core.native.runtime.tables import Table
from scriptlangs.core.native.subset import Record, host, inline, static
from scriptlangs.gsc.backends.native import protocol
from scriptlangs.gsc.backends.native.runtime import csv, entries, line, numbers, numerals
from scriptlangs.gsc.backends.native.runtime.numbers import Number


class _Input(Record):
    serial: int  # 0 outside an input, and else a new one for each
    line_number: int
    is_last: bool
    has_warned: bool


class NamedField(Record):
    """What a place in the script remembers of a name that is a constant."""

    serial: int
    number: int


state = static(_Input)
_path = static(Buffer)
_numbers = static(Table)
_names = static(Table)


@host
def number_of_field(name: Text) -> int: ...


@host
def name_in_header(number: int) -> Text: ...


def change_input(serial: int) -> None:
    """The inbox has the separator and the path."""
    state.serial = serial
    buffers.assign(csv.mark, calls.next_in_inbox())
    buffers.assign(_path, calls.next_in_inbox())
    entries.clear_table(_numbers, False)
    entries.clear_table(_names, True)


@inline
def need_input() -> None:
    if not state.serial:
        line.refuse_no_line()


@inline
def line_number() -> int:
    return state.line_number


@inline
def file_name() -> Text:
    return content(_path)


@inline
def is_last() -> bool:
    return state.is_last


def field_number(name: Text) -> int:
    entry = tables.find(_numbers, name)
    if entry.address:
        return entries.Slot(entry.address).number.units
    number = number_of_field(name)
    if _numbers.count < 10_000:
        entries.set_number_entry(_numbers, name, numbers.from_index(number))
    return number


@inline
def constant_field_number(name: Text, memory: NamedField) -> int:
    if memory.serial != state.serial:
        memory.number, memory.serial = number_of_field(name), state.serial
    return memory.number


def header_name(number: int) -> Text:
    key = entries.key_of_words(number, 0)
    entry = tables.find(_names, key)
    if not entry.address:
        entry = entries.set_text_entry(_names, key, name_in_header(number))
    return content(tables.buffer_of(entry))


@inline
def number_vs_field(accepted: int, number: Number, text: Text) -> bool:
    other = numerals.parse(text)
    if other.scale == numerals.NO_NUMBER:
        return _warn_of_field(text)
    return numerals.accepts(accepted, numbers.difference(number, other))


@inline
def field_vs_number(accepted: int, text: Text, number: Number) -> bool:
    other = numerals.parse(text)
    if other.scale == numerals.NO_NUMBER:
        return _warn_of_field(text)
    return numerals.accepts(accepted, numbers.difference(other, number))


def _warn_of_field(text: Text) -> bool:
    if not state.has_warned and state.line_number != 1 and not numerals.is_blank(text):
        state.has_warned = True
        place = arena.joined(digits.integer_text(state.line_number), literal(b" "))
        output.put_event(protocol.NOT_A_NUMBER, arena.joined(place, text), False)
    return False
