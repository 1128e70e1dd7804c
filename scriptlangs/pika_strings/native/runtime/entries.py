"""What the host calls. An entry takes over the counts of the values that it is given."""

from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import supplied
from scriptlangs.pika_strings.native.runtime import (
    calls,
    emitter,
    frames,
    machine,
    objects,
    parsing,
    routines,
    tables,
)
from scriptlangs.pika_strings.native.runtime.objects import Code, String, characters, release
from scriptlangs.pika_strings.native.runtime.state import (
    drop_to,
    has_room,
    printed,
    push,
    stack,
    state,
)
from scriptlangs.pika_strings.native.runtime.tables import Entry

twin_values = supplied(bytes)


def prepare() -> tuple[int, int, int]:
    """Gives the addresses of the state, of what is printed, and of the entries that are found."""
    objects.prepare()
    routines.prepare()
    calls.prepare()
    _add_twins(memory.literal(twin_values))
    state.top = stack
    return state.address, printed.address, tables.found.address


def new_string(size: int) -> int:
    return objects.blank(size, size)


def drop(value: int) -> None:
    release(value)


def drop_code(code: int) -> None:
    objects.release_code(Code(code))


def new_frame(caller: int, closure: int) -> int:
    return frames.create(caller, closure)


def leave_frame(frame: int) -> None:
    frames.leave(frame)


def set_label(frame: int, label: int) -> None:
    frames.set_label(frame, label)


def label_of(frame: int) -> int:
    """Borrowed."""
    return frames.label_of(frame)


def labelled(label: int) -> int:
    return frames.labelled(label)


def _entry(frame: int, name: int) -> int:
    text = characters(name)
    return tables.find(frames.own(frame), text, tables.hash_of(text))


def get(frame: int, name: int) -> int:
    """From the frame's own table; borrowed, or 0."""
    entry = _entry(frame, name)
    release(name)
    return Entry(entry).value if entry else 0


def put(frame: int, name: int, value: int) -> None:
    entry = _entry(frame, name)
    if entry:
        tables.assign(Entry(entry), value)
        release(name)
    else:
        tables.add(frames.own(frame), name, tables.hash_of(characters(name)), value)


def erase(frame: int, name: int) -> bool:
    entry = _entry(frame, name)
    if entry:
        tables.remove(frames.own(frame), Entry(entry))
    release(name)
    return entry != 0


def find(frame: int, identifier: int) -> int:
    """Borrowed, or 0."""
    value = frames.find(frame, identifier)
    release(identifier)
    return value


def list_all(frame: int) -> int:
    return tables.list_all(frames.own(frame))


def list_under(frame: int, prefix: int) -> int:
    count = tables.list_under(frames.own(frame), characters(prefix))
    release(prefix)
    return count


def _add_twins(spellings: Text) -> None:
    """The values of their functions, a line each, in the order of their numbers."""
    number = 0
    while spellings.size:
        size = memory.find_byte(spellings.start, memory.end_of(spellings), 10) - spellings.start
        function = objects.from_ascii(Text(spellings.start, size))
        _stand_in(function, objects.TWIN).first = number
        routines.remember(routines.twins, function)
        release(function)
        spellings, number = memory.after(spellings, size + 1), number + 1


def _stand_in(function: int, kind: int) -> Code:
    code, string = Code(emitter.finish(0, 0, False)), String(function)
    code.kind, string.code = kind, code.address
    return code


def compile_text(string: int, origin: int, base: int, first: int) -> int:
    """The code, with a count, or 0."""
    code = parsing.compile_text(string, origin, base, first)
    release(string)
    return code


def define(string: int, code: int) -> None:
    """The text of a literal that the host has evaluated. With 0, the host is to run it."""
    if code:
        routines.attach(string, code)
    else:
        _stand_in(string, objects.HOSTS)
    routines.remember(routines.functions, string)
    release(string)


def code_of(string: int, is_function: bool) -> int:
    """With a count, or 0."""
    text = characters(string)
    code = Code(routines.compiled(routines.functions if is_function else routines.evaluated, text))
    release(string)
    if code.address:
        code.count += 1
    return code.address


def begin(code: int, frame: int) -> bool:
    """False if the stack is full."""
    if state.depth >= calls.MAX_DEPTH or not has_room(Code(code).depth):
        return False
    activation = calls.begin(code, frame)
    activation.is_for_host = 1
    return True


def give(value: int) -> None:
    push(value)


def resume() -> int:
    return machine.resume()


def answer(arguments: int, result: int) -> int:
    """The result of the call whose arguments start there."""
    drop_to(arguments - 8)
    push(result)
    return machine.resume()


def can_catch() -> bool:
    return calls.can_catch()


def catch(message: int) -> None:
    calls.catch(message)


def unwind(depth: int) -> None:
    while state.depth > depth:
        calls.end()
