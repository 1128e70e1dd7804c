"""The `connection` and `recordset` objects."""

import re
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from scriptlangs.core import encodings
from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.pascal.library.engines import ENGINES, Engine
from scriptlangs.pascal.library.fields import Variant, as_text
from scriptlangs.pascal.library.passwords import Passwords
from scriptlangs.pascal.model import types
from scriptlangs.pascal.runtime.failures import Failure, shown, trappable
from scriptlangs.pascal.runtime.machine import Machine

_T = TypeVar("_T")


def _failure(message: str, hint: str | None = None, state: str = "") -> Failure:
    return Failure("DatabaseFailure", message, hint, state)


def _text(data: bytes) -> str:
    return encodings.decode(data)[0]


def _variant(value: Any) -> Variant:
    if isinstance(value, Decimal):
        return int(value) if value.is_finite() and value.as_tuple().exponent == 0 else float(value)
    if isinstance(value, timedelta):  # MySQL's TIME
        minutes, seconds = divmod(abs(value) // timedelta(seconds=1), 60)
        return b"%s%02d:%02d:%02d" % (b"-" * (value.days < 0), *divmod(minutes, 60), seconds)
    if value is None or isinstance(value, bool | int | float | bytes):
        return value
    return bytes(value) if isinstance(value, bytearray) else encodings.encode(str(value))


class Connection:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._passwords = machine.service(Passwords)
        self.engine: Engine | None = None
        self._is_busy = False

    def attempt(self, action: str, work: Callable[[], _T]) -> _T:
        """Call a driver, whose errors are of many classes."""
        try:
            self._is_busy = True
            result = self._machine.context.wait(work)
        except Exception as error:
            self._is_busy = False
            texts = [each for each in error.args if isinstance(each, str)] or [str(error)]
            state = str(error.args[0]) if len(error.args) == 2 else ""
            reason = re.sub(r"\s+", " ", self._passwords.hide(texts[-1]))
            raise _failure(f"cannot {action}: {reason}", state=state) from None
        self._is_busy = False
        return result

    def require_open(self) -> Engine:
        if self.engine is None:
            raise _failure("the connection is not open", "call its method open first")
        return self.engine

    def close(self) -> None:
        engine, self.engine = self.engine, None
        self._machine.service(_open_connections).discard(self)
        with suppress(Exception):  # the server may have gone already
            if engine and self._is_busy:
                engine.interrupt()  # a limit ended the run in the middle of a statement
            elif engine:
                engine.link.close()


def _open_connections(machine: Machine) -> set[Connection]:
    connections: set[Connection] = set()

    def close_all() -> None:
        for each in list(connections):
            each.close()

    machine.context.cleanup.callback(close_all)
    return connections


class _Records(NamedTuple):
    names: list[str]
    rows: deque[Any]


class Recordset:
    """`results` has the current set of records and those after it; None unless it is open."""

    results: deque[_Records] | None = None

    def current(self) -> _Records:
        if self.results is None:
            raise _failure("the recordset is not open", "call its method open first")
        return self.results[0] if self.results else _Records([], deque())

    def rows(self) -> deque[Any]:
        if not (rows := self.current().rows):
            raise _failure("the recordset has no current record", "test its eof first")
        return rows


def create(machine: Machine, type: types.Object) -> Connection | Recordset:
    return Connection(machine) if type is types.CONNECTION else Recordset()


@trappable()
def connect(machine: Machine, connection: Connection, settings: bytes) -> None:
    text = _text(settings)
    machine.service(Passwords).learn(text)
    machine.context.policy.require("using databases")
    kind, _, rest = text.partition(";")
    engine = ENGINES.get(kind.strip().upper())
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


def _run(connection: Connection, sql: bytes) -> deque[_Records]:
    engine = connection.require_open()

    def gather() -> deque[_Records]:
        return deque(
            _Records([column[0] for column in cursor.description], deque(cursor.fetchall()))
            for cursor in engine.results(_text(sql))
            if cursor.description
        )

    return connection.attempt("run the SQL", gather)


@trappable()
def execute(machine: Machine, connection: Connection, sql: bytes) -> None:
    _run(connection, sql)


@trappable()
def select_database(machine: Machine, connection: Connection, name: bytes) -> None:
    engine = connection.require_open()
    connection.attempt(f"select {shown(name)}", lambda: engine.select_database(_text(name)))


def _property(name: str, convert: Callable[[Any], Any]) -> Callable[[Machine, Connection], Any]:
    @trappable(convert(None))
    def read(machine: Machine, connection: Connection) -> Any:
        engine = connection.require_open()
        return convert(_variant(connection.attempt(f"tell {name}", lambda: engine.describe(name))))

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
    machine: Machine, records: Recordset, connection: Connection, sql: bytes, kind: int = 0
) -> None:
    """Every kind of recordset is a snapshot, which is all that a forward walk can tell."""
    records.results = None
    records.results = _run(connection, sql)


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
    row, names, wanted = records.rows()[0], records.current().names, _text(name)
    if wanted in names:
        return _variant(row[names.index(wanted)])
    for index, each in enumerate(names):
        if each.lower() == wanted.lower():
            return _variant(row[index])
    hint = did_you_mean(wanted, names) or f"the fields are {', '.join(names)}"
    raise _failure(f"the record has no field {shown(name)}", hint)
