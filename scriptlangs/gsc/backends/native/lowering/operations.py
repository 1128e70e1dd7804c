"""The operations of the typed tree, and the function of the runtime for each."""

from collections.abc import Callable
from typing import NamedTuple

from scriptlangs.core.native.runtime import measures, utf8
from scriptlangs.core.native.subset import inline
from scriptlangs.gsc.backends.native.runtime import (
    csv,
    entries,
    fields,
    flow,
    formatting,
    inputs,
    line,
    mapping,
    matches,
    numbers,
    numerals,
    searching,
    splitting,
    texts,
    writing,
)


class Operation(NamedTuple):
    """`guard` checks that there is a line or an input, where the checker cannot know."""

    function: Callable[..., object]
    can_fail: bool
    guard: Callable[[], None] | None


@inline
def _from_truth(truth: int) -> int:
    return truth


@inline
def _last_index(start: int, length: int) -> int:
    return start + length - 1


def _named(
    module: object, names: str, guard: Callable[[], None] | None = None
) -> dict[str, Operation]:
    """An operation that can fail has a `!` after its name."""
    return {
        name.rstrip("!"): Operation(getattr(module, name.rstrip("!")), "!" in name, guard)
        for name in names.split()
    }


OPERATIONS: dict[str, Operation] = {
    "from_truth": Operation(_from_truth, False, None),
    "last_index": Operation(_last_index, False, None),
    **_named(measures, "length"),
    **_named(utf8, "trim"),
    **_named(numbers, "from_index add subtract multiply absolute minimum maximum"),
    **_named(numbers, "divide! divide_to! round_to! modulo!"),
    **_named(numerals, "to_number! addend! to_index! number_text"),
    **_named(numerals, "number_vs_text text_vs_number field_vs_field"),
    **_named(formatting, "format_text! format_number! format_computed!"),
    **_named(texts, "substr! edited! reverse repeat! find_text find_pattern occurrence!"),
    **_named(texts, "edit_entry! replace_text replace_pattern"),
    **_named(mapping, "upper lower translate!"),
    **_named(searching, "matches"),
    **_named(entries, "size has_entry text_entry number_entry set_text_entry set_number_entry"),
    **_named(entries, "extend_entry add_to_entry add_text_to_entry!"),
    **_named(entries, "remove_entry clear_table join_values"),
    **_named(splitting, "split_text split_pattern"),
    **_named(csv, "separator csv_field"),
    **_named(line, "line_text line_content line_length line_substr!", line.need_line),
    **_named(matches, "match_text match_start group!", line.need_line),
    **_named(matches, "set_match set_line set_content edit_line!", line.need_line),
    **_named(fields, "field! field_count field_start! field_end! field_range!", line.need_line),
    **_named(fields, "set_field!", line.need_line),
    **_named(inputs, "number_vs_field field_vs_number"),
    **_named(inputs, "is_last", line.need_line),
    **_named(inputs, "line_number file_name field_number! header_name!", inputs.need_input),
    **_named(writing, "write_prerr write_file! read_file!"),
    **_named(writing, "write_after", line.need_line),
    **_named(flow, "next_line! next_file!", line.need_line),
    **_named(flow, "exit_run! set_status!"),
}
# After their arguments these are told whether the table holds texts.
BY_KIND_OF_TABLE = {"remove_entry", "clear_table", "join_values"}
SPLICING = {"set_content", "edit_line", "set_field"}
EDITING = SPLICING | {"set_line", "set_match"}
SPLITTING = {"split_text", "split_pattern"}
CHANGING_A_TABLE = SPLITTING | {
    *("set_text_entry", "set_number_entry", "extend_entry", "add_to_entry", "add_text_to_entry"),
    *("edit_entry", "remove_entry", "clear_table"),
}
ABOUT_THE_MATCH = {"match_text", "match_start", "group", "set_match"}
NEEDING_LINE_NUMBERS = {"line_number", "number_vs_field", "field_vs_number"}
