"""Conversions, and the commands and functions on text."""

from collections.abc import Callable
from typing import Any

from scriptlangs.core.diagnostics import quote
from scriptlangs.core.errors import RunError
from scriptlangs.core.values import format_integer, parse_integer

# An edit as (start, number of characters removed, text put there).
Splice = tuple[int, int, str]
# A command: from the length of its target and its two arguments to its edit.
Editor = Callable[[int, int, Any], Splice]


def to_integer(text: str) -> int:
    number = parse_integer(text)
    if number is None:
        raise RunError(f"{quote(text)} is not an integer")
    return number


def compare(left: int | str, right: int | str) -> int:
    """-1, 0 or 1 for an integer and a text: as numbers if the text is one, else as texts."""
    if isinstance(left, str):
        return -compare(right, left)
    number, text = left, str(right)
    if (other := parse_integer(text)) is not None:
        return (number > other) - (number < other)
    digits = format_integer(number)
    return (digits > text) - (digits < text)


def _shown(number: int) -> str:
    return str(number) if number.bit_length() < 200 else "of more than 60 digits"


def _check_index(index: int, length: int, past_end: bool = False) -> None:
    if not 0 <= index < length + past_end:
        size = f"{length:,} character{'' if length == 1 else 's'}"
        hint = f"indexes run from 0 to {length - 1 + past_end}" if length or past_end else None
        raise RunError(f"index {_shown(index)} is outside a text of {size}", hint)


def check_span(length: int, first: int, last: int) -> None:
    _check_index(first, length, past_end=last == first - 1)
    if last < first - 1:
        message = f"the last index, {_shown(last)}, lies before the first, {first}"
        raise RunError(message, "$substr takes two indexes, not an index and a length")
    if last >= first:
        _check_index(last, length)


def substr(text: str, first: int, last: int) -> str:
    if not 0 <= first <= last < len(text):
        check_span(len(text), first, last)
    return text[first : last + 1]


def setchar(length: int, index: int, character: str) -> Splice:
    _check_index(index, length)
    if not character:
        raise RunError("'setchar' needs a character, and the text is empty")
    return index, 1, character


def delete(length: int, index: int, count: int) -> Splice:
    _check_index(index, length)
    if count < 0:
        raise RunError("the number of characters to delete is negative")
    _check_index(index + max(count - 1, 0), length)
    return index, count, ""


def insert(length: int, index: int, text: str) -> Splice:
    _check_index(index, length, past_end=True)
    return index, 0, text


def replace(length: int, index: int, text: str) -> Splice:
    _check_index(index, length, past_end=True)
    return index, min(len(text), length - index), text


def edit(editor: Editor, index: int, argument: object, text: str) -> str:
    """`text` comes last, so that it is read after any call that the arguments make."""
    start, count, new = editor(len(text), index, argument)
    return text[:start] + new + text[start + count :]


def check_group(number: int, groups: int) -> int:
    if not 0 <= number <= groups:
        hint = f"the pattern has {groups}, and group 0 is the whole match"
        raise RunError(f"there is no group {_shown(number)}", hint)
    return number


def adapt(name: str, function: Callable[..., object]) -> Callable[..., str | int]:
    """Make a Python function fail, and convert its result, as a script's would."""

    def call(*arguments: str | int) -> str | int:
        try:
            result = function(*arguments)
        except MemoryError:
            raise
        except Exception as error:
            raise RunError(f"{name} failed: {type(error).__name__}: {error}") from error
        if result is None:
            return 0 if name[0] == "#" else ""
        if isinstance(result, int):
            return int(result) if name[0] == "#" else format_integer(int(result))
        if isinstance(result, str):
            return to_integer(result) if name[0] == "#" else result
        raise RunError(f"{name} returned a {type(result).__name__}, not a text or an integer")

    return call
