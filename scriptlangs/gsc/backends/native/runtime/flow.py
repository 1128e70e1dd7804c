"""What becomes of a line after a block, and the commands that end blocks early."""

from typing import NoReturn

from scriptlangs.core.native.runtime import buffers
from scriptlangs.core.native.runtime.buffers import Buffer, size_in
from scriptlangs.core.native.runtime.memory import Text, between, end_of, find_byte, literal
from scriptlangs.core.native.subset import Record, below, host, inline, size_of, static
from scriptlangs.gsc.backends.native.protocol import NEWLINE, STOPS
from scriptlangs.gsc.backends.native.runtime import line, matches, records
from scriptlangs.gsc.backends.native.runtime.line import current
from scriptlangs.gsc.backends.native.runtime.plan import plan
from scriptlangs.gsc.state import MAX_GENERATIONS

_FILE, _ALL = STOPS.index("file"), STOPS.index("all")


class _Flow(Record):
    stop: int
    status: int  # -1 unless the script has just set it
    generation: int
    is_deleted: bool
    is_leaving: bool  # every active call is to return at once


class _Created(Record):
    """It follows a text in `created`, of which the last `left` bytes still wait."""

    size: int
    left: int
    generation: int


_CREATED = size_of(_Created)
state = static(_Flow)
created = static(Buffer)


@host
def refuse_status(status: int) -> NoReturn: ...


@host
def refuse_generation(title: Text) -> NoReturn: ...


@inline
def end_block(title: Text) -> bool:
    """Whether the line is gone."""
    return line.is_edited() and _settle(title)


@inline
def _first_record_end(text: Text) -> int:
    end = records.record_end(text.start, end_of(text), True)
    return end if end > text.start else end_of(text)


def _settle(title: Text) -> bool:
    line.settle()
    text = current.tail
    last = end_of(text) - 1
    if plan.record in ("line", "csv") and find_byte(text.start, last, NEWLINE) < last:
        _split(text, title)
    state.is_deleted = not text.size
    return not text.size


def _split(text: Text, title: Text) -> None:
    others = between(_first_record_end(text), end_of(text))
    if others.size:
        if state.generation + 1 >= MAX_GENERATIONS:
            refuse_generation(title)
        buffers.put(created, others)
        latest = _Created(buffers.reserve(created, _CREATED))
        latest.size, latest.left, latest.generation = others.size, others.size, state.generation + 1
        created.end += _CREATED
        line.load(between(text.start, others.start))


def load_created() -> bool:
    """Make the next line that an edit has created the current one, if there is any."""
    if not size_in(created):
        return False
    latest = _Created(created.end - _CREATED)
    text = Text(latest.address - latest.left, latest.left)
    line.load_copy(between(text.start, _first_record_end(text)))
    state.generation = latest.generation
    latest.left -= current.tail.size
    if not latest.left:
        created.end = latest.address - latest.size
    return True


@inline
def is_leaving() -> bool:
    return state.is_leaving


@inline
def set_leaving(is_leaving: bool) -> None:
    state.is_leaving = is_leaving


def next_line() -> None:
    matches.end()
    end_block(literal(b"this block"))


def next_file() -> None:
    next_line()
    state.stop = _FILE


def exit_run() -> None:
    if current.exists:
        next_line()
    state.stop = _ALL


def set_status(status: int) -> None:
    if below(255, status):
        refuse_status(status)
    state.status = status
