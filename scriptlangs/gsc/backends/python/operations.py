"""What generated code calls, as far as it needs nothing of a run."""

import operator
from collections.abc import Callable

from scriptlangs.core.ropes import spliced
from scriptlangs.gsc.model import numbers, texts
from scriptlangs.gsc.runtime import editing, tables
from scriptlangs.gsc.state import MAX_CALL_DEPTH


def deeper(depth: int) -> int:
    if depth >= MAX_CALL_DEPTH:
        raise RecursionError
    return depth + 1


def _named(module: object, names: str) -> dict[str, Callable[..., object]]:
    return {name: getattr(module, name) for name in names.split()}


def formatting_operations() -> dict[str, Callable[..., object]]:
    """Apart from the others, since few short scripts need them."""
    from scriptlangs.gsc.model import formatting

    return _named(formatting, "format_text format_number format_computed")


OPERATIONS: dict[str, Callable[..., object]] = {
    **_named(numbers, "to_number addend number_text to_index divide divide_to round_to modulo"),
    **_named(numbers, "number_vs_text text_vs_number field_vs_field"),
    **_named(texts, "substr edited reverse repeat matches translate"),
    **_named(texts, "find_pattern occurrence replace_text replace_pattern"),
    **_named(tables, "add_to_entry add_text_to_entry extend_entry join_values"),
    **_named(editing, "edit narrow edit_entry join_edited flattened"),
    "spliced": spliced,
    "from_truth": int,
    "last_index": lambda start, length: start + length - 1,
    "absolute": abs,
    "minimum": min,
    "maximum": max,
    "length": len,
    "upper": str.upper,
    "lower": str.lower,
    "trim": str.strip,
    "find_text": lambda text, part: text.find(part),
    "size": len,
    "text_entry": lambda table, key: table.get(key, ""),
    "number_entry": lambda table, key: table.get(key, 0),
    "set_text_entry": operator.setitem,
    "set_number_entry": operator.setitem,
    "has_entry": lambda key, table: key in table,
    "remove_entry": lambda table, key: table.pop(key, None),
    "clear_table": dict.clear,
    "split_text": tables.split_into,
    "split_pattern": tables.split_into,
}
