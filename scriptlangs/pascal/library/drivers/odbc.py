"""Any engine that has an ODBC driver, through pyodbc."""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from scriptlangs.pascal.library.drivers import statements
from scriptlangs.pascal.library.drivers.engine import Engine, Records, load_driver
from scriptlangs.pascal.library.drivers.statements import Parameter, Syntax
from scriptlangs.pascal.runtime.machine import Machine

_INFORMATION = {
    "databasename": "SQL_DATABASE_NAME", "dbmsname": "SQL_DBMS_NAME", "dbmsver": "SQL_DBMS_VER",
    "dmver": "SQL_DM_VER", "odbcver": "SQL_ODBC_VER", "procedures": "SQL_PROCEDURES",
    "readonly": "SQL_DATA_SOURCE_READ_ONLY", "transsupport": "SQL_TXN_CAPABLE",
}  # fmt: skip
_SYNTAXES = {
    "SQLite": statements.WITH_BRACKETS,
    "Microsoft SQL Server": statements.WITH_BRACKETS,
    "ACCESS": statements.WITH_BRACKETS,
    "PostgreSQL": statements.POSTGRESQL,
    "MySQL": statements.mysql_syntax(),
    "MariaDB": statements.mysql_syntax(),
}
_PROBE = "\N{LATIN SMALL LETTER E WITH ACUTE}\N{GRINNING FACE}"


class Odbc(Engine):
    def __init__(self, machine: Machine, settings: str) -> None:
        self._odbc = load_driver("pyodbc", "odbc")
        if "=" not in settings.partition(";")[0]:
            source, user, password = [*settings.split(";", 2), "", ""][:3]
            braced = [f"{{{each.replace('}', '}}')}}}" for each in (user, password)]
            settings = f"DSN={source.strip()};UID={braced[0]};PWD={braced[1]}"
        self.link = self._odbc.connect(settings, autocommit=True)
        self._cursor: Any = None
        self._product = str(self.describe("dbmsname"))
        self._is_narrow = False
        if self._product == "MariaDB":  # ODBC's own time has no sign, fraction or hour above 23
            self.link.add_output_converter(self._odbc.SQL_TYPE_TIME, lambda text: text)
        if not self._keeps_text():
            self._set_narrow(True)
            if not self._keeps_text():
                self._set_narrow(False)

    def _keeps_text(self) -> bool:
        """A driver takes either UTF-16 or UTF-8 unharmed, and ODBC does not tell which."""
        with suppress(self._odbc.Error, ValueError, IndexError):
            return self.first_value(f"select '{_PROBE}'") in (_PROBE, _PROBE.encode())
        return False

    def _set_narrow(self, is_narrow: bool) -> None:
        """Narrow text is read as Latin-1, which keeps every byte."""
        odbc, self._is_narrow = self._odbc, is_narrow
        if is_narrow:
            self.link.setencoding("utf-8", odbc.SQL_CHAR)
            self.link.setdecoding(odbc.SQL_CHAR, "latin-1", odbc.SQL_CHAR)
            self.link.setdecoding(odbc.SQL_WCHAR, "latin-1", odbc.SQL_CHAR)
        else:
            self.link.setencoding("utf-16le", odbc.SQL_WCHAR)
            self.link.setdecoding(odbc.SQL_CHAR, "utf-8", odbc.SQL_CHAR)
            self.link.setdecoding(odbc.SQL_WCHAR, "utf-16le", odbc.SQL_WCHAR)

    @property
    def syntax(self) -> Syntax:
        return _SYNTAXES.get(self._product, statements.STANDARD)

    def results(self, sql: str, values: Sequence[Parameter]) -> Iterator[Records]:
        cursor = self._cursor = self.link.cursor()
        try:
            cursor.execute(sql, *values)
            while True:
                if cursor.description:
                    # unixODBC pads a name that is not ASCII.
                    names = [column[0].partition("\0")[0] for column in cursor.description]
                    yield Records(
                        names, deque(map(_as_sent, cursor) if self._is_narrow else cursor)
                    )
                if not cursor.nextset():
                    break
        finally:
            self._cursor = None
            cursor.close()

    def select_database(self, name: str) -> None:
        if name != self.describe("databasename"):
            mark = self.link.getinfo(self._odbc.SQL_IDENTIFIER_QUOTE_CHAR).strip()
            self.link.execute(f"use {mark}{name.replace(mark, mark * 2)}{mark}").close()

    def describe(self, property: str) -> object:
        return self.link.getinfo(getattr(self._odbc, _INFORMATION[property]))

    def interrupt(self) -> None:
        if cursor := self._cursor:
            cursor.cancel()


def _as_sent(row: Sequence[object]) -> Sequence[object]:
    return [each.encode("latin-1") if isinstance(each, str) else each for each in row]
