"""`$upper`, `$lower` and `$translate`. The host says what a character becomes, once for each."""

from scriptlangs.core.native.runtime import arena, buffers, measures, memory, tables, utf8
from scriptlangs.core.native.runtime.buffers import content, put, put_byte, scratch
from scriptlangs.core.native.runtime.memory import Bytes, Text, end_of, literal
from scriptlangs.core.native.runtime.tables import Table
from scriptlangs.core.native.subset import (
    Known,
    add_bytes,
    greater_signed_bytes,
    host,
    inline,
    load8,
    load_vector,
    splat,
    static,
    store8,
    store_vector,
)
from scriptlangs.gsc.backends.native.protocol import DELETED, WIDENED
from scriptlangs.gsc.backends.native.runtime import entries

_MAX_REMEMBERED = 100_000
_CAPITAL_SIGMA = "\N{GREEK CAPITAL LETTER SIGMA}".encode()

_uppers = static(Table)
_lowers = static(Table)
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
    if measures.seen.beyond_ascii and utf8.skip_ascii(text.start, end_of(text)) < end_of(text):
        # Only this letter's other case depends on its neighbours.
        if not is_upper and memory.find(text, literal(_CAPITAL_SIGMA)) >= 0:
            return recased(text, False)
        return _recase_wide(Text(start, text.size), _uppers if is_upper else _lowers, is_upper)
    return Text(start, text.size)


def _recase_wide(text: Text, table: Table, is_upper: bool) -> Text:
    position = text.start
    while position < end_of(text):
        piece = memory.between(position, utf8.skip_ascii(position, end_of(text)))
        if piece.size:
            put(scratch, piece)
        else:
            piece = Text(position, utf8.width_at(position))
            entry = tables.find(table, piece)
            if not entry.address:
                entry = entries.set_text_entry(table, piece, recased(piece, is_upper))
            put(scratch, content(tables.buffer_of(entry)))
        position += piece.size
    return buffers.take(scratch)


def translate(text: Text, old: Text, new: Text) -> Text:
    if _translations.count > _MAX_REMEMBERED:
        entries.clear_table(_translations, True)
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
            character = Text(position, utf8.width_at(position))
            put(scratch, _translated_character(entry.address, character, old, new))
            position += character.size
    return buffers.take(scratch)


def _translated_character(translation: int, character: Text, old: Text, new: Text) -> Text:
    mark = arena.mark()
    key = entries.key_of_words(-1, translation << 21 | utf8.code_at(character.start))
    entry = tables.find(_translations, key)
    if not entry.address:
        entry = entries.set_text_entry(_translations, key, translated(character, old, new))
    arena.release(mark)
    return content(tables.buffer_of(entry))
