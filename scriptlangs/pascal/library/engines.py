"""The database engines behind a connection, each through its DB-API driver."""

import os
import re
from collections.abc import Iterator
from importlib import import_module
from typing import Any

from scriptlangs.pascal.runtime.machine import Machine

# ODBC's numbers for what a transaction can hold.
_DATA_AND_DEFINITIONS, _DEFINITIONS_COMMIT = 2, 3
_MYSQL_SETTING = r'\s*(\w+)\s*=\s*(?:"((?:[^"]|"")*)"\s*|([^;"]*))(?:;|$)'
_MYSQL_KEYWORDS = {
    "host": "host", "user": "user", "password": "password", "database": "database",
    "port": "port", "socket": "unix_socket", "compress": "",
}  # fmt: skip


class Refusal(Exception):
    """A fault of ours to report. Its text never quotes the connection string."""


def _driver(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        install = f"pip install 'scriptlangs[{extra}]'"
        raise Refusal(f"{module} cannot be loaded ({error}); install it with: {install}") from None


class Engine:
    """Statements take effect at once, unless the program starts a transaction in SQL."""

    link: Any

    def results(self, sql: str) -> Iterator[Any]:
        """Run statements, giving a cursor as it stands on each result."""
        cursor = self.link.cursor()
        try:
            cursor.execute(sql)
            yield cursor
            while cursor.nextset():
                yield cursor
        finally:
            cursor.close()

    def first_value(self, sql: str) -> Any:
        return [cursor.fetchone()[0] for cursor in self.results(sql)].pop()

    def select_database(self, name: str) -> None:
        raise NotImplementedError

    def describe(self, property: str) -> Any:
        raise NotImplementedError

    def interrupt(self) -> None:
        """Stop a statement that another thread is running, if the driver can."""


class Sqlite(Engine):
    def __init__(self, machine: Machine, settings: str) -> None:
        self._machine = machine
        self._connect(settings.strip().rstrip(";"))

    def _connect(self, name: str) -> None:
        import sqlite3

        self._name = name
        self._path = name if name in ("", ":memory:") else self._machine.locate(os.fsencode(name))
        self.link = sqlite3.connect(self._path, isolation_level=None, check_same_thread=False)
        self.link.text_factory = bytes
        self.link.execute("pragma schema_version")  # fails now if the file is not a database

    def results(self, sql: str) -> Iterator[Any]:
        from sqlite3 import complete_statement

        statement = ""
        for piece in sql.split(";"):
            statement += piece + ";"
            if complete_statement(statement):
                yield self.link.execute(statement)
                statement = ""
        if statement:
            yield self.link.execute(statement[:-1])

    def select_database(self, name: str) -> None:
        if name not in ("main", self._name):
            if not os.path.isfile(self._machine.locate(os.fsencode(name))):
                raise Refusal(f"there is no database file '{name}'")
            self.link.close()
            self._connect(name)

    def describe(self, property: str) -> Any:
        if property == "readonly":
            is_protected = os.path.exists(self._path) and not os.access(self._path, os.W_OK)
            return is_protected or self.first_value("pragma query_only")
        if property == "dbmsver":
            return self.first_value("select sqlite_version()")
        facts = {"databasename": self._name, "dbmsname": "SQLite"}
        return {**facts, "transsupport": _DATA_AND_DEFINITIONS}.get(property)

    def interrupt(self) -> None:
        self.link.interrupt()


class Odbc(Engine):
    _INFORMATION = {
        "databasename": "SQL_DATABASE_NAME", "dbmsname": "SQL_DBMS_NAME", "dbmsver": "SQL_DBMS_VER",
        "dmver": "SQL_DM_VER", "odbcver": "SQL_ODBC_VER", "procedures": "SQL_PROCEDURES",
        "readonly": "SQL_DATA_SOURCE_READ_ONLY", "transsupport": "SQL_TXN_CAPABLE",
    }  # fmt: skip

    def __init__(self, machine: Machine, settings: str) -> None:
        self._odbc = _driver("pyodbc", "odbc")
        if "=" not in settings.partition(";")[0]:
            source, user, password = [*settings.split(";", 2), "", ""][:3]
            braced = [f"{{{each.replace('}', '}}')}}}" for each in (user, password)]
            settings = f"DSN={source.strip()};UID={braced[0]};PWD={braced[1]}"
        self.link = self._odbc.connect(settings, autocommit=True)

    def select_database(self, name: str) -> None:
        if name != self.describe("databasename"):
            mark = self.link.getinfo(self._odbc.SQL_IDENTIFIER_QUOTE_CHAR).strip()
            self.link.execute(f"use {mark}{name.replace(mark, mark * 2)}{mark}").close()

    def describe(self, property: str) -> Any:
        return self.link.getinfo(getattr(self._odbc, self._INFORMATION[property]))


class MySql(Engine):
    def __init__(self, machine: Machine, settings: str) -> None:
        driver = _driver("pymysql", "mysql")
        several = driver.constants.CLIENT.MULTI_STATEMENTS
        self.link = driver.connect(
            **_mysql_keywords(settings), autocommit=True, client_flag=several
        )

    def select_database(self, name: str) -> None:
        self.link.select_db(name)

    def describe(self, property: str) -> Any:
        queries = {"databasename": "database()", "dbmsver": "version()", "readonly": "@@read_only"}
        if property in queries:
            value = self.first_value(f"select {queries[property]}")
            return value in (1, "ON") if property == "readonly" else value
        facts = {"dbmsname": "MySQL", "procedures": True, "transsupport": _DEFINITIONS_COMMIT}
        return facts.get(property)


def _mysql_keywords(settings: str) -> dict[str, Any]:
    keywords: dict[str, Any] = {}
    while settings := settings.lstrip("; \t"):
        found = re.match(_MYSQL_SETTING, settings)
        if not found or found[1].lower() not in _MYSQL_KEYWORDS:
            names = ", ".join(_MYSQL_KEYWORDS)
            raise Refusal(f'each setting for MySQL must be name="value", with a name among {names}')
        value = found[3].strip() if found[2] is None else found[2].replace('""', '"')
        keywords[_MYSQL_KEYWORDS[found[1].lower()]] = value
        settings = settings[found.end() :]
    keywords.pop("", None)  # PyMySQL cannot compress
    if not re.fullmatch(r"[0-9]{1,5}", port := keywords.get("port", "0")):
        raise Refusal("the port must be a number")
    return {**keywords, "port": int(port), "password": keywords.get("password", "").encode()}


ENGINES: dict[str, type[Sqlite | Odbc | MySql]] = {"SQLITE": Sqlite, "ODBC": Odbc, "MYSQL": MySql}
