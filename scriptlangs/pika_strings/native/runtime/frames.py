"""Frames and identifiers, as `runtime.frames` has them. An identifier is a string."""

from scriptlangs.core.native.runtime import heap, memory
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import (
    inline,
    load32,
    static_bytes,
    store32,
)
from scriptlangs.pika_strings.native.runtime import numbers, objects, tables
from scriptlangs.pika_strings.native.runtime.objects import WIDTH, String, characters, spelt, whole
from scriptlangs.pika_strings.native.runtime.state import (
    FRAME_SIZE,
    READ,
    READ_OWN,
    ROOT,
    WRITE,
    Frame,
    ask,
    state,
)
from scriptlangs.pika_strings.native.runtime.tables import TABLE_SIZE, Entry, Table

COLON, CARET, DOLLAR, DOT = b":^$."
_INVALID = -2
_CHAINS = 4096

_labelled = static_bytes(4 * _CHAINS)


@inline
def own(frame: int) -> Table:
    return Table(frame + FRAME_SIZE)


def create(caller: int, closure: int) -> int:
    frame = Frame(heap.allocate_here(FRAME_SIZE + TABLE_SIZE))
    frame.caller, frame.closure = caller, closure if closure else frame.address
    frame.label = 0
    tables.initialise(own(frame.address))
    return frame.address


def leave(address: int) -> None:
    frame = Frame(address)
    if frame.label:
        before = Frame(load32(_chain(frame.label)))
        if before.address == address:
            store32(_chain(frame.label), frame.next)
        else:
            while before.next != address:
                before = Frame(before.next)
            before.next = frame.next
        objects.release(frame.spelling)
    tables.dispose(own(address))
    heap.free_here(address, FRAME_SIZE + TABLE_SIZE)


@inline
def _chain(label: int) -> int:
    return _labelled + 4 * (label & _CHAINS - 1)


def set_label(address: int, label: int) -> None:
    frame = Frame(address)
    digits = objects.empty() if label == ROOT else numbers.text(whole(label))
    frame.spelling = _with_mark(memory.EMPTY, COLON, characters(digits), WIDTH)
    store32(memory.end_of(characters(frame.spelling)) - WIDTH, COLON)
    objects.release(digits)
    frame.label, frame.next = label, load32(_chain(label))
    store32(_chain(label), address)


def label_of(frame: int) -> int:
    """A string, borrowed."""
    if not Frame(frame).label:
        set_label(frame, state.labels)
        state.labels += 1
    return Frame(frame).spelling


def labelled(label: int) -> int:
    """The frame, or 0."""
    frame = load32(_chain(label))
    while frame and Frame(frame).label != label:
        frame = Frame(frame).next
    return frame


def scan_label(start: int, end: int) -> tuple[int, int]:
    """From a colon on: the label, and where it ends. One that no frame can have is negative."""
    label, position = 0, start + WIDTH
    while position < end and numbers.is_digit(load32(position)) and label < 1 << 50:
        label, position = label * 10 + load32(position) - ord("0"), position + WIDTH
    if position == end or load32(position) != COLON or load32(start + WIDTH) == ord("0"):
        return _INVALID, end
    return label if label else ROOT, position + WIDTH


def _analyse(string: String) -> None:
    position, end = string.start, string.start + string.size
    string.label = 0
    if position < end and load32(position) == COLON:
        string.label, position = scan_label(position, end)
    while position < end and load32(position) == CARET:
        position += WIDTH
    string.skip, string.hash = (
        position - string.start,
        tables.hash_of(memory.between(position, end)),
    )


@inline
def name_in(identifier: int) -> Text:
    """Once it has been located."""
    return memory.after(characters(identifier), String(identifier).skip)


def locate(frame: int, identifier: int) -> int:
    """The frame whose table has the variable, or 0."""
    return _locate_here(frame, identifier)


@inline
def _locate_here(frame: int, identifier: int) -> int:
    string = String(identifier)
    if not string.hash:
        _analyse(string)
    position = string.start + string.skip
    is_own = string.skip < string.size and load32(position) == DOLLAR
    if string.label:
        frame = labelled(string.label)
    while frame and position > string.start and load32(position - WIDTH) == CARET:
        frame, position = Frame(frame).caller, position - WIDTH
    return frame if is_own or not frame else Frame(frame).closure


def entry_in(owner: int, identifier: int) -> int:
    """In the frame that `locate` has given, if any; else 0."""
    return tables.find(own(owner), name_in(identifier), String(identifier).hash) if owner else 0


def _entry_of(frame: int, identifier: int) -> int:
    owner = _locate_here(frame, identifier)
    if not owner:
        return 0
    return tables.find_here(own(owner), name_in(identifier), String(identifier).hash)


@inline
def _look_up_here(frame: int, identifier: int) -> int:
    entry = _entry_of(frame, identifier)
    return Entry(entry).value if entry else 0


def look_up(frame: int, identifier: int) -> int:
    """Borrowed; 0 if there is none, or no such frame."""
    return _look_up_here(frame, identifier)


def is_plain(code: int) -> bool:
    return ord("a") <= code | 32 <= ord("z") or numbers.is_digit(code) or code == ord("_")


def find(frame: int, identifier: int) -> int:
    """As `look_up`, but a plain name may also be a global's."""
    value = look_up(frame, identifier)
    if value or not is_plain(objects.first_of(identifier)):
        return value
    return look_up(state.root, identifier)


def read(identifier: int, or_global: bool) -> int:
    value = _look_up_here(state.frame, identifier)
    if not value and or_global and is_plain(objects.first_of(identifier)):
        value = _look_up_here(state.root, identifier)
    if value:
        return objects.kept_here(value)
    ask(READ if or_global else READ_OWN, identifier)
    return whole(0)


def store(frame: int, identifier: int, value: int) -> bool:
    """False if the identifier names no variable."""
    entry = _entry_of(frame, identifier)
    if entry:
        tables.assign(Entry(entry), objects.kept_here(value))
        return True
    owner, string = locate(frame, identifier), String(identifier)
    if not owner or string.skip == string.size:
        return False
    key = objects.copy_of(name_in(identifier)) if string.skip else objects.kept(identifier)
    tables.add(own(owner), key, string.hash, objects.kept(value))
    return True


def erase(frame: int, identifier: int) -> bool:
    owner = locate(frame, identifier)
    entry = entry_in(owner, identifier)
    if entry:
        tables.remove(own(owner), Entry(entry))
    return entry != 0


@inline
def write(identifier: int, value: int) -> None:
    if not state.request and not store(state.frame, identifier, value):
        ask(WRITE, identifier)


def reference(frame: int, identifier: int) -> int:
    """0 if there is no such frame."""
    owner = locate(frame, identifier)
    return objects.joined(label_of(owner), name_in(identifier)) if owner else 0


def _has_no_name(base: Text) -> bool:
    position, end = base.start, memory.end_of(base)
    if position < end and load32(position) == COLON:
        closing = objects.search(memory.after(base, WIDTH), spelt(":"))
        position += closing + 2 * WIDTH if closing >= 0 else 0
    while position < end and load32(position) == CARET:
        position += WIDTH
    return position == end or (position + WIDTH == end and load32(position) == DOLLAR)


def element(base: int, key: int) -> int:
    """The identifier of `base[key]`; the key is any value."""
    text, spelling = characters(base), numbers.text(key)
    last = load32(memory.end_of(text) - WIDTH) if text.size else COLON
    if last in (COLON, CARET, DOLLAR) and _has_no_name(text):
        result = objects.joined(base, characters(spelling))
    else:
        result = _with_mark(text, DOT, characters(spelling), 0)
    objects.release(spelling)
    return result


def _with_mark(before: Text, mark: int, after: Text, spare: int) -> int:
    size = before.size + WIDTH + after.size + spare
    string = objects.blank(size, size)
    position = memory.copy_on(String(string).start, before)
    store32(position, mark)
    memory.copy(position + WIDTH, after)
    return string
