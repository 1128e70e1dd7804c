"""What a name can stand for. Symbols compare by identity."""

from scriptlangs.core.syntax.symbols import Kind
from scriptlangs.pascal.model.types import UNKNOWN, Type, same

# A character is an int, and `nil` is None.
Literal = int | float | bytes | frozenset[int] | None


class Symbol:
    name: str
    type: Type = UNKNOWN  # a function's is that of its result
    serial = 0  # tells it from others of its name and depth: in other units, or overloads

    @property
    def identity(self) -> object:
        """What the index of symbols knows it by."""
        return self

    @property
    def kind(self) -> Kind:
        raise NotImplementedError


class NamedConstant(Symbol):
    kind: Kind = "constant"

    def __init__(self, name: str, type: Type, value: Literal) -> None:
        self.name = name
        self.type = type
        self.value = value


class NamedType(Symbol):
    kind: Kind = "type"

    def __init__(self, name: str, type: Type) -> None:
        self.name = name
        self.type = type


class Variable(Symbol):
    """`owner` is None for a built-in variable. `depth` tells it from others of its name."""

    def __init__(self, name: str, type: Type, owner: "Routine | None", depth: int = 0) -> None:
        self.name = name
        self.type = type
        self.owner = owner
        self.depth = depth
        self.is_parameter = False
        self.by_reference = False
        self.is_constant = False  # a const parameter
        self.is_out = False
        self.is_copied = False  # an open array that is passed by value
        # That of a parameter, or the first value of a built-in unit's variable.
        self.default: NamedConstant | None = None
        # Something refers to it: a var parameter, or its address.
        self.is_aliased = False
        # A routine other than its owner uses it.
        self.is_shared = False
        # The routine, other than its owner, that may change it.
        self.changed_by: Routine | None = None

    @property
    def kind(self) -> Kind:
        return "parameter" if self.is_parameter else "variable"

    @property
    def is_result(self) -> bool:
        return self.owner is not None and self.owner.result is self


class Routine(Symbol):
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
        self.overloads: list[Routine] = []  # all of its name, in the one that the scope has
        self.is_overloaded = False  # it adds to the routines of its name further out
        self.unit = self.code = ""  # where the library has it
        self.is_garbled = False  # its heading has a syntax error, so any call may be right
        self.external: tuple[bytes, bytes] | None = None  # the library, and the name there

    @property
    def kind(self) -> Kind:
        return "function" if self.result else "procedure"

    @property
    def is_replaceable(self) -> bool:
        """Our WinSock2.inc declares two routines that programs often declare for themselves."""
        is_ours = self.external is not None and self.external[0] == b"ws2_32.dll"
        return is_ours and self.name in ("lstrlen", "lstrcpy")


class Procedural(Type):
    """The type of a variable that holds a routine with a heading like this one's."""

    is_reference = is_structural = holds_handle = True

    def __init__(self, routine: Routine) -> None:
        self.name = ""
        self.routine = routine

    def spell(self) -> str:
        listed = ", ".join(str(each.type) for each in self.routine.parameters)
        result = f": {self.routine.type}" if self.routine.result else ""
        return f"{self.routine.kind}({listed}){result}"

    def is_built_like(self, other: Type) -> bool:
        return isinstance(other, Procedural) and congruent(self.routine, other.routine)


def congruent(
    first: Variable | Routine, second: Variable | Routine, strictly: bool = False
) -> bool:
    """Whether two headings or parameters match; `strictly` is section by section."""
    if isinstance(first, Variable) and isinstance(second, Variable):
        return first.by_reference == second.by_reference and same(first.type, second.type)
    if not (isinstance(first, Routine) and isinstance(second, Routine)):
        return False
    return (
        (first.kind, len(first.parameters)) == (second.kind, len(second.parameters))
        and (not strictly or first.section_sizes == second.section_sizes)
        and same(first.type, second.type)
        and all(
            congruent(*it, strictly) for it in zip(first.parameters, second.parameters, strict=True)
        )
    )


class Label(Symbol):
    """`region` numbers the statement sequence in which it stands; `order` grows along that."""

    kind: Kind = "label"

    def __init__(self, name: str, at: int, owner: Routine) -> None:
        self.name = name
        self.at = at
        self.owner = owner
        self.region = 0  # while it marks no statement
        self.order = 0
        self.is_left_for = False  # a goto in an inner routine names it
