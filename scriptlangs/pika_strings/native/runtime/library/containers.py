"""Twins of `library.containers`."""

from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import Known, load32
from scriptlangs.pika_strings.native.runtime import frames, fuel, objects, tables
from scriptlangs.pika_strings.native.runtime.calls import DECLINED
from scriptlangs.pika_strings.native.runtime.library import arguments, building
from scriptlangs.pika_strings.native.runtime.library.arguments import (
    ODD,
    array,
    count_key,
    count_of,
    front_key,
    front_of,
    put,
    string,
    value,
    variable,
)
from scriptlangs.pika_strings.native.runtime.objects import (
    WIDTH,
    characters,
    kept,
    release,
    spelt,
    whole,
)
from scriptlangs.pika_strings.native.runtime.state import state
from scriptlangs.pika_strings.native.runtime.tables import Table


def table_of(container: int) -> Table:
    return frames.own(frames.locate(state.frame, container))


def list_elements(container: int) -> int:
    """Of a `variable`, for `tables.listed`. Gives their count."""
    prefix = frames.element(container, objects.shared(objects.EMPTY))
    table = table_of(prefix)
    count = tables.list_under(table, frames.name_in(prefix))
    release(prefix)
    return count


def erase_all(container: int) -> int:
    count, table = list_elements(container), table_of(container)
    for index in range(count):
        tables.remove(table, tables.listed(index))
    return count + frames.erase(state.frame, container)


def prune() -> int:
    return whole(erase_all(string(0))) if variable(0) else DECLINED


def clone() -> int:
    source, target = variable(0), variable(1)
    if not (source and target):
        return DECLINED
    name, other = frames.name_in(source), frames.name_in(target)
    shared = objects.agreeing(name, other)
    if (
        shared == min(name.size, other.size)
        and table_of(source).address == table_of(target).address
    ):
        longer = name if name.size > shared else other
        if longer.size > shared and load32(longer.start + shared) == frames.DOT:
            return DECLINED  # one lies within the other
    count = list_elements(source)
    for index in range(count):
        entry = tables.listed(index)
        key = objects.copy_of(memory.after(characters(entry.key), name.size + WIDTH))
        put(target, key, entry.value)
        release(key)
    own = frames.look_up(state.frame, source)
    if own:
        frames.store(state.frame, target, own)
    return kept(target)


def _enter_keys(stride: Known[int]) -> int:
    container = variable(0)
    if not (container and arguments.are_given(state.count)):
        return DECLINED
    for position in range(stride, state.count, stride):
        given = value(position) if stride == 2 else objects.shared(objects.TRUE)
        put(container, value(position + 1 - stride), given)
    return kept(container)


def make_map() -> int:
    return _enter_keys(2)


def make_set() -> int:
    return _enter_keys(1)


def last_dot(text: Text) -> int:
    """Its offset in bytes; negative if there is none."""
    offset = text.size - WIDTH
    while offset >= 0 and load32(text.start + offset) != frames.DOT:
        offset -= WIDTH
    fuel.for_bytes(text.size - offset)
    return offset


def ascend() -> int:
    if not value(0):
        return DECLINED
    text = characters(string(0))
    return objects.part(string(0), Text(text.start, max(last_dot(text), 0)))


def undotify() -> int:
    if not arguments.is_text(0):
        return DECLINED
    text = characters(string(0))
    building.start()
    for position in range(text.start, memory.end_of(text), WIDTH):
        if load32(position) in b"%.":
            building.add_character(ord("%"))
            building.add_digits(load32(position), 16, 2)
        else:
            building.add_character(load32(position))
    return building.finish()


def redotify() -> int:
    """Only of what `undotify` gives."""
    if not arguments.is_text(0):
        return DECLINED
    rest = characters(string(0))
    building.start()
    while rest.size:
        code = load32(rest.start)
        size = 3 * WIDTH if code == ord("%") else WIDTH
        if code == ord("%") and not objects.begins(rest, spelt("%25")):
            if not objects.begins(rest, spelt("%2e")):
                return DECLINED
            code = frames.DOT
        building.add_character(code)
        rest = memory.after(rest, size)
    return building.finish()


def is_queue(position: int) -> bool:
    return (
        array(position) != 0 and max(front_of(string(position)), count_of(string(position))) < ODD
    )


def reset_queue() -> int:
    if not array(0):
        return DECLINED
    put(string(0), front_key(), whole(0))
    put(string(0), count_key(), whole(0))
    return whole(0)


def queue_size() -> int:
    return whole(count_of(string(0)) - front_of(string(0))) if is_queue(0) else DECLINED


def push_back() -> int:
    queue = array(0)
    end = count_of(queue) if queue and value(1) else ODD
    if end == ODD:
        return DECLINED
    put(queue, whole(end), value(1))
    put(queue, count_key(), whole(end + 1))
    return kept(queue)


def put_in_front(queue: int, given: int) -> None:
    front = whole(front_of(queue) - 1)
    put(queue, front_key(), front)
    put(queue, front, given)


def push_front() -> int:
    if not (is_queue(0) and value(1)):
        return DECLINED
    put_in_front(string(0), value(1))
    return kept(string(0))


def _pop(is_front: bool) -> int:
    queue = array(0)
    if not queue:
        return DECLINED
    front, end = front_of(queue), count_of(queue)
    index = front if is_front else end - 1
    taken = arguments.get(queue, whole(index))
    if not (front < end < ODD and taken):
        return DECLINED
    kept(taken)
    put(queue, front_key() if is_front else count_key(), whole(index + is_front))
    arguments.discard(queue, whole(index))
    return taken


def pop_back() -> int:
    return _pop(False)


def pop_front() -> int:
    return _pop(True)


TWINS = {
    "map": make_map, "set": make_set, "resetQueue": reset_queue, "queueSize": queue_size,
    "pushBack": push_back, "pushFront": push_front, "popBack": pop_back, "popFront": pop_front,
    **{each.__name__: each for each in (prune, clone, ascend, undotify, redotify)},
}  # fmt: skip
