"""What all parts of the lowering share."""

from typing import Protocol

from scriptlangs.core.intervals import Interval
from scriptlangs.pascal.lowering.form import Temporary, Value
from scriptlangs.pascal.model import tree
from scriptlangs.pascal.model.symbols import Routine, Variable

_RAW_WRITERS = {"fill", "move", "addr", "ptr", "external", "raw bytes"}

# The interval in which each variable lies, until it is next assigned to.
Facts = dict[Variable, Interval]


class Context:
    def __init__(self, program: tree.Program) -> None:
        self.iso = program.dialect.iso
        self.turbo = program.dialect.turbo
        self.switches = program.switches
        self.uses = program.uses
        self.routine = program.main.routine
        self._checks = program.dialect.checks
        # Raw bytes, or unchecked code, can leave a variable outside the range of its type.
        self.trusts_types = self.turbo or not (
            program.uses & _RAW_WRITERS or program.switches.unchecked
        )
        self.reached: list[Routine] = []  # called or passed by what has been lowered
        self.facts: Facts = {}
        self.counters: Facts = {}  # the variables of the for loops now open
        self.records: dict[tree.Expression, Temporary] = {}  # those of `with` statements
        # How many of these have been lowered, so that a part can tell if an operand had any:
        self.calls = 0  # calls of the program's routines, which may change any variable
        self.holds = 0  # references that the run must let go of

    def is_checked(self, at: int) -> bool:
        return self._checks and at not in self.switches.unchecked


class Values(Protocol):
    """See `expressions.Expressions`."""

    context: Context

    def value(self, node: tree.Expression) -> Value: ...
    def copy(self, node: tree.Expression) -> Value: ...
