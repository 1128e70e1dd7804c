"""From the text of a function, or of what is evaluated, to its code."""

from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import load32, static
from scriptlangs.pika_strings.native.runtime import frames, objects, parsing, tables
from scriptlangs.pika_strings.native.runtime.objects import WIDTH, Code, String, characters, spelt
from scriptlangs.pika_strings.native.runtime.state import Frame
from scriptlangs.pika_strings.native.runtime.tables import Entry, Table

# Texts built at run time have no end, so only this many are remembered.
_MOST_FUNCTIONS, _MOST_EVALUATED = 4096, 256

# In these a value is the key again, a string that knows its code.
twins, functions, evaluated = static(Table), static(Table), static(Table)


def prepare() -> None:
    tables.initialise(twins)
    tables.initialise(functions)
    tables.initialise(evaluated)


def known(table: Table, text: Text) -> int:
    """The code, borrowed, or 0."""
    entry = tables.find(table, text, tables.hash_of(text))
    return String(Entry(entry).value).code if entry else 0


def remember(table: Table, string: int) -> None:
    text = characters(string)
    hash = tables.hash_of(text)
    entry = tables.find(table, text, hash)
    if entry:
        tables.assign(Entry(entry), objects.kept(string))
        return
    if table.count >= (_MOST_EVALUATED if table.address == evaluated.address else _MOST_FUNCTIONS):
        tables.dispose(table)
        tables.initialise(table)
    tables.add(table, objects.kept(string), hash, objects.kept(string))


def define(string: int) -> None:
    """A literal has been evaluated: an error in a copy of its text is to point to it as well."""
    code = Code(String(string).code)
    if not code.is_defined:
        code.is_defined = 1
        remember(functions, string)


def attach(string: int, address: int) -> None:
    code, target = Code(address), String(string)
    code.count += 1
    target.code = address


def compiled(table: Table, text: Text) -> int:
    """The code, borrowed, or 0."""
    code = known(table, text)
    if code:
        return code
    string = String(objects.copy_of(text))
    code = string.code = parsing.compile_text(string.address, 0, 0, objects.WHOLE_TEXT)
    if code:
        remember(table, string.address)
    objects.release(string.address)
    return code


def resolve(function: int) -> tuple[int, int]:
    """The code, borrowed, and a lambda's closure. The code is 0 for what the host must call."""
    first = -1 if objects.is_whole(function) else objects.first_of(function)
    if not first in b"{<>":  # noqa: E713
        return 0, 0
    body, closure = characters(function), 0
    if first == ord(">"):
        body, closure = _lambda(body)
        if not closure:
            return 0, 0
    if not String(function).code:
        code = known(twins, characters(function))
        if not (code or first == ord("<") or objects.begins(body, spelt("{ /* library */"))):
            code = compiled(functions, body)
        if code:
            attach(function, code)
    code = String(function).code
    return code if code and Code(code).kind < objects.HOSTS else 0, closure


def _lambda(text: Text) -> tuple[Text, int]:
    """Its body and its closure; 0 unless that is a living frame, named in the usual way."""
    start, end = text.start + WIDTH, memory.end_of(text)
    if start == end or load32(start) != frames.COLON:
        return text, 0
    label, start = frames.scan_label(start, end)
    closure = frames.labelled(label)
    if start == end or load32(start) == frames.CARET or not closure:
        return text, 0
    return memory.between(start, end), closure if Frame(closure).closure == closure else 0


def make_lambda(frame: int, body: int) -> int:
    define(body)
    label, text = characters(frames.label_of(Frame(frame).closure)), characters(body)
    size = WIDTH + label.size + text.size
    string = objects.blank(size, size)
    position = memory.copy_on(String(string).start, spelt(">"))
    memory.copy(memory.copy_on(position, label), text)
    attach(string, String(body).code)
    return string
