"""MySQL and MariaDB, through PyMySQL."""

import math
import re
import socket
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from decimal import Decimal
from typing import Any

from scriptlangs.core.run.outcomes import Abort
from scriptlangs.pascal.library.drivers.engine import (
    DEFINITIONS_COMMIT,
    Engine,
    Records,
    Refusal,
    load_driver,
)
from scriptlangs.pascal.library.drivers.statements import Parameter, Syntax, mysql_syntax
from scriptlangs.pascal.runtime.machine import Machine

_SETTING = r'\s*(\w+)\s*=\s*(?:"((?:[^"]|"")*)"\s*|([^;"]*))(?:;|$)'
_KEYWORDS = {
    "host": "host", "user": "user", "password": "password", "database": "database",
    "port": "port", "socket": "unix_socket", "compress": "",
}  # fmt: skip
# Numbers of the protocol: two types of column, a flag of one, and a flag of the server's status.
_TIME, _BIT, _COMPUTED, _NO_BACKSLASH_ESCAPES = 11, 16, 128, 512
_KILLING_SECONDS = 1


class MySql(Engine):
    def __init__(self, machine: Machine, settings: str) -> None:
        driver = self._driver = load_driver("pymysql", "mysql")
        self._keywords = _keywords(settings)
        # A time stays as the server writes it.
        conversions = {key: it for key, it in driver.converters.conversions.items() if key != _TIME}
        self.link = driver.connect(
            **self._keywords,
            autocommit=True,
            client_flag=driver.constants.CLIENT.MULTI_STATEMENTS,
            conv=conversions,
        )

    @property
    def syntax(self) -> Syntax:
        return mysql_syntax(escapes=not self.link.server_status & _NO_BACKSLASH_ESCAPES)

    def results(self, sql: str, values: Sequence[Parameter]) -> Iterator[Records]:
        *pieces, last = self.syntax.split("?", sql)
        # The spaces keep words apart, but one after `--` would start a comment.
        pieces = [each if each.endswith("-") else f"{each} " for each in pieces]
        filled = [f"{piece}{_literal(it)} " for piece, it in zip(pieces, values, strict=True)]
        cursor = self.link.cursor()
        try:
            cursor.execute("".join(filled) + last)
            while True:
                if cursor.description:
                    yield _records(cursor)
                if not cursor.nextset():
                    break
        except (KeyboardInterrupt, Abort):
            self.interrupt()
            raise

    def select_database(self, name: str) -> None:
        self.link.select_db(name)

    def describe(self, property: str) -> object:
        queries = {"databasename": "database()", "dbmsver": "version()", "readonly": "@@read_only"}
        if property in queries:
            value = self.first_value(f"select {queries[property]}")
            return value in (1, "ON") if property == "readonly" else value
        facts = {"dbmsname": "MySQL", "procedures": True, "transsupport": DEFINITIONS_COMMIT}
        return facts.get(property)

    def interrupt(self) -> None:
        """The server would finish a statement whose client has merely gone."""
        patience = dict.fromkeys(("connect_timeout", "read_timeout"), _KILLING_SECONDS)
        with (
            suppress(self._driver.Error, RuntimeError),
            closing(self._driver.connect(**self._keywords, **patience)) as other,
        ):
            other.query(f"kill {self.link.thread_id():d}")
        if line := self.link._sock:
            with suppress(OSError):
                socket.socket.shutdown(line, socket.SHUT_RDWR)


def _literal(value: Parameter) -> str:
    """PyMySQL cannot send values apart. In hexadecimal, no mode or character set misreads one."""
    match value:
        case None:
            return "NULL"
        case str():
            return f"_utf8mb4 X'{value.encode().hex()}'"
        case bytes():
            return f"_binary X'{value.hex()}'"
        case float():
            if not math.isfinite(value):
                raise Refusal("MySQL has no infinite numbers")
            return f"{value:.16e}"
        case Decimal():
            return f"{value:f}"
    return f"{value:d}"


def _records(cursor: Any) -> Records:
    rows: Sequence[Any] = cursor.fetchall()
    columns = cursor._result.fields  # `description` lacks their flags
    if any(each.type_code == _BIT for each in columns):
        rows = [list(map(_with_bits_read, row, columns)) for row in rows]
    return Records([each.name for each in columns], deque(rows))


def _with_bits_read(value: object, column: Any) -> object:
    if column.type_code != _BIT or not isinstance(value, bytes):
        return value
    is_numeral = column.flags & _COMPUTED and value.isdigit()
    number = int(value) if is_numeral else int.from_bytes(value, "big")
    return bool(number) if column.length == 1 else number


def _keywords(settings: str) -> dict[str, Any]:
    keywords: dict[str, Any] = {}
    while settings := settings.lstrip("; \t"):
        found = re.match(_SETTING, settings)
        if not found or found[1].lower() not in _KEYWORDS:
            names = ", ".join(_KEYWORDS)
            raise Refusal(f'each setting for MySQL must be name="value", with a name among {names}')
        value = found[3].strip() if found[2] is None else found[2].replace('""', '"')
        keywords[_KEYWORDS[found[1].lower()]] = value
        settings = settings[found.end() :]
    keywords.pop("", None)  # PyMySQL cannot compress
    if not re.fullmatch(r"[0-9]{1,5}", port := keywords.get("port", "0")) or int(port) >> 16:
        raise Refusal("the port must be a number up to 65535")
    return {**keywords, "port": int(port), "password": keywords.get("password", "").encode()}
