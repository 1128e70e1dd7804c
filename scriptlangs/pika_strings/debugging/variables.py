"""A frame's variables as a debugger shows them: `a.0` and `a.n` become the parts of `a`."""

import re
from collections.abc import Iterable
from contextlib import suppress

from scriptlangs.core.debug.values import Notation, Scope, Value, Variable
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.builtins import GLOBALS
from scriptlangs.pika_strings.library.reflection import classify, to_source
from scriptlangs.pika_strings.runtime.frames import Frame
from scriptlangs.pika_strings.text import values

_ELEMENTS = Notation(part="{name} = {value}", separator="; ")


def scopes(frame: Frame) -> list[Scope]:
    """The library's own globals are left out, and so is what every call has."""
    root, home = frame.machine.root, frame.closure or frame
    own = [name for name in frame.own if name[:1] == "$" and name not in ("$n", "$callee")]
    arguments = [] if frame is root else own
    given = GLOBALS | frame.machine.files.predefined
    changed = [name for name, value in root.own.items() if given.get(name) != value]
    found = [_scope("arguments", frame, arguments)]
    if home is not root:
        found.append(_scope("locals", home, (name for name in home.own if name[:1] != "$")))
    return [*found, _scope("globals", root, (name for name in changed if name[:1] != "$"))]


def _scope(title: str, frame: Frame, names: Iterable[str]) -> Scope:
    bases = _in_order(name.partition(".")[0] for name in names)
    return Scope(title, [Variable(name, _variable(frame, name)) for name in bases])


def named(frame: Frame, name: str) -> Value | None:
    """One of the frame's own, if it has a value or elements."""
    exists = name in frame.own or frame.names_under(f"{name}.")
    return _variable(frame, name) if exists else None


def describe(value: values.Value, frame: Frame) -> Value:
    """A reference has the elements of what it refers to, or else that variable, as its parts."""
    text = values.text(value)
    kind, spelling = classify(text), to_source(text)
    if kind == "function":
        spelling = " ".join((spelling if text[0] == "{" else text).split())
    if kind == "reference":
        with suppress(RunError):  # its frame has ended
            owner, name = frame.locate(text)
            if elements := _elements(owner, name):
                return elements._replace(text=f"{spelling} ", type=kind)
            if name in owner.own:
                target = owner.own[name]
                return Value(
                    f"{spelling} ",
                    kind,
                    1,
                    lambda _: Variable(name, describe(target, owner)),
                    _ELEMENTS,
                    (owner, name),
                )
    return Value(spelling, kind)


def _variable(frame: Frame, name: str) -> Value:
    elements = _elements(frame, name)
    if elements is None:
        return describe(frame.own.get(name, ""), frame)
    if name not in frame.own:
        return elements
    return elements._replace(text=describe(frame.own[name], frame).text.rstrip() + " ")


def _elements(frame: Frame, name: str) -> Value | None:
    prefix = f"{name}."
    keys = _in_order(each[len(prefix) :].partition(".")[0] for each in frame.names_under(prefix))

    def part(index: int) -> Variable:
        key = keys[index]
        label = key if re.fullmatch(r"[\w$]+", key, re.ASCII) else f"[{to_source(key)}]"
        return Variable(label, _variable(frame, prefix + key))

    kind = "array" if f"{name}.n" in frame.own else "container"
    return Value("", kind, len(keys), part, _ELEMENTS, (frame, name)) if keys else None


def _in_order(names: Iterable[str]) -> list[str]:
    """Each once; numbers and numbered arguments first, by size."""

    def rank(name: str) -> tuple[bool, int, str]:
        is_numbered = bool(re.fullmatch(r"\$?[0-9]+", name))
        return not is_numbered, len(name) * is_numbered, name

    return sorted(set(names), key=rank)
