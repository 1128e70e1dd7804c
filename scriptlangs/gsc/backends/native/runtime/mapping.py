"""`$upper`, `$lower` and `$translate`. The host says what a character becomes, once for each."""

from scriptlangs.core.native.runtime import arena, buffers, measures, memory, tables, utf8
from scriptlangs.core.native.runtime.buffers import put, put_byte, scratch
from scriptlangs.core.native.runtime.memory import Bytes, Text, end_of, literal
from scriptlangs.core.native.runtime.tables import Table
from scriptlangs.core.native.subset import (
    Known,
    Record,
    add_bytes,
    fill,
    greater_signed_bytes,
    host,
    inline,
    load8,
    load_vector,
    size_of,
    splat,
    static,
    static_bytes,
    store8,
    store_vector,
)
from scriptlangs.gsc.backends.native.protocol import DELETED, WIDENED
from scriptlangs.gsc.backends.native.runtime import entries

_MAX_REMEMBERED = 10_000
_CAPITAL_SIGMA = "\N{GREEK CAPITAL LETTER SIGMA}".encode()


class _Mapped(Record):
    """What a character has lately become. The tag is its code, below a number for the mapping."""

    tag: int
    size: int
    content: tuple[int, int]


_SLOT = size_of(_Mapped)
_SLOTS = 1 << 15
_MOST_GROWTH = 3
_mapped = static_bytes(_SLOT * _SLOTS)
_translations = static(Table)


@host
def recased(text: Text, is_upper: bool) -> Text: ...


@host
def translated(text: Text, old: Text, new: Text) -> Text: ...


@host
def ascii_translation(old: Text, new: Text) -> Bytes: ...


@inline
def upper(text: Text) -> Text:
    return _recase(text, True)


@inline
def lower(text: Text) -> Text:
    return _recase(text, False)


def _recase(text: Text, is_upper: Known[bool]) -> Text:
    start, first = arena.allocate(text.size), ord("a" if is_upper else "A")
    for offset in range(0, text.size, 16):
        chunk = load_vector(text.start + offset)
        is_letter = greater_signed_bytes(splat(26 - 128), add_bytes(chunk, splat(128 - first)))
        store_vector(start + offset, chunk ^ is_letter & splat(32))
    if measures.seen.beyond_ascii and not utf8.is_ascii(text):
        # Only this letter's other case depends on its neighbours.
        if not is_upper and memory.find(text, literal(_CAPITAL_SIGMA)) >= 0:
            return recased(text, False)
        return _recase_wide(Text(start, text.size), is_upper)
    return Text(start, text.size)


def _recase_wide(text: Text, is_upper: Known[bool]) -> Text:
    position, end = text.start, end_of(text)
    target = buffers.reserve(scratch, _MOST_GROWTH * text.size + 8)
    while position < end:
        if load8(position) < 0x80:
            plain = memory.between(position, utf8.skip_ascii(position, end))
            target, position = memory.copy_on(target, plain), end_of(plain)
            continue
        tag, character = utf8.wide_code_at(position) | is_upper << 21, _character_at(position)
        known = _slot_for(tag)
        if known.tag != tag:
            _remember(known, tag, recased(character, is_upper))
        target, position = memory.copy_on(target, _result_in(known)), end_of(character)
    scratch.end = target
    return buffers.take(scratch)


@inline
def _character_at(position: int) -> Text:
    return Text(position, utf8.width_at(position))


@inline
def _slot_for(tag: int) -> _Mapped:
    return _Mapped(_mapped + (tag + (tag >> 21) * 0x2345 & _SLOTS - 1) * _SLOT)


@inline
def _result_in(known: _Mapped) -> Text:
    return Text(known.address + _SLOT - 16, known.size)


def _remember(known: _Mapped, tag: int, result: Text) -> None:
    known.tag, known.size = tag, result.size
    memory.copy(_result_in(known).start, result)


def translate(text: Text, old: Text, new: Text) -> Text:
    if _translations.count > _MAX_REMEMBERED:
        entries.clear_table(_translations, True)
        fill(_mapped, 0, _SLOT * _SLOTS)
    put(scratch, old)
    put_byte(scratch, 0xFF)
    put(scratch, new)
    key = buffers.take(scratch)
    entry = tables.find(_translations, key)
    if not entry.address:
        made = ascii_translation(old, new)
        entry = entries.set_text_entry(_translations, key, Text(made.start, made.size))
    table, position, end = tables.buffer_of(entry).start, text.start, end_of(text)
    while position < end:
        target = buffers.reserve(scratch, end - position)
        while position < end:
            byte = load8(table + load8(position))
            if byte == WIDENED:
                break
            store8(target, byte)
            target, position = target + (byte != DELETED), position + 1
        scratch.end = target
        if position < end:
            tag, character = utf8.code_at(position) | entry.address << 21, _character_at(position)
            known = _slot_for(tag)
            if known.tag != tag:
                _remember(known, tag, translated(character, old, new))
            put(scratch, _result_in(known))
            position += character.size
    return buffers.take(scratch)
