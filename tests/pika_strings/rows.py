"""Tables of expressions, a row being `code --> result`. An error starts with `!`."""

import pytest

from scriptlangs import ScriptError, pika_strings


def each_row(table):
    rows = [
        line.rsplit(" -->", 1) for line in table.replace("\n    -->", " -->").strip().splitlines()
    ]
    return pytest.mark.parametrize(("code", "expected"), [(a, b.strip()) for a, b in rows])


def outcome(code):
    """The code runs on the globals, as a script does."""
    try:
        return pika_strings.evaluate("evaluate($0, @::)", variables={"$0": code})
    except ScriptError as error:
        return f"! {error.message}"
