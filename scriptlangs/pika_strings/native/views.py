"""Frames whose variables the module holds, for the library and for code that is still walked."""

import re
import sys
from collections.abc import ItemsView, Iterator, Mapping, MutableMapping
from typing import Any, cast

from scriptlangs.pika_strings.native.module import Module
from scriptlangs.pika_strings.native.runtime import state, tables
from scriptlangs.pika_strings.runtime.frames import Frame, Host
from scriptlangs.pika_strings.text.values import Value

_label_number = re.compile(r":([1-9][0-9]{0,14})?:").fullmatch


class Variables(MutableMapping[str, Value]):
    """It stands in for a frame's dictionary."""

    def __init__(self, module: Module, frame: int) -> None:
        self._module = module
        self._frame = frame

    def get(self, name: str, default: Any = None) -> Any:
        module = self._module
        word = module.enter("get", self._frame, module.new_string(name))
        return module.value(word) if word else default

    def __getitem__(self, name: str) -> Value:
        value: Value | None = self.get(name)
        if value is None:
            raise KeyError(name)
        return value

    def __contains__(self, name: object) -> bool:
        return bool(self._module.enter("get", self._frame, self._module.new_string(str(name))))

    def __setitem__(self, name: str, value: Value) -> None:
        module = self._module
        module.enter("put", self._frame, module.new_string(name), module.word(value))

    def __delitem__(self, name: str) -> None:
        if not self._module.enter("erase", self._frame, self._module.new_string(name)):
            raise KeyError(name)

    def __len__(self) -> int:
        return self._module.field(tables.Table, self._frame + state.FRAME_SIZE, "count")

    def __iter__(self) -> Iterator[str]:
        return iter(self._names(self._module.enter("list_all", self._frame)))

    def names_under(self, prefix: str) -> list[str]:
        module = self._module
        return self._names(module.enter("list_under", self._frame, module.new_string(prefix)))

    def _names(self, count: int) -> list[str]:
        module = self._module
        return [module.text(module.field(tables.Entry, it, "key")) for it in module.found(count)]

    def copy(self) -> dict[str, Value]:
        module, field = self._module, self._module.field
        return {
            module.text(field(tables.Entry, it, "key")): module.value(
                field(tables.Entry, it, "value")
            )
            for it in module.found(module.enter("list_all", self._frame))
        }

    def items(self) -> ItemsView[str, Value]:
        return self.copy().items()

    def __or__(self, other: Mapping[str, Value]) -> dict[str, Value]:
        return self.copy() | dict(other.items())

    def __ror__(self, other: dict[str, Value]) -> dict[str, Value]:
        return other | self.copy()


class NativeFrame(Frame):
    """Any `Frame` can become one, in place."""

    __slots__ = ()

    _label = "?"  # so that `enter` has it leave

    @property
    def _frames(self) -> "Frames":
        return cast(Frames, self.machine.frames)

    @property
    def caller(self) -> Frame | None:  # type: ignore[override]
        return self._frames.linked(self, "caller")

    @property
    def closure(self) -> Frame | None:  # type: ignore[override]
        return self._frames.linked(self, "closure")

    @property
    def locals(self) -> dict[str, Value]:  # type: ignore[override]
        return (self.closure or self).own

    @property
    def label(self) -> str:
        module = self._frames.module
        return module.text(module.enter("label_of", self.address))

    def read(self, identifier: str, or_global: bool = True) -> Value:
        module = self._frames.module
        word = or_global and module.enter("find", self.address, module.new_string(identifier))
        return module.value(word) if word else super().read(identifier, or_global)

    def erase(self, name: str) -> bool:
        module = self._frames.module
        return bool(module.enter("erase", self.address, module.new_string(name)))

    def erase_under(self, prefix: str) -> int:
        return sum(map(self.erase, self.names_under(prefix)))

    def names_under(self, prefix: str) -> list[str]:
        return cast(Variables, self.own).names_under(prefix)

    def leave(self) -> None:
        self._frames.leave(self)


class Frames(Iterator[int]):
    """It stands in for the machine's labelled `frames`, and for its `labels`."""

    def __init__(self, module: Module, machine: Host) -> None:
        """Moves the globals and the labelled frames into the module."""
        self.module = module
        self._machine = machine
        self._adopted: dict[int, Frame] = {}
        self._labels = module.register("labels")
        module.words[self._labels] = next(machine.labels)
        labelled = machine.frames
        machine.frames, machine.labels = cast("dict[str, Frame]", self), self
        for label, frame in labelled.items():
            self[label] = frame
        module.words[module.register("root")] = machine.root.address
        machine.globals = machine.root.own

    def __next__(self) -> int:
        self.module.words[self._labels] += 1
        return self.module.words[self._labels] - 1

    def __setitem__(self, label: str, frame: Frame) -> None:
        self.module.enter("set_label", self.address_of(frame), int(label[1:-1] or state.ROOT))

    def get(self, label: str) -> Frame | None:
        number = _label_number(label)
        address = number and self.module.enter("labelled", int(number[1] or state.ROOT))
        return self.at(address) if address else None

    def at(self, address: int) -> Frame:
        """One that the module owns is good only while its call lasts."""
        frame = self._adopted.get(address)
        if frame is None:
            frame = object.__new__(NativeFrame)
            frame.machine, frame.address = self._machine, address
            frame.own = cast("dict[str, Value]", Variables(self.module, address))
        return frame

    def linked(self, frame: Frame, field: str) -> Frame | None:
        address = self.module.field(state.Frame, frame.address, field)
        return self.at(address) if address not in (0, frame.address) else None

    def address_of(self, frame: Frame) -> int:
        """A frame of Python's moves into the module, after its callers."""
        waiting: list[Frame] = []
        each: Frame | None = frame
        while each is not None and type(each) is not NativeFrame:
            waiting.append(each)
            each = each.caller
        for each in reversed(waiting):
            if type(each) is not NativeFrame:
                self._adopt(each)
        return frame.address

    def _adopt(self, frame: Frame) -> None:
        links = [self.address_of(each) if each else 0 for each in (frame.caller, frame.closure)]
        frame.address = self.module.enter("new_frame", *links)
        variables = Variables(self.module, frame.address)
        variables.update(frame.own)
        frame.own.clear()
        frame.own = cast("dict[str, Value]", variables)
        frame.__class__ = NativeFrame
        self._adopted[frame.address] = frame

    def leave(self, frame: Frame) -> None:
        """After an error it keeps its variables, from which a hint is made."""
        last = self.snapshot(frame) if sys.exception() else None
        self.module.enter("leave_frame", frame.address)
        del self._adopted[frame.address]
        frame.__class__ = Frame
        frame.own, frame.locals = (last.own, last.locals) if last else ({}, {})

    def snapshot(self, frame: Frame) -> Frame:
        """Its variables, for after its end."""
        copy, root = object.__new__(Frame), self._machine.root
        copy.machine = self._machine
        copy.own, copy.locals = (
            each.own if each is root else each.own.copy()
            for each in (frame, frame.closure or frame)
        )
        return copy
