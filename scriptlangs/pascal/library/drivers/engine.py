"""What a connection asks of every engine."""

from collections import deque
from collections.abc import Iterator, Sequence
from decimal import Decimal
from importlib import import_module
from typing import Any, NamedTuple

from scriptlangs.core import encodings
from scriptlangs.pascal.library.drivers.statements import Parameter, Syntax
from scriptlangs.pascal.library.fields import Variant

# ODBC's numbers for what a transaction can hold.
DATA_AND_DEFINITIONS, DEFINITIONS_COMMIT = 2, 3


class Refusal(Exception):
    """A fault of ours to report. Its text never quotes the connection string."""


class Records(NamedTuple):
    """The rows have the driver's own values; `variant` makes a field of one."""

    names: list[str]
    rows: deque[Sequence[object]]


def load_driver(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        install = f"pip install 'scriptlangs[{extra}]'"
        raise Refusal(f"{module} cannot be loaded ({error}); install it with: {install}") from None


def variant(value: object) -> Variant:
    if isinstance(value, Decimal):
        if not value.is_finite():
            return float(value)
        return int(value) if value.as_tuple().exponent == 0 else value
    if value is None or isinstance(value, bool | int | float | bytes):
        return value
    return bytes(value) if isinstance(value, bytearray) else encodings.encode(str(value))


class Engine:
    """Statements take effect at once, unless the program starts a transaction in SQL."""

    link: Any

    @property
    def syntax(self) -> Syntax:
        raise NotImplementedError

    def results(self, sql: str, values: Sequence[Parameter]) -> Iterator[Records]:
        """Run statements that have a value for each `?`, and give each set of records."""
        raise NotImplementedError

    def first_value(self, sql: str) -> object:
        return [each.rows[0][0] for each in self.results(sql, ())].pop()

    def select_database(self, name: str) -> None:
        raise NotImplementedError

    def describe(self, property: str) -> object:
        raise NotImplementedError

    def interrupt(self) -> None:
        """Stop the statement that another thread is running. It may end the connection."""
        raise NotImplementedError
