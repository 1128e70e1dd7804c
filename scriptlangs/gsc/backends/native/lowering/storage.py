"""What a whole module shares: its globals, tables, patterns and functions."""

from scriptlangs.core.native import values
from scriptlangs.core.native.code import Function
from scriptlangs.core.native.module import ModuleBuilder
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.runtime.tables import Table
from scriptlangs.core.native.values import BOOL, INT, NOTHING, Type, Value
from scriptlangs.gsc import tree
from scriptlangs.gsc.backends.native.lowering.backtracking import Shared
from scriptlangs.gsc.backends.native.lowering.effects import Effects
from scriptlangs.gsc.backends.native.lowering.matcher import CompiledMatcher, Wanted
from scriptlangs.gsc.backends.native.runtime.entries import Slot
from scriptlangs.gsc.backends.native.runtime.numbers import Number
from scriptlangs.gsc.backends.native.runtime.plan import Matcher
from scriptlangs.gsc.call_graph import reached
from scriptlangs.gsc.regex.pattern import Pattern
from scriptlangs.gsc.tree import Kind


def _type_of(annotation: type) -> Type:
    found = values.type_of(annotation)
    assert found
    return found


TYPES = {
    Kind.TEXT: _type_of(Text),
    Kind.NUMBER: _type_of(Number),
    Kind.INDEX: INT,
    Kind.TRUTH: BOOL,
    Kind.NOTHING: NOTHING,
}


class Storage:
    def __init__(self, module: ModuleBuilder, script: tree.Script) -> None:
        self.module = module
        self.script = script
        self.effects = Effects(script)
        self.unwritten: list[tuple[tree.Function, Function]] = []
        self._homes: dict[tree.Variable | tree.Table, Value] = {}
        self._functions: dict[str, Function] = {}
        self._matchers: dict[tuple[str, str, Wanted], Matcher] = {}
        self._shared = Shared(module)
        self._may_leave: dict[str, bool] = {}

    def home(self, place: tree.Variable | tree.Table) -> Value:
        """Of a table, a global, or a local of a block. A truth or an index is a `Slot`'s units."""
        if place not in self._homes:
            kind = Table if isinstance(place, tree.Table) else Slot
            is_text = isinstance(place, tree.Variable) and place.kind is Kind.TEXT
            self._homes[place] = self.module.record(Buffer if is_text else kind)
        return self._homes[place]

    def matcher(self, pattern: Pattern, user: str, wanted: Wanted) -> Matcher:
        """Searches of the same `user` never overlap, so they can share their memory."""
        wanted = "place" if wanted == "groups" and not pattern.groups else wanted
        key = pattern.spelling, user, wanted
        if key not in self._matchers:
            self._matchers[key] = CompiledMatcher(self.module, self._shared, pattern, wanted)
        return self._matchers[key]

    def function(self, name: str) -> Function:
        if name not in self._functions:
            definition = self.script.functions[name]
            parameters = [TYPES[each.kind] for each in definition.parameters]
            self._functions[name] = self.module.function(parameters, TYPES[definition.kind])
            self.unwritten.append((definition, self._functions[name]))
        return self._functions[name]

    def may_leave(self, name: str) -> bool:
        if name not in self._may_leave:
            nodes = reached(self.script, [self.script.functions[name]])
            self._may_leave[name] = any(isinstance(node, tree.Leave) for node in nodes)
        return self._may_leave[name]
