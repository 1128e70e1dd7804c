"""A program source with the code compiled from it so far, kept by position."""

from collections.abc import Callable

from scriptlangs.stril.codegen import flow
from scriptlangs.stril.codegen.actions import NAMESPACE
from scriptlangs.stril.listing import Listing

# Takes the machine and the position to start at.
Code = Callable[[object, int], bool | None]


class Script(Listing):
    """Runs and threads can share one, as long as they `extend` only a `copy` of it."""

    def __init__(self, data: bytes | bytearray, filename: str) -> None:
        super().__init__(data, filename)
        self._stretches: dict[int, Code] = {}
        self._steps: dict[int, Code] = {}
        # The positions of code that counts on where the text ends.
        self._provisional: list[int] = []

    def stretch(self, at: int) -> Code:
        code = self._stretches.get(at)
        return code or self._keep(flow.compile_stretch(self, at), self._stretches)

    def step(self, at: int) -> Code:
        return self._steps.get(at) or self._keep(flow.compile_step(self, at), self._steps)

    def _keep(self, compiled: flow.Compiled, kept: dict[int, Code]) -> Code:
        code: Code = compiled.unit.execute(NAMESPACE)[flow.FUNCTION]
        if compiled.reach >= len(self.data):
            self._provisional += compiled.entries
        for position in compiled.entries:
            kept.setdefault(position, code)
        return code

    def copy(self) -> "Script":
        return Script(self.data, self.filename)

    def extend(self, more: bytes) -> None:
        self.data += more
        while self._provisional:
            position = self._provisional.pop()
            self._stretches.pop(position, None)
            self._steps.pop(position, None)
