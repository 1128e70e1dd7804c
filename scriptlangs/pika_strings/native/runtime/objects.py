"""Values and compiled code, which are counted and freed.

A value is a word. With its lowest bit set it is an integer, and stands for its digits; any other
is the address of a `String`. On the stack, `UNREAD` marks an identifier whose variable has yet to
be read. A function that gives a value gives its caller a count of it, unless it says *borrowed*.
"""

from scriptlangs.core.native.runtime import heap, memory
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import (
    U32,
    Known,
    Record,
    address_of,
    inline,
    load32,
    move,
    size_of,
    static_bytes,
    store32,
)
from scriptlangs.pika_strings.native.runtime import fuel

UNREAD = 2
OMITTED = 1 - (1 << 63)  # an argument; no value is so large an integer
WIDTH = 4  # bytes of a character
# From this size on, a text gets room to grow, and a part of one can share its characters.
_LONG = 64 * WIDTH
_SLACK = 16


class String(Record):
    """It never changes. But a longer one may share its characters, and use the room after them."""

    count: U32
    start: U32
    size: U32
    owner: U32  # the string that has the characters, if it is another
    used: U32  # in an owner: the addresses at which the characters and the room end
    limit: U32
    code: U32  # as a function, once that is known
    hash: U32  # as an identifier, once that is known: of the name, which starts `skip` bytes in
    skip: U32
    reading: U32  # as a number, once that is known
    label: int
    number: float


class Code(Record):
    count: U32
    kind: U32
    start: U32  # of its instructions
    size: U32
    depth: U32  # bytes of the stack that it needs at most
    origin: U32  # the host's number for its source; 0 if that is just `text`
    text: U32
    is_defined: U32
    first: int  # the offset of its `function` or `>`; negative for a whole text


class Instruction(Record):
    operation: U32
    at: U32
    operand: int


# The kinds of code. The last two are run by the host: always, and until it has looked at it.
INSTRUCTIONS, TWIN, HOSTS, MAY_TRACE = range(4)
WHOLE_TEXT, REST_OF_A_LOOP = -1, -2  # as a code's `first`
STRING_SIZE, CODE_SIZE, INSTRUCTION_SIZE = map(size_of, (String, Code, Instruction))
# Operations below this have a value for their operand.
FIRST_WITHOUT_A_VALUE = 6

# The strings of one character below 256, and then the three that are always there.
_shared = static_bytes(4 * 259)
EMPTY, TRUE, FALSE = range(256, 259)


@inline
def whole(number: int) -> int:
    return number << 1 | 1


@inline
def is_whole(value: int) -> bool:
    return value & 1 != 0


def kept(value: int) -> int:
    """One more count of it."""
    return kept_here(value)


@inline
def kept_here(value: int) -> int:
    if not is_whole(value):
        string = String(value & ~UNREAD)
        string.count += 1
    return value


def release(value: int) -> None:
    release_here(value)


@inline
def release_here(value: int) -> None:
    if not is_whole(value):
        string = String(value & ~UNREAD)
        string.count -= 1
        if not string.count:
            _free(string)


def _free(string: String) -> None:
    if string.code:
        release_code(Code(string.code))
    if string.owner:
        release(string.owner)
        heap.free(string.address, STRING_SIZE)
    else:
        heap.free_here(string.address, string.limit + _SLACK - string.address)


def release_code(code: Code) -> None:
    code.count -= 1
    if not code.count:
        release_operands(code.start, code.start + code.size)
        if code.text:
            release(code.text)
        heap.free(code.address, CODE_SIZE + code.size + _SLACK)


def release_operands(start: int, end: int) -> None:
    for address in range(start, end, INSTRUCTION_SIZE):
        if Instruction(address).operation < FIRST_WITHOUT_A_VALUE:
            release(Instruction(address).operand)


@inline
def _header(total: int, start: int, size: int) -> String:
    string = String(heap.allocate_here(total))
    string.count, string.size = 1, size
    string.start = start if start else string.address + STRING_SIZE
    string.owner = string.code = string.hash = string.reading = 0
    return string


def blank(size: int, room: int) -> int:
    """A string for the caller to fill."""
    fuel.for_bytes(size)
    string = _header(STRING_SIZE + room + _SLACK, 0, size)
    string.used, string.limit = string.start + size, string.start + room
    return string.address


@inline
def characters(string: int) -> Text:
    return Text(String(string).start, String(string).size)


def first_of(string: int) -> int:
    """The code of its first character, or -1."""
    return load32(String(string).start) if String(string).size else -1


def copy_of(text: Text) -> int:
    """A string of its own, never a shared one."""
    string = blank(text.size, text.size)
    memory.copy(String(string).start, text)
    return string


def from_ascii(text: Text) -> int:
    string = blank(text.size * WIDTH, text.size * WIDTH)
    for index in range(text.size):
        store32(String(string).start + index * WIDTH, load32(text.start + index) & 255)
    return string


@inline
def spelt(word: Known[str]) -> Text:
    data = word.encode("utf-32-le")
    return Text(address_of(data), data.__len__())


def prepare() -> None:
    for code in range(256):
        store32(_shared + 4 * code, _new_character(code))
    store32(_shared + 4 * EMPTY, blank(0, 0))
    store32(_shared + 4 * TRUE, copy_of(spelt("true")))
    store32(_shared + 4 * FALSE, copy_of(spelt("false")))


def _new_character(code: int) -> int:
    string = blank(WIDTH, WIDTH)
    store32(String(string).start, code)
    return string


@inline
def shared(index: int) -> int:
    """Borrowed."""
    return load32(_shared + 4 * index)


def empty() -> int:
    return kept(shared(EMPTY))


def boolean(holds: bool) -> int:
    return kept(shared(TRUE if holds else FALSE))


def character(code: int) -> int:
    return kept(shared(code)) if code < 256 else _new_character(code)


def _view(owner: int, start: int, size: int) -> int:
    string = _header(STRING_SIZE, start, size)
    string.owner = kept(owner)
    return string.address


@inline
def _owner_of(string: int) -> String:
    return String(String(string).owner if String(string).owner else string)


def part(string: int, text: Text) -> int:
    """Some of a string's characters.

    A small part is copied, so as to keep no large string alive. But a script that scans a text asks
    for its rest again and again.
    """
    if text.size <= WIDTH:
        return character(load32(text.start)) if text.size else empty()
    owner = _owner_of(string)
    is_the_rest = memory.end_of(text) == memory.end_of(characters(string))
    if text.size < _LONG or (text.size * 8 < owner.used - owner.start and not is_the_rest):
        return copy_of(text)
    return _view(owner.address, text.start, text.size)


def joined(string: int, more: Text) -> int:
    """Adding to the end of a text again and again takes linear time."""
    text, owner = characters(string), _owner_of(string)
    size, end = text.size + more.size, text.start + text.size
    if end == owner.used and end + more.size <= owner.limit:
        memory.copy(end, more)
        owner.used = end + more.size
        return _view(owner.address, text.start, size)
    result = blank(size, size if text.size < _LONG else size + (text.size >> 3) * WIDTH)
    memory.copy(memory.copy_on(String(result).start, text), more)
    return result


def preceded(more: Text, string: int) -> int:
    """The same for its start. The owner of such strings is no value, so its own start can move."""
    text, owner = characters(string), _owner_of(string)
    if text.start != owner.start or text.start - more.size < owner.address + STRING_SIZE:
        fuel.for_bytes(text.size)
        room = more.size + (text.size >> 4) * WIDTH
        owner = String(blank(0, text.size + 2 * room))
        owner.start += room
        owner.used = memory.copy_on(owner.start, text)
    else:
        kept(owner.address)
    owner.start -= more.size
    move(owner.start, more.start, more.size)
    result = _view(owner.address, owner.start, more.size + text.size)
    release(owner.address)
    return result


def is_far_longer(string: int, other: int) -> bool:
    return String(string).size >= _LONG + 8 * String(other).size


def same(left: Text, right: Text) -> bool:
    fuel.for_bytes(left.size if left.size == right.size else 0)
    return memory.same(left, right)


def begins(text: Text, start: Text) -> bool:
    return text.size >= start.size and memory.starts_with(text.start, start)


def agreeing(left: Text, right: Text) -> int:
    """The size of the start that they have in common."""
    most = min(left.size, right.size)
    size = min(memory.common_size(left.start, right.start, most), most)
    fuel.for_bytes(size)
    return size & -WIDTH


def difference(left: Text, right: Text) -> int:
    """Negative, zero or positive, by code points."""
    size = agreeing(left, right)
    if size == left.size or size == right.size:
        return left.size - right.size
    return load32(left.start + size) - load32(right.start + size)


def search(text: Text, sought: Text) -> int:
    """The offset in bytes, or -1."""
    done = 0
    while True:
        offset = memory.find(memory.after(text, done), sought)
        fuel.for_bytes(text.size - done if offset < 0 else offset)
        if offset < 0:
            return -1
        done += offset
        if not done % WIDTH:
            return done
        done += 1
