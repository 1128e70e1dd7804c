"""What a script's module asks of the host: errors, and whatever is too rare to be worth compiling.

They are the Python engine's own functions, so both engines say the same.
"""

import decimal
import os
import re
import struct
from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING

from scriptlangs.gsc.backends.native import protocol
from scriptlangs.gsc.model import formatting, numbers, texts
from scriptlangs.gsc.regex import syntax
from scriptlangs.gsc.runtime import fields
from scriptlangs.gsc.runtime.line import refuse_no_line
from scriptlangs.gsc.runtime.tables import Value
from scriptlangs.gsc.state import Run, refuse_generation

if TYPE_CHECKING:
    from scriptlangs.gsc.regex.automaton import PackedAutomaton


def for_module(value: Value) -> str:
    """A decimal without places keeps a point, so that it is read back as one."""
    if isinstance(value, str):
        return value
    text = numbers.number_text(value)
    return text if isinstance(value, int) or "." in text else text + "."


def services_of(run: Run) -> dict[str, Callable[..., object]]:
    """Each is named after a `@host` or `@effect` function of the runtime."""

    def call_function(name: str, packed: bytes) -> str:
        given = packed.split(bytes([protocol.END_OF_ARGUMENT]))[:-1]
        spelled = [each.decode("utf-8", "surrogatepass") for each in given]
        arguments = [
            each[1:] if each[0] == "$" else numbers.to_number(each[1:]) for each in spelled
        ]
        with decimal.localcontext():
            return for_module(run.functions[name](*arguments))

    return {
        **_WITHOUT_A_RUN,
        "refuse_status": run.set_status,
        "number_of_field": lambda name: run.current_input().field_number(name),
        "name_in_header": lambda number: run.current_input().header_name(number),
        "open_channel": run.files.channel,
        "content_of_file": run.files.read,
        "call_function": call_function,
    }


def _format_rare(code: int, flags: int, width: int, precision: int, number: str) -> str:
    return formatting.format_number(code, flags, width, precision, numbers.to_number(number))


def _template_pieces(template: str, given: int) -> bytes:
    pieces: list[bytes] = []
    for part in formatting.parse_template(template, given):
        if isinstance(part, str):
            data = part.encode("utf-8", "surrogatepass")
            pieces += struct.pack("<5q", len(data), 0, 0, 0, 0), data
        else:
            sizes = [protocol.FROM_VALUE if each is None else each for each in part[2:]]
            pieces.append(struct.pack("<5q", 0, ord(part.conversion), part.flags, *sizes))
    return b"".join(pieces)


def _ascii_translation(old: str, new: str) -> bytes:
    targets = [texts.translation(old, new).get(code, code) for code in range(128)]
    narrow = [
        protocol.DELETED if each is None else each if each < 128 else protocol.WIDENED
        for each in targets
    ]
    return bytes(narrow + [protocol.WIDENED] * 128)


def _page_of_set(source: str, page: int) -> bytes:
    members = bytearray(256)
    for found in re.finditer(source, "".join(map(chr, range(page << 8, page + 1 << 8)))):
        members[found.start()] = 1
    return bytes(members)


@lru_cache(16)
def _automaton(spelling: str) -> "PackedAutomaton":
    from scriptlangs.gsc.regex.automaton import PackedAutomaton

    text, _, flags = spelling[1:].rpartition("/")
    return PackedAutomaton(*syntax.parse(text, bool(flags)))


def _refuse_field(number: int, count: int) -> None:
    fields.cell_of(number, count)
    fields.refuse_missing(number, count)


_WITHOUT_A_RUN: dict[str, Callable[..., object]] = {
    "divided_by_zero": lambda: numbers.modulo(1, 0),
    "refuse_places": lambda places: numbers.round_to(0, places),
    "refuse_number": numbers.to_number,
    "refuse_index": lambda text: numbers.to_index(numbers.to_number(text)),
    "refuse_sizes": formatting.check_sizes,
    "refuse_span": texts.check_span,
    "refuse_edit": texts.removed_by,
    "refuse_occurrence": texts.occurrence,
    "refuse_group": texts.check_group,
    "refuse_field": _refuse_field,
    "refuse_no_line": refuse_no_line,
    "refuse_generation": refuse_generation,
    "is_regular_file": os.path.isfile,
    "format_rare": _format_rare,
    "template_pieces": _template_pieces,
    "recased": lambda text, is_upper: text.upper() if is_upper else text.lower(),
    "translated": texts.translate,
    "ascii_translation": _ascii_translation,
    "page_of_set": _page_of_set,
    "packed_state": lambda pattern, *given: _automaton(pattern).packed_state(*given),
    "packed_move": lambda pattern, *given: _automaton(pattern).packed_move(*given),
}
