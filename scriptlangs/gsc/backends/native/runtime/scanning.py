"""The pieces that a compiled pattern is made of, and the search for where one might match."""

from scriptlangs.core.native.runtime import arena, heap, utf8
from scriptlangs.core.native.runtime.measures import is_continuation
from scriptlangs.core.native.runtime.memory import WRITE_SLACK, Bytes, Text, copy, literal
from scriptlangs.core.native.runtime.tables import MIXER
from scriptlangs.core.native.subset import (
    U32,
    Known,
    Record,
    Vector,
    add_bytes,
    address_of,
    equal_bytes,
    greater_signed_bytes,
    host,
    inline,
    load8,
    load32,
    load_vector,
    look_up_bytes,
    lowest_bit,
    select,
    shift_bytes_right,
    shift_right,
    splat,
    store32,
    top_bits,
    vector_of,
)
from scriptlangs.gsc.backends.native.patterns.bytesets import END, ByteSet, CharacterSet
from scriptlangs.gsc.backends.native.patterns.probes import Probe
from scriptlangs.gsc.backends.native.patterns.words import WIDE_NODE, Trie
from scriptlangs.gsc.backends.native.protocol import NEWLINE

_BIT_OF_NIBBLE = bytes([1 << nibble for nibble in range(8)] + [0] * 8)


@host
def page_of_set(source: Text, page: int) -> Bytes: ...


@inline
def _in_range(chunk: Vector, first: Known[int], last: Known[int]) -> Vector:
    if first == last:
        return equal_bytes(chunk, splat(first))
    return greater_signed_bytes(splat(last - first - 127), add_bytes(chunk, splat(128 - first)))


@inline
def hits(chunk: Vector, members: ByteSet) -> Vector:
    """The top bit of each byte tells. If the set has a byte beyond ASCII, any such may hit."""
    if not members.ranges:
        rows = look_up_bytes(vector_of(members.rows), chunk & splat(15))
        column = look_up_bytes(vector_of(_BIT_OF_NIBBLE), shift_bytes_right(chunk, 4))
        found = ~equal_bytes(rows & column, splat(0))
        return found | chunk if members.is_wide else found
    found = _in_range(chunk, members.ranges[0][0], members.ranges[0][1])
    for bounds in members.ranges[1:]:
        found |= _in_range(chunk, bounds[0], bounds[1])
    return ~found if members.is_inverted else found


@inline
def _window_hits(position: int, window: Known[list[tuple[int, ByteSet]]]) -> Vector:
    found = hits(load_vector(position + window[0][0]), window[0][1])
    for test in window[1:]:
        found &= hits(load_vector(position + test[0]), test[1])
    return found


@inline
def _probe_hits(position: int, probe: Probe) -> Vector:
    if probe.buckets:
        found = splat(-1)
        for column in probe.buckets:
            chunk = load_vector(position + column.offset)
            found &= look_up_bytes(vector_of(column.by_low), chunk & splat(15))
            found &= look_up_bytes(vector_of(column.by_high), shift_bytes_right(chunk, 4))
        return ~equal_bytes(found, splat(0))
    found = _window_hits(position, probe.windows[0])
    for window in probe.windows[1:]:
        found |= _window_hits(position, window)
    return found


@inline
def find_candidate(position: int, end: int, probe: Probe) -> int:
    """The first address at which one of the probe's windows may start; `end` or more for none."""
    while position < end:
        bits = top_bits(_probe_hits(position, probe))
        if probe.is_rare:
            bits |= top_bits(_probe_hits(position + 16, probe)) << 16
        if bits:
            return position + lowest_bit(bits)
        position += 32 if probe.is_rare else 16
    return position


@inline
def is_next(position: int, end: int, members: ByteSet) -> bool:
    return load8(address_of(members.table) + select(load8(position), END, position < end)) != 0


def _fetch_page(pages: int, number: int, source: Text) -> None:
    mark, page = arena.mark(), pages + 4 * number
    members = page_of_set(source, number)
    store32(page, heap.allocate(members.size + WRITE_SLACK))
    copy(load32(page), Text(members.start, members.size))
    arena.release(mark)


def _wide_span(position: int, end: int, pages: int, source: Text) -> int:
    """Where a run of members beyond ASCII ends."""
    while position < end and load8(position) >= 0x80:
        code = utf8.wide_code_at(position)
        if not load32(pages + 4 * (code >> 8)):
            _fetch_page(pages, code >> 8, source)
        if not load8(load32(pages + 4 * (code >> 8)) + (code & 255)):
            break
        position += 2 if code < 0x800 else utf8.width_at(position)
    return position


@inline
def take(position: int, end: int, characters: CharacterSet) -> int:
    """The size of the character there if it is a member, else 0."""
    if not is_next(position, end, characters.first):
        return 0
    if not characters.first.is_wide or load8(position) < 0x80:
        return 1
    if characters.pages:
        source = literal(characters.source)
        return _wide_span(position, position + 1, characters.pages, source) - position
    return utf8.width_at(position)


@inline
def span(position: int, end: int, characters: CharacterSet) -> int:
    """Where a run of members ends."""
    while True:
        count = lowest_bit(~top_bits(hits(load_vector(position), characters.certain)))
        position += count
        if position >= end:
            return end
        if count < 16:
            if not characters.pages or load8(position) < 0x80:
                return position
            beyond = _wide_span(position, end, characters.pages, literal(characters.source))
            if beyond == position:
                return position
            position = beyond


@inline
def count_ascii(position: int, end: int, most: int, characters: CharacterSet) -> int:
    """How many ASCII members stand there in a row, up to `most`."""
    done, most = 0, min(most, end - position)
    while True:
        chunk = load_vector(position + done)
        count = lowest_bit(~top_bits(hits(chunk, characters.certain) & ~chunk))
        done += count
        if count < 16 or done >= most:
            return min(done, most)


class _Edge(Record):
    key: int
    child: U32
    rank: U32


@inline
def _edge_of(key: int, trie: Trie) -> _Edge:
    """Zeros if there is none."""
    index = shift_right(key * MIXER, 64 - trie.bits)
    while True:
        edge = _Edge(address_of(trie.edges) + 16 * index)
        if edge.key in (key, 0):
            return edge
        index = index + 1 & (1 << trie.bits) - 1


def next_word(position: int, end: int, tried: int, trie: Trie) -> tuple[int, int]:
    """The rank and the end of the first word there with a rank above `tried`. Rank 0 for none."""
    node = rank = word_end = 0
    while position < end:
        if load8(position) < 0x80:
            symbol = load32(address_of(trie.ascii) + 4 * load8(position))
            position += 1
        else:
            symbol = _edge_of(WIDE_NODE << 32 | utf8.wide_code_at(position), trie).child
            position += utf8.width_at(position)
        edge = _edge_of(node << 32 | symbol, trie)
        node = edge.child
        if not node:
            break
        if edge.rank > tried and (edge.rank < rank or not rank):
            rank, word_end = edge.rank, position
    return rank, word_end


@inline
def step_back(position: int, lowest: int, following: ByteSet) -> int:
    """The nearest earlier place where what follows could start; below `lowest` for none."""
    position -= 1
    while position >= lowest and (
        not load8(address_of(following.table) + load8(position))
        or (following.is_wide and is_continuation(position))
    ):
        position -= 1
    return position


@inline
def is_at(position: int, start: int, end: int, place: Known[str]) -> bool:
    """For any anchor but a word's boundary."""
    follows_newline = position > start and load8(position - 1) == NEWLINE
    if place == "start":
        return position == start
    if place == "very end":
        return position == end
    if place == "line start":
        return position == start or (follows_newline and position != end)
    if position == end:
        return not follows_newline
    return load8(position) == NEWLINE and (place == "line end" or position + 1 == end)


def is_boundary(position: int, start: int, end: int, word: CharacterSet) -> bool:
    ends_word = position > start and take(utf8.previous(position), end, word) != 0
    return ends_word != (take(position, end, word) != 0)
