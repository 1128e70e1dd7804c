"""The variables that a statement can see, read from the Python names of its call."""

from collections.abc import Mapping

from scriptlangs.core.debug import values as shown
from scriptlangs.pascal.backends.python.module import Module, is_boxed
from scriptlangs.pascal.checker.built_in_units import UnitSymbols
from scriptlangs.pascal.checker.scopes import Scope, WithField
from scriptlangs.pascal.debugging.marks import Mark
from scriptlangs.pascal.debugging.showing import Viewer
from scriptlangs.pascal.lowering.context import Context
from scriptlangs.pascal.model.symbols import Routine, Symbol, Variable
from scriptlangs.pascal.model.types import Record, is_simple
from scriptlangs.pascal.runtime.values import Value, active_fields, slot_of

_GROUPS = ("with", "arguments", "locals", "outer", "globals")


class Variables:
    def __init__(self, module: Module, lowering: Context, viewer: Viewer) -> None:
        self._module = module
        self._records = lowering.records
        self._viewer = viewer

    def scopes(self, mark: Mark, names: Mapping[str, Value]) -> list[shown.Scope]:
        """A name that a nearer one hides is left out."""
        groups: dict[str, list[shown.Variable]] = {group: [] for group in _GROUPS}
        seen: set[str] = set()
        result = mark.routine.result
        for scope in mark.scope.outwards():
            for key, symbol in () if type(scope.symbols) is UnitSymbols else scope.symbols.items():
                group = None if key in seen else self._group(symbol, scope, mark.routine)
                seen.add(key)
                if group and (value := self._read(symbol, names)):
                    name = key if isinstance(symbol, Variable) and symbol.is_result else symbol.name
                    groups[group].append(shown.Variable(name, value))
                    result = None if symbol is result else result
        if result and (value := self._read(result, names)):
            groups["locals"].append(shown.Variable(result.name, value))
        return [shown.Scope(*each) for each in groups.items() if each[1]]

    def _group(self, symbol: Symbol, scope: Scope, routine: Routine) -> str | None:
        if isinstance(symbol, WithField):
            return "with"
        if symbol in routine.parameters:
            return "arguments"
        if not isinstance(symbol, Variable) or symbol.owner is None:
            return None
        if symbol.owner is self._module.main:
            return "locals" if scope.span else "globals"  # a routine's typed constant is the first
        return "locals" if symbol.owner is routine else "outer"

    def _read(self, symbol: Symbol, names: Mapping[str, Value]) -> shown.Value | None:
        """None for what does not exist yet."""
        viewer, name_of = self._viewer, self._module.name_of
        if isinstance(symbol, WithField):
            record, type = names.get(name_of(self._records[symbol.record])), symbol.record.type
            assert isinstance(type, Record)
            for holder, field in active_fields(record, type.body) if record else ():
                if field is symbol.field:
                    return viewer.item(holder, slot_of(field), field.type)
            return None
        assert isinstance(symbol, Variable | Routine)
        if (name := name_of(symbol)) not in names:
            return None
        if isinstance(symbol, Routine):
            return viewer.routine(names[name])
        if symbol.by_reference and is_simple(symbol.type):
            return viewer.item(names[name], names[f"key_{name}"], symbol.type)
        if is_boxed(symbol):
            return viewer.item(names[name], 0, symbol.type)
        return viewer.item(names, name, symbol.type)
