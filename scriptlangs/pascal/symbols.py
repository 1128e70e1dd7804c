"""What a name can stand for."""

from typing import TYPE_CHECKING, Any, NamedTuple

from scriptlangs.pascal.types import Type

if TYPE_CHECKING:
    from scriptlangs.pascal.builtins import Builtin
    from scriptlangs.pascal.nodes import Compound, External, WithRecord
    from scriptlangs.pascal.types import Field


class NamedConstant(NamedTuple):
    type: Type
    value: Any


class WithField(NamedTuple):
    """A field that a `with` statement has made visible."""

    record: "WithRecord"
    field: "Field"


class Variable:
    """`owner` is None for a built-in variable. `depth` tells it from others of its name."""

    def __init__(self, name: str, type: Type, owner: "Routine | None", depth: int = 0) -> None:
        self.name = name
        self.type = type
        self.owner = owner
        self.depth = depth
        self.is_parameter = False
        self.by_reference = False
        # Something refers to it, so a simple value needs a box to live in.
        self.is_aliased = False
        # A routine other than its owner uses it.
        self.is_shared = False
        # The routine, other than its owner, that may change it.
        self.changed_by: Routine | None = None

    @property
    def is_result(self) -> bool:
        return self.owner is not None and self.owner.result is self


class Routine:
    """A procedure, a function, one of those as a parameter, or the program itself."""

    def __init__(self, name: str, parent: "Routine | None", depth: int = 0) -> None:
        self.name = name
        self.parent = parent
        self.depth = depth
        self.parameters: list[Variable | Routine] = []
        self.section_sizes: list[int] = []
        self.result: Variable | None = None
        self.assigns_result = False
        self.variables: list[Variable] = []
        self.is_forward = False
        self.external: External | None = None

    @property
    def is_replaceable(self) -> bool:
        """Our WinSock2.inc declares two routines that programs often declare for themselves."""
        is_ours = self.external is not None and self.external.library == b"ws2_32.dll"
        return is_ours and self.name in ("lstrlen", "lstrcpy")


class Label:
    """`region` is the statement sequence in which it stands; `order` grows along that."""

    def __init__(self, name: str, at: int, owner: Routine) -> None:
        self.name = name
        self.at = at
        self.owner = owner
        self.region: Compound | None = None
        self.order = 0
        self.is_left_for = False  # a goto in an inner routine names it


if TYPE_CHECKING:
    Symbol = NamedConstant | WithField | Variable | Routine | Label | Type | Builtin
