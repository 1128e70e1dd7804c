"""What is known of a script, its patterns and its options while the module is built."""

from collections.abc import Callable

from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.runtime.tables import Table
from scriptlangs.core.native.subset import Record, supplied
from scriptlangs.gsc.backends.native.patterns.probes import Probe
from scriptlangs.gsc.backends.native.runtime.walking import Walk


class Search(Record):
    text: Text
    position: int
    no_empty_at: int  # an empty match has just been found here
    budget: int


class Matcher:
    """One use of a pattern. The lowering makes it.

    `attempt(position, start, end)` gives the end of the match at `position`, or else the complement
    of a position before which none starts.
    """

    attempt: Callable[[int, int, int], int]
    spelling: bytes
    groups: int
    marks: int  # the address of two words for each group: where it starts, or -1, and ends
    search: Search
    walk: Walk
    walk_parts: tuple[Table, Table, Buffer]
    classes: bytes
    least_size: int
    can_be_empty: bool
    is_anchored: bool
    is_compiled: bool
    may_start_wide: bool
    may_walk: bool
    opening: Probe | None
    required: Probe | None


class Plan:
    record: str
    is_quiet: bool
    line_ends: int
    is_diff: bool
    has_separator: bool
    field_pattern: Matcher | None
    looks_ahead: bool
    counts_lines: bool
    has_afters: bool
    edits: bool
    total_slots: list[int]  # addresses
    total_tables: list[int]
    gate: Probe | None  # no block does anything to a line in which this finds nothing


plan = supplied(Plan)
