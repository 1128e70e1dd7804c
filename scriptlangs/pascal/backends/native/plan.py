"""What both the lowering and the host know of a program. A cached module needs it too."""

from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.pascal.backends.native.layouts import Layouts
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.symbols import Routine, Variable

STANDARD_FILES = ("input", "output", "stderr")
_MAKING_LOOSE_POINTERS = ("turbo.pointers.address_of", "turbo.pointers.moved", "turbo.views.viewed")


class Plan:
    """A *site* is a node at which the host may be asked; `sites` has each with its routine."""

    def __init__(self, main: form.Function, program: tree.Program) -> None:
        self.main = main.routine
        self.dialect = dialect = program.dialect
        self.functions: dict[Routine, form.Function] = {}
        self.lengths: dict[Routine, int] = {}  # in nodes
        self.owners: dict[Variable | Routine, Routine] = {}  # of the parameters
        self.sites: list[tuple[Node, Routine]] = [(main, self.main)]
        self.operations: set[str] = set()
        # Those that another routine uses, or that something refers to.
        self.in_memory: set[Variable | Routine] = set()
        self.unit_variables: dict[str, Variable | None] = {"randseed": None}
        self.has_handlers = False  # something must happen while an exception passes
        self.catches = False
        self._shows_bytes = bool(program.switches.unchecked) or not dialect.checks
        self._add(main)
        self.layouts = Layouts(dialect.turbo, not (dialect.turbo or self._shows_bytes))
        # Whether each variable is sure to hold a value of its type.
        self.trusts_types = dialect.turbo or not self._shows_bytes
        self.has_loose_pointers = not self.operations.isdisjoint(_MAKING_LOOSE_POINTERS)

    def _add(self, function: form.Function) -> None:
        routine = function.routine
        self.functions[routine] = function
        self.owners |= dict.fromkeys(routine.parameters, routine)
        self.has_handlers |= bool(function.cleanup)
        before = len(self.sites)
        for node in walk(*function.body, *function.cleanup):
            self.sites.append((node, routine))
            self._note(node, routine)
        self.lengths[routine] = len(self.sites) - before
        for inner in function.inner:
            self._add(inner)

    def _note(self, node: Node, routine: Routine) -> None:
        match node:
            case form.Named(variable=variable):
                if variable.owner is None and variable.name.lower() not in STANDARD_FILES:
                    self.unit_variables[variable.name.lower()] = variable
                elif variable.owner is not routine:
                    self.in_memory.add(variable)
            case form.Apply(operation=name):
                self.operations.add(name)
                self._shows_bytes |= name == "external.call" or (
                    name.startswith("file.") and _type_of(node.operands[0]) is not types.TEXT
                )
            case form.Call() | form.RoutineValue():
                if self.owners.get(node.routine, routine) is not routine:
                    self.in_memory.add(node.routine)
            case form.Reference(place=place) | form.Cell(place=place) | form.Bytes(whole=place):
                self._shows_bytes |= isinstance(node, form.Bytes)
                place = place.base if isinstance(place, form.Character) else place
                if isinstance(place, form.Named):
                    self.in_memory.add(place.variable)
            case form.Variant(part=part):
                self._shows_bytes |= part.tag is None
            case form.Try(caught=caught):
                self.catches |= caught is not None
                self.has_handlers = True
            case form.Goto(label=label):
                self.has_handlers |= label.owner is not routine


def _type_of(operand: form.Operand) -> types.Type | None:
    return operand.type if isinstance(operand, form.Value) else None


def is_contents(node: form.Value) -> bool:
    """Whether it is what a list or an object refers to, and not the reference."""
    match node:
        case form.Load(place=form.Target(pointer=pointer)):
            return not isinstance(pointer.type, types.Pointer)
    return False
