"""The `connection` and `recordset` objects."""

import re
import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from scriptlangs.core.run.watchdog import shielded
from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.pascal.library.drivers.engine import Engine, Records, variant
from scriptlangs.pascal.library.drivers.statements import decode, parameter
from scriptlangs.pascal.library.fields import Variant, as_text
from scriptlangs.pascal.library.passwords import Passwords
from scriptlangs.pascal.model import types
from scriptlangs.pascal.runtime.failures import Failure, shown, trappable
from scriptlangs.pascal.runtime.machine import Machine

_T = TypeVar("_T")

_STOPPING_SECONDS = 1.0  # how long an interrupted statement is waited for


def _failure(message: str, hint: str | None = None, state: str = "") -> Failure:
    return Failure("DatabaseFailure", message, hint, state)


class Connection:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._passwords = machine.service(Passwords)
        self.engine: Engine | None = None
        self._in_use = threading.Lock()  # by a call that a limit may leave running in its thread
        self._left_to_close: Engine | None = None

    def attempt(self, action: str, work: Callable[[], _T]) -> _T:
        """Call a driver, whose errors are of many classes."""

        def guarded() -> _T:
            try:
                with self._in_use:
                    return work()
            except MemoryError:
                raise
            except Exception as error:
                raise self._explained(action, error) from None
            finally:
                self._finish_closing()

        try:
            return self._machine.context.wait(guarded)
        finally:
            self._interrupt()

    def _interrupt(self) -> None:
        if self._in_use.locked() and self.engine:
            with shielded(), suppress(Exception):
                self.engine.interrupt()

    def _explained(self, action: str, error: Exception) -> Failure:
        reason, state = str(error), ""
        if len(error.args) == 2:  # a text and a code, in either order
            state, reason = sorted(map(str, error.args), key=len)
        reason = re.sub(r"[\s\0]+", " ", self._passwords.hide(reason))
        return _failure(f"cannot {action}: {reason}", state=state)

    def require_open(self) -> Engine:
        if self.engine is None:
            raise _failure("the connection is not open", "call its method open first")
        return self.engine

    def close(self) -> None:
        with shielded():
            self._interrupt()
            self._left_to_close, self.engine = self.engine, None
            self._machine.service(_open_connections).discard(self)
            self._finish_closing(_STOPPING_SECONDS)

    def _finish_closing(self, patience: float = 0) -> None:
        if self._left_to_close and self._in_use.acquire(timeout=patience):
            try:
                engine, self._left_to_close = self._left_to_close, None
                with suppress(Exception):  # the server may have gone already
                    if engine:
                        engine.link.close()
            finally:
                self._in_use.release()


def _open_connections(machine: Machine) -> set[Connection]:
    connections: set[Connection] = set()

    def close_all() -> None:
        for each in list(connections):
            each.close()

    machine.context.cleanup.callback(close_all)
    return connections


class Recordset:
    """`results` has the current set of records and those after it; None unless it is open."""

    results: deque[Records] | None = None

    def current(self) -> Records:
        if self.results is None:
            raise _failure("the recordset is not open", "call its method open first")
        return self.results[0] if self.results else Records([], deque())

    def rows(self) -> deque[Sequence[object]]:
        if not (rows := self.current().rows):
            raise _failure("the recordset has no current record", "test its eof first")
        return rows


def create(machine: Machine, type: types.Object) -> Connection | Recordset:
    return Connection(machine) if type is types.CONNECTION else Recordset()


def _engine_for(kind: str) -> Callable[[Machine, str], Engine] | None:
    if kind == "SQLITE":
        from scriptlangs.pascal.library.drivers.sqlite import Sqlite

        return Sqlite
    from scriptlangs.pascal.library.drivers.mysql import MySql
    from scriptlangs.pascal.library.drivers.odbc import Odbc

    return Odbc if kind == "ODBC" else MySql if kind == "MYSQL" else None


@trappable()
def connect(machine: Machine, connection: Connection, settings: bytes) -> None:
    text = decode(settings)
    machine.service(Passwords).learn(text)
    machine.context.policy.require("using databases")
    kind, _, rest = text.partition(";")
    engine = _engine_for(kind.strip().upper())
    if engine is None:
        raise _failure("a connection string must start with SQLITE;, ODBC; or MYSQL;")
    if connection.engine:
        raise _failure("the connection is already open", "close it first")
    connection.engine = connection.attempt("connect", lambda: engine(machine, rest))
    machine.service(_open_connections).add(connection)


@trappable()
def disconnect(machine: Machine, connection: Connection) -> None:
    connection.require_open()
    connection.close()


def _run(connection: Connection, sql: str, values: Sequence[Variant]) -> deque[Records]:
    engine = connection.require_open()
    marks = list(engine.syntax.find("?", sql))
    if any(sql[mark + 1 : mark + 2].isdigit() for mark in marks):
        raise _failure("a ? in SQL takes no number", "write a plain ? for each value, in order")
    if len(marks) != len(values):
        given = "1 value is" if len(values) == 1 else f"{len(values)} values are"
        hint = (
            "a ? inside quotes is only text"
            if len(marks) < min(len(values), sql.count("?"))
            else None
        )
        raise _failure(f"the SQL has {len(marks) or 'no'} ?, but {given} given", hint)
    if any(each != each for each in values):
        raise _failure("a value for a ? is Nan, which SQL does not have")
    parameters = [parameter(each) for each in values]
    return connection.attempt("run the SQL", lambda: deque(engine.results(sql, parameters)))


@trappable()
def execute(machine: Machine, connection: Connection, sql: bytes, *values: Variant) -> None:
    _run(connection, decode(sql), values)


@trappable()
def select_database(machine: Machine, connection: Connection, name: bytes) -> None:
    engine = connection.require_open()
    connection.attempt(f"select {shown(name)}", lambda: engine.select_database(decode(name)))


def _property(name: str, convert: Callable[[Any], Any]) -> Callable[[Machine, Connection], Any]:
    @trappable(convert(None))
    def read(machine: Machine, connection: Connection) -> Any:
        engine = connection.require_open()
        return convert(variant(connection.attempt(f"tell {name}", lambda: engine.describe(name))))

    read.__name__ = name
    return read


database_name = _property("databasename", as_text)
engine_name = _property("dbmsname", as_text)
engine_version = _property("dbmsver", as_text)
manager_version = _property("dmver", as_text)
odbc_version = _property("odbcver", as_text)
has_procedures = _property("procedures", bool)
is_read_only = _property("readonly", bool)
has_transactions = _property("transsupport", bool)
transaction_support = _property("transsupport", lambda level: int(level or 0))


@trappable()
def query(
    machine: Machine, records: Recordset, connection: Connection, sql: bytes, *values: Variant
) -> None:
    """Every kind of recordset is a snapshot, which is all that a forward walk can tell."""
    records.results = None
    text = decode(sql)
    is_one_integer = len(values) == 1 and type(values[0]) is int
    if is_one_integer and not list(connection.require_open().syntax.find("?", text)):
        values = ()  # it is the kind; the checker has left out one that is given by its name
    records.results = _run(connection, text, values)


@trappable()
def close_records(machine: Machine, records: Recordset) -> None:
    records.current()
    records.results = None


@trappable()
def move_next(machine: Machine, records: Recordset) -> None:
    records.rows().popleft()


@trappable()
def more_results(machine: Machine, records: Recordset) -> None:
    records.current()
    if records.results:
        records.results.popleft()


@trappable(True)
def at_end(machine: Machine, records: Recordset) -> bool:
    return not records.current().rows


@trappable()
def field(machine: Machine, records: Recordset, name: bytes) -> Variant:
    row, names, wanted = records.rows()[0], records.current().names, decode(name)
    if wanted in names:
        return variant(row[names.index(wanted)])
    for index, each in enumerate(names):
        if each.lower() == wanted.lower():
            return variant(row[index])
    hint = did_you_mean(wanted, names) or f"the fields are {', '.join(names)}"
    raise _failure(f"the record has no field {shown(name)}", hint)
