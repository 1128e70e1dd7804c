"""What is known of a script and its options while the module is built."""

from typing import TYPE_CHECKING

from scriptlangs.core.native.subset import supplied

if TYPE_CHECKING:
    from scriptlangs.gsc.backends.native.patterns.matcher import Matcher
    from scriptlangs.gsc.backends.native.patterns.probes import Probe


class Plan:
    record: str
    is_quiet: bool
    line_ends: int
    converts_ends: bool
    pairs: bool  # the output is a diff
    has_separator: bool
    field_pattern: "Matcher"  # or None
    looks_ahead: bool
    counts_lines: bool
    has_afters: bool
    edits: bool
    total_slots: list[int]  # addresses
    total_tables: list[int]
    gate: "Probe"  # or None. No block does anything to a line in which this finds nothing.


plan = supplied(Plan)
