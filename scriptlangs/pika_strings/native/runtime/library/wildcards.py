"""Twins of `wildmatch` and `wildfind`. They backtrack, and decline where that is not linear."""

from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import U32, Record, load32, size_of, static, static_bytes
from scriptlangs.pika_strings.native.runtime import frames, fuel, objects
from scriptlangs.pika_strings.native.runtime.calls import DECLINED
from scriptlangs.pika_strings.native.runtime.library import arguments, containers
from scriptlangs.pika_strings.native.runtime.library.arguments import ODD, integer, string
from scriptlangs.pika_strings.native.runtime.objects import WIDTH, characters, whole
from scriptlangs.pika_strings.native.runtime.state import state

_ONE, _OPTIONAL, _STAR, _OPENING, _CLOSING, _CARET, _BRACKET = b"?~*{}^]"
_NEGATED, _HAS_BRACKET, _HAS_CARET = 1, 2, 4
_FAILED, _MATCHED, _GIVEN_UP = range(3)
_LONGEST_PATTERN = 4096
_MOST_WORK = 4_000_000


class _Step(Record):
    kind: U32  # one of the pattern's five signs
    start: U32  # of the members of its set, as the pattern spells them
    end: U32
    flags: U32
    partner: U32  # of an opening: its closing, and until then the opening around it
    at: U32  # where in the text it ends, so far
    limit: U32  # and where at most


class _Pattern(Record):
    position: int
    end: int
    beyond: int  # the last step
    captures: int


_SIZE = size_of(_Step)
# The first one passes over the places from which a match may start.
_steps = static_bytes(_SIZE * (_LONGEST_PATTERN + 2))
_pattern = static(_Pattern)


def _add(kind: int, members: Text, flags: int) -> _Step:
    step = _Step(_pattern.beyond)
    step.kind, step.start, step.end, step.flags = kind, members.start, memory.end_of(members), flags
    _pattern.beyond += _SIZE
    return step


def _takes(code: int) -> bool:
    is_there = _pattern.position < _pattern.end and load32(_pattern.position) == code
    _pattern.position += WIDTH * is_there
    return is_there


def _read(pattern: Text) -> bool:
    """False if it is too long, or a capture is not closed."""
    if pattern.size > _LONGEST_PATTERN * WIDTH:
        return False
    _pattern.position, _pattern.end = pattern.start, memory.end_of(pattern)
    _pattern.beyond, _pattern.captures, unclosed = _steps, 0, 0
    _add(_STAR, memory.EMPTY, _NEGATED)
    while _pattern.position < _pattern.end:
        symbol = Text(_pattern.position, WIDTH)
        code = load32(symbol.start)
        _pattern.position += WIDTH
        if code == ord("["):
            _read_set()
        elif code == _OPENING:
            step = _add(code, symbol, 0)
            step.partner, unclosed = unclosed, step.address
            _pattern.captures += 1
        elif code in (_ONE, _OPTIONAL, _STAR):
            _add(code, memory.EMPTY, _NEGATED)
        elif code != _CLOSING:
            _add(_ONE, symbol, 0)
        elif unclosed:
            step = _Step(unclosed)
            unclosed = step.partner
            step.partner = _add(code, symbol, 0).address
    return not unclosed


def _read_set() -> None:
    flags = _NEGATED if _takes(_CARET) else 0
    start = end = _pattern.position
    while end < _pattern.end and load32(end) != _BRACKET:
        end += WIDTH
    _pattern.position = end
    if _takes(_BRACKET):
        while True:
            before, has_caret = _pattern.position, _takes(_CARET)
            if not _takes(_BRACKET):
                _pattern.position = before
                break
            flags |= _HAS_BRACKET | _HAS_CARET * has_caret
        if start == end and flags & _NEGATED and flags != _NEGATED | _HAS_BRACKET:
            flags = flags & _HAS_BRACKET | _HAS_CARET
    members, first = memory.between(start, end), _pattern.beyond
    flags = flags if flags or members.size else _NEGATED
    while _takes(_ONE):
        _add(_ONE, members, flags)
    if _takes(_STAR):
        _add(_STAR, members, flags)
        return
    while _takes(_OPTIONAL):
        _add(_OPTIONAL, members, flags)
    if _pattern.beyond == first:
        _add(_ONE, members, flags)


def _admits(step: _Step, code: int) -> bool:
    position, end, flags = step.start, step.end, step.flags
    while position < end:
        low = high = load32(position)
        position += WIDTH
        if position + WIDTH < end and load32(position) == ord("-"):
            high, position = load32(position + WIDTH), position + 2 * WIDTH
        if code == low or low < code <= high:
            return not flags & _NEGATED
    if (flags & _HAS_BRACKET and code == _BRACKET) or (flags & _HAS_CARET and code == _CARET):
        return not flags & _NEGATED
    return flags & _NEGATED != 0


def _is_anything(step: _Step) -> bool:
    return step.kind == _STAR and step.start == step.end and step.flags == _NEGATED


def _match(first: int, last: int, end: int) -> int:
    """From one of the addresses `first` to `last`. What precedes a plain `*` is not tried again."""
    step, beyond, floor = _Step(_steps), _pattern.beyond, _steps
    step.at, step.limit = first, last
    tail = beyond - _SIZE
    while _Step(tail).kind in (_OPENING, _CLOSING):
        tail -= _SIZE
    work, most = 0, min(20_000 + 16 * (end - first), _MOST_WORK)
    while work < most:
        at, step = step.at, _Step(step.address + _SIZE)
        if step.address == beyond:
            if at == end:
                fuel.for_bytes(work * WIDTH)
                return _MATCHED
        elif step.kind != _ONE:
            work += 1
            step.limit = (
                end if step.kind == _STAR else min(at + WIDTH * (step.kind == _OPTIONAL), end)
            )
            if _is_anything(step):
                floor, at = step.address, end if step.address == tail else at
            step.at = at
            continue
        else:
            work += 1 + (step.end - step.start >> 4)
            if at < end and _admits(step, load32(at)):
                step.at = step.limit = at + WIDTH
                continue
        while True:
            if step.address == floor:
                fuel.for_bytes(work * WIDTH)
                return _FAILED
            step = _Step(step.address - _SIZE)
            if step.at < step.limit:
                work += 1 + (step.end - step.start >> 4)
                if _admits(step, load32(step.at)):
                    step.at += WIDTH
                    break
    return _GIVEN_UP


def _captured(opening: int) -> Text:
    return memory.between(_Step(opening).at, _Step(_Step(opening).partner).at)


def wildmatch() -> int:
    if not (arguments.are_given(2) and _read(characters(string(1)))):
        return DECLINED
    if state.count - 2 > _pattern.captures or not arguments.are_variables(2, state.count):
        return DECLINED
    source, position = characters(string(0)), 2
    outcome = _match(source.start, source.start, memory.end_of(source))
    if outcome != _MATCHED:
        return DECLINED if outcome == _GIVEN_UP else objects.boolean(False)
    for step in range(_steps, _pattern.beyond, _SIZE):
        if _Step(step).kind == _OPENING and position < state.count:
            capture = objects.part(string(0), _captured(step))
            frames.store(state.frame, string(position), capture)
            objects.release(capture)
            position += 1
    return objects.boolean(True)


def wildfind() -> int:
    if not (arguments.are_given(5) and _read(characters(string(1)))):
        return DECLINED
    source, first, last = characters(string(0)), max(integer(2), 0), integer(3)
    if max(first, last) == ODD or (_pattern.captures and not containers.is_queue(4)):
        return DECLINED
    last = min(last, source.size // WIDTH)
    if first > last:
        return objects.empty()
    start = source.start
    outcome = _match(start + first * WIDTH, start + last * WIDTH, memory.end_of(source))
    if outcome != _MATCHED:
        return DECLINED if outcome == _GIVEN_UP else objects.empty()
    for step in range(_pattern.beyond - _SIZE, _steps, -_SIZE):
        if _Step(step).kind == _OPENING:
            capture = _captured(step)
            containers.put_in_front(string(4), whole(capture.size // WIDTH))
            containers.put_in_front(string(4), whole((capture.start - start) // WIDTH))
    return whole((_Step(_steps).at - start) // WIDTH)


TWINS = {each.__name__: each for each in (wildmatch, wildfind)}
