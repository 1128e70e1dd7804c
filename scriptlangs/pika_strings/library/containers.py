"""Maps, sets and queues: variables whose names share a prefix."""

import re

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.library.registry import (
    argument,
    arguments_from,
    caller_of,
    text_argument,
    unary,
    with_frame,
)
from scriptlangs.pika_strings.runtime.frames import Frame, call, element
from scriptlangs.pika_strings.text.values import Value, integer, text, whole


class Container:
    """The elements under a reference that a library function was given."""

    __slots__ = ("_prefix", "frame", "reference")

    def __init__(self, callee: Frame, reference: str) -> None:
        self.reference = reference
        self.frame, self._prefix = caller_of(callee).locate(element(reference, ""))

    @classmethod
    def given(cls, frame: Frame, position: int = 0) -> "Container":
        return cls(frame, text_argument(frame, position))

    def __getitem__(self, key: str | int) -> Value:
        try:
            return self.frame.own[f"{self._prefix}{key}"]
        except KeyError:
            raise KeyError(element(self.reference, str(key))) from None

    def __setitem__(self, key: str | int, value: Value) -> None:
        self.frame.own[f"{self._prefix}{key}"] = value

    def get(self, key: str) -> Value | None:
        return self.frame.own.get(self._prefix + key)

    def take(self, key: int) -> Value:
        value = self[key]
        self.discard(key)
        return value

    def discard(self, key: int) -> None:
        self.frame.erase(f"{self._prefix}{key}")

    def items(self) -> list[tuple[str, Value]]:
        """Every element, at any depth, in the order of the keys."""
        own, skipped = self.frame.own, len(self._prefix)
        return [(name[skipped:], own[name]) for name in self.frame.names_under(self._prefix)]

    def reference_to(self, key: str | int) -> str:
        return f"{self.frame.label}{self._prefix}{key}"

    def prune(self) -> int:
        """Delete the elements, and the variable itself. Gives how many there were."""
        count = self.frame.erase_under(self._prefix)
        return count + (self._prefix.endswith(".") and self.frame.erase(self._prefix[:-1]))

    @property
    def count(self) -> int:
        return integer(self["n"])

    def push_front(self, value: Value) -> None:
        front = integer(self["m"]) - 1
        self["m"] = whole(front)
        self[front] = value


@with_frame("foreach")
def _foreach(frame: Frame) -> Value:
    action, container = argument(frame, 1), Container.given(frame)
    for key, value in container.items():
        call(frame, None, (container.reference_to(key), key, value), action)
    return ""


@with_frame("clone")
def _clone(frame: Frame) -> Value:
    source, target = Container.given(frame), Container.given(frame, 1)
    for key, value in source.items():
        target[key] = value
    if (own_value := caller_of(frame).lookup(source.reference)) is not None:
        caller_of(frame).write(target.reference, own_value)
    return target.reference


@with_frame("map")
def _map(frame: Frame) -> Value:
    container, given = Container.given(frame), arguments_from(frame, 1)
    for key, value in zip(given[::2], given[1::2], strict=False):
        container[text(key)] = value
    return container.reference


@with_frame("set")
def _set(frame: Frame) -> Value:
    container = Container.given(frame)
    for key in arguments_from(frame, 1):
        container[text(key)] = "true"
    return container.reference


@with_frame("prune")
def _prune(frame: Frame) -> Value:
    return Container.given(frame).prune()


def _redotify(key: str) -> str:
    def character(code: re.Match[str]) -> str:
        if not re.match("[0-9A-Fa-f]", code[1]):
            raise RunError("Invalid hexadecimal number")
        if not re.fullmatch(r"[0-9A-Fa-f]+[ \t\r\n]?", code[1]):
            raise RunError("Syntax error")
        return chr(int(code[1], 16))

    return re.sub("(?s)%(.{0,2})", character, key)


unary("ascend", lambda reference: reference.rpartition(".")[0], text)
unary("undotify", lambda key: key.replace("%", "%25").replace(".", "%2e"), text)
unary("redotify", _redotify, text)


@with_frame("resetQueue")
def _reset_queue(frame: Frame) -> Value:
    queue = Container.given(frame)
    queue["m"] = queue["n"] = 0
    return 0


@with_frame("queueSize")
def _queue_size(frame: Frame) -> Value:
    queue = Container.given(frame)
    return whole(-integer(queue["m"]) + queue.count)


@with_frame("pushBack")
def _push_back(frame: Frame) -> Value:
    queue = Container.given(frame)
    end = queue.count
    queue[end] = argument(frame, 1)
    queue["n"] = whole(end + 1)
    return queue.reference


@with_frame("pushFront")
def _push_front(frame: Frame) -> Value:
    queue = Container.given(frame)
    queue.push_front(argument(frame, 1))
    return queue.reference


@with_frame("popBack")
def _pop_back(frame: Frame) -> Value:
    queue, _, end = _filled_queue(frame)
    queue["n"] = whole(end - 1)
    return queue.take(end - 1)


@with_frame("popFront")
def _pop_front(frame: Frame) -> Value:
    queue, front, _ = _filled_queue(frame)
    queue["m"] = whole(front + 1)
    return queue.take(front)


def _filled_queue(frame: Frame) -> tuple[Container, int, int]:
    queue = Container.given(frame)
    front, end = integer(queue["m"]), queue.count
    if front >= end:
        raise RunError("Queue underrun")
    return queue, front, end
