"""`uses`: the built-in units, and the program's own."""

from collections.abc import Callable

from scriptlangs.core.syntax.diagnostics import did_you_mean, either
from scriptlangs.pascal.checker.built_in_units import (
    ROW_DIALECT,
    UnitSymbols,
    by_mode,
    predefined,
)
from scriptlangs.pascal.checker.context import Context
from scriptlangs.pascal.checker.declarations import Declarations
from scriptlangs.pascal.checker.scopes import Scope
from scriptlangs.pascal.checker.turbo.members import UnitName
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.model import tree, units
from scriptlangs.pascal.model.symbols import Symbol
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.other_dialects import not_built

# Reads the unit of this name, or gives None if there is no such file.
Loader = Callable[[nodes.Name], nodes.Script | None]

# They add nothing that a console program here needs.
_EMPTY = ("objpas", "cthreads", "cmem", "heaptrc", "lineinfo", "cwstring")
_NOT_BUILT = {
    **dict.fromkeys(
        ("graph", "ptcgraph", "wingraph", "graphabc", "sdl", "sdl2", "gl"), "screen graphics"
    ),
    **dict.fromkeys(("classes", "contnrs", "objects"), "classes or objects"),
    **dict.fromkeys(("fgl", "generics"), "generics"),
    **dict.fromkeys(("windows", "unix", "baseunix"), "calls of the operating system"),
}


class Units:
    """`bodies` has the routines of the program's units, and `closings` their finalizations."""

    def __init__(self, context: Context, declarations: Declarations, load: Loader) -> None:
        self._context = context
        self._declarations = declarations
        self._load = load
        self.bodies: list[tree.Body] = []
        self.closings: list[tree.Statement] = []
        self._exports: dict[str, dict[str, Symbol] | None] = {}  # None while being read
        self._predefined = predefined(context)
        self._system = Scope(self._predefined)
        self._system.symbols = self._built_in("system")
        self._predefined.symbols["system"] = UnitName(
            "system", _JoinedSymbols(self._system, self._predefined)
        )
        context.scopes.innermost = self._file_scope(context.dialect)

    def _file_scope(self, dialect: Dialect) -> Scope:
        return Scope(by_mode(self._system, dialect))

    def _built_in(self, name: str) -> dict[str, Symbol]:
        if (symbols := self._exports.get(name)) is None:
            outer = by_mode(self._predefined if name == "system" else self._system, ROW_DIALECT)
            for used in units.rows_of(name)[1]:
                outer = Scope(outer)
                outer.symbols = self._built_in(used)
            symbols = UnitSymbols(name, self._context, self._declarations.declare, outer)
            self._exports[name] = symbols
        return symbols

    def use(self, node: nodes.Uses) -> None:
        """Put each unit's names just outside those of the file; a later one hides an earlier."""
        scope = self._context.scopes.innermost
        for name in node.names:
            symbols = self._symbols_of(name)
            self._context.uses.add(f"unit {name.name.lower()}")
            named = Scope(scope.parent)
            named.symbols = {name.name.lower(): UnitName(name.name, symbols)}
            scope.parent = Scope(named)
            scope.parent.symbols = symbols
            if name.name.lower() not in units.NAMES:
                report = self._context.report
                file = report.source.file_at(node.at)
                span = node.at, file.base + len(file.text)
                report.symbols.imports.append((span, symbols.values()))

    def _symbols_of(self, name: nodes.Name) -> dict[str, Symbol]:
        key, report = name.name.lower(), self._context.report
        if key not in self._exports and key not in units.NAMES and (script := self._load(name)):
            if script.unit and script.unit.name.name.lower() != key:
                report.refuse(
                    name, f"the file of '{name.name}' holds the unit '{script.unit.name.name}'"
                )
            elif script.unit:
                self.check(script, script.unit)
            else:
                report.error(name, f"the file of '{name.name}' holds a program, not a unit")
        if key in units.NAMES or key == "wincrt":
            return self._built_in(key.removeprefix("win"))
        if (symbols := self._exports.get(key)) is not None or key in _EMPTY:
            return symbols or {}
        if key in self._exports:
            hint = "move one of the two 'uses' to after 'implementation'"
            report.refuse(name, f"the interface of '{name.name}' depends on itself", hint)
        elif key in _NOT_BUILT:
            report.refuse(name, not_built(f"the unit {name.name} ({_NOT_BUILT[key]})"))
        elif not report.is_in_doubt(name):
            hint = did_you_mean(key, units.NAMES) or (
                f"no {key}.pas is beside the program or in --unit-path, and it is not "
                f"{either(units.NAMES[1:])}"
            )
            report.refuse(name, f"there is no unit '{name.name}'", hint)
        return {}

    def check(self, script: nodes.Script, unit: nodes.Unit) -> None:
        context, declarations, key = self._context, self._declarations, unit.name.name.lower()
        self._exports[key] = None
        with context.elsewhere(
            context.report, script.dialect, self._file_scope(script.dialect)
        ) as scope:
            context.serial, scope.span = context.next_serial(), script.span

            def export() -> None:
                self._exports[key] = dict(scope.symbols)

            self.bodies += declarations.declare(
                [*unit.exports, export, *script.block.declarations], self.use
            )
            context.openings.append(declarations.statements(script.block.body))
            if unit.finalization.statements:
                self.closings.insert(0, declarations.statements(unit.finalization))


class _JoinedSymbols(dict[str, Symbol]):
    """For `system.name`, which may be a row of that unit or predefined."""

    def __init__(self, *scopes: Scope) -> None:
        self._scopes = scopes

    def get(self, key: str, default: None = None) -> Symbol | None:  # type: ignore[override]
        return next(filter(None, (scope.symbols.get(key) for scope in self._scopes)), None)
