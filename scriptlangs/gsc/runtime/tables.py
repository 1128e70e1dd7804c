"""Tables. Each is a `dict`, which keeps the order of insertion."""

from collections.abc import Mapping, Sequence

from scriptlangs.gsc.model import numbers, texts
from scriptlangs.gsc.model.numbers import Number
from scriptlangs.gsc.regex.pattern import Pattern

Value = str | Number


def add_to_entry(table: dict[str, Number], key: str, number: Number) -> None:
    table[key] = table.get(key, 0) + number


def add_text_to_entry(table: dict[str, Number], key: str, text: str) -> None:
    if text.strip():
        add_to_entry(table, key, numbers.to_number(text))


def extend_entry(table: dict[str, str], key: str, text: str) -> None:
    # Python appends without copying only to a local that holds the text's one reference.
    whole = table.get(key, "")
    table[key] = ""
    whole += text
    table[key] = whole


def split_into(text: str, separator: str | Pattern, table: dict[str, str]) -> int:
    parts = texts.split(text, separator)
    table.clear()
    table.update((str(number), part) for number, part in enumerate(parts, 1))
    return len(parts)


def join_values(table: Mapping[str, Value], separator: str) -> str:
    return separator.join(
        [each if isinstance(each, str) else numbers.number_text(each) for each in table.values()]
    )


def keys_in_order(table: Mapping[str, Value], order: str, descending: bool) -> list[str]:
    keys = list(table)
    if order == "insertion":
        return keys[::-1] if descending else keys
    ranks = _as_numbers(keys if order == "key" else list(table.values()))
    return [keys[n] for n in sorted(range(len(keys)), key=ranks.__getitem__, reverse=descending)]


def _as_numbers(values: Sequence[Value]) -> Sequence[Value]:
    """The values as numbers if they all are, else unchanged."""
    converted = []
    for value in values:
        number = numbers.parse_number(value) if isinstance(value, str) else value
        if number is None:
            return values
        converted.append(number)
    return converted
