"""The names of a built-in unit. A row is parsed and checked only when a program names it."""

from collections.abc import Callable

from scriptlangs.core.run.policy import Policy
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.checker.context import Context
from scriptlangs.pascal.checker.scopes import Scope
from scriptlangs.pascal.checker.turbo.members import UnitName
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.model import builtins, tree, turbo, types
from scriptlangs.pascal.model.symbols import NamedConstant, NamedType, Routine, Symbol, Variable
from scriptlangs.pascal.model.units import names_in, rows_of
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.lexer import Lexer
from scriptlangs.pascal.syntax.parser import parse

ROW_DIALECT = Dialect(turbo=True, mode="objfpc", long_strings=True)

Declare = Callable[[list[nodes.Declaration]], list[tree.Body]]


class UnitSymbols(dict[str, Symbol]):
    def __init__(self, unit: str, context: Context, declare: Declare, outer: Scope) -> None:
        """`outer` has the names that the rows can use, besides their own unit's."""
        self.unread = dict(rows_of(unit)[0])
        self._unit = unit
        self._context = context
        self._declare = declare
        self._scope = Scope(outer)
        self._scope.symbols = self
        if unit == "sysutils":
            classes = turbo.exception_classes()
            self.update({name.lower(): NamedType(name, type) for name, type in classes.items()})
            # The fields of these records are also variables of the unit.
            for name in ("formatsettings", "defaultformatsettings"):
                self[name] = UnitName(name, self)

    def get(self, key: str, default: None = None) -> Symbol | None:  # type: ignore[override]
        for declaration, code in self.unread.pop(key, ()):
            self._read(declaration, code)
        return super().get(key)

    def _read(self, declaration: str, code: str) -> None:
        for name in names_in(declaration):
            self.unread.pop(name, None)
        report = Report(Source(f"unit u; interface {declaration}; implementation end.", self._unit))
        unit = parse(Lexer(report, ROW_DIALECT, Policy())).unit
        assert unit
        with self._context.elsewhere(report, ROW_DIALECT, Scope(self._scope)) as scope:
            self._context.reads_rows = True
            self._declare(unit.exports)
        report.raise_errors()
        for key, symbol in scope.symbols.items():
            if isinstance(symbol, Routine):
                symbol.code, symbol.unit, symbol.is_forward = code, self._unit, False
                symbol.is_overloaded = True
                if isinstance(first := super().get(key), Routine):
                    first.overloads = [*(first.overloads or [first]), symbol]
            self.setdefault(key, symbol)


def predefined(context: Context) -> Scope:
    """What `system` has besides its rows, as the rows see it."""
    scope, scopes = Scope(None), context.scopes
    names = scope.symbols
    for spellings, (type, _) in turbo.TYPES.items():
        names |= {name: NamedType(name, type) for name in spellings.split()}
    for heading in turbo.ROUTINES:
        builtin = builtins.Builtin(builtins.Signature(heading, "").name)
        builtin.rows.append((heading, ""))
        names[builtin.name] = builtin
    names |= {name: builtins.SYMBOLS[name] for name in ("true", "false")}
    names |= {name: scopes.builtin_variable(name) for name in ("input", "output", "exitcode")}
    errors = Variable("stderr", types.TEXT, None)
    names |= {"stdout": names["output"], "stderr": errors, "erroutput": errors}
    return scope


def by_mode(outer: Scope, dialect: Dialect) -> Scope:
    """The names whose meaning the directives of a file choose."""
    scope, integer = Scope(outer), turbo.integer_of(dialect)
    scope.symbols = {
        "integer": NamedType("integer", integer),
        "maxint": NamedConstant("maxint", types.INTEGER, integer.high),
        "string": NamedType(
            "string", turbo.LONG_STRING if dialect.long_strings else turbo.SHORT_STRING
        ),
    }
    return scope
