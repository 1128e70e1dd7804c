"""SQLite, through Python's own module."""

import os
import sqlite3
from collections import deque
from collections.abc import Iterator, Sequence
from decimal import Decimal

from scriptlangs.pascal.library.drivers.engine import DATA_AND_DEFINITIONS, Engine, Records, Refusal
from scriptlangs.pascal.library.drivers.statements import WITH_BRACKETS, Parameter
from scriptlangs.pascal.runtime.machine import Machine

_STEPS_BETWEEN_LOOKS = 20_000


class Sqlite(Engine):
    syntax = WITH_BRACKETS

    def __init__(self, machine: Machine, settings: str) -> None:
        self._locate = machine.locate
        self._stops: list[BaseException] = []
        self._connect(settings.strip().rstrip(";"))

    def _connect(self, name: str) -> None:
        path = name if name in ("", ":memory:") else self._locate(os.fsencode(name))
        link = sqlite3.connect(path, isolation_level=None, check_same_thread=False)
        try:
            link.execute("pragma schema_version")  # fails now if the file is not a database
        except BaseException:
            link.close()
            raise
        link.text_factory = bytes
        lookout = _lookout(self._stops)
        next(lookout)
        link.set_progress_handler(lookout.__next__, _STEPS_BETWEEN_LOOKS)
        self.link, self._name, self._path = link, name, path

    def results(self, sql: str, values: Sequence[Parameter]) -> Iterator[Records]:
        left = deque(f"{each:f}" if isinstance(each, Decimal) else each for each in values)
        for statement in self._statements(sql):
            own = [left.popleft() for _ in self.syntax.find("?", statement)]
            try:
                cursor = self.link.execute(statement, own)
                rows = deque(cursor)
            finally:
                if self._stops:
                    raise self._stops.pop()
            if cursor.description:
                yield Records([column[0] for column in cursor.description], rows)

    def _statements(self, sql: str) -> Iterator[str]:
        start = 0
        for end in self.syntax.find(";", sql):
            if sqlite3.complete_statement(sql[start : end + 1]):  # not so inside a trigger
                yield sql[start : end + 1]
                start = end + 1
        yield sql[start:]

    def select_database(self, name: str) -> None:
        if name not in ("main", self._name):
            if not os.path.isfile(self._locate(os.fsencode(name))):
                raise Refusal(f"there is no database file '{name}'")
            if (former := self.link).in_transaction:
                raise Refusal("a transaction is open; commit it or roll it back first")
            self._connect(name)
            former.close()

    def describe(self, property: str) -> object:
        if property == "readonly":
            is_protected = os.path.exists(self._path) and not os.access(self._path, os.W_OK)
            return is_protected or self.first_value("pragma query_only")
        if property == "dbmsver":
            return sqlite3.sqlite_version
        facts = {"databasename": self._name, "dbmsname": "SQLite"}
        return {**facts, "transsupport": DATA_AND_DEFINITIONS}.get(property)

    def interrupt(self) -> None:
        self._stops.append(Refusal("it was interrupted"))  # for a statement that has yet to start
        self.link.interrupt()


def _lookout(stops: list[BaseException]) -> Iterator[bool]:
    """Tells SQLite whether to stop, and lets Python handle signals meanwhile.

    The module would drop what a handler raises, such as Ctrl-C. Only a generator is already
    inside its `try` when that happens.
    """
    while True:
        try:
            while True:
                yield bool(stops)
        except GeneratorExit:
            raise
        except BaseException as stop:
            stops.append(stop)
