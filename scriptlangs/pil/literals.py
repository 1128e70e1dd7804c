"""A value as a script would write it."""

import re


def literal(value: int | str) -> str:
    """A control character, which no quotes can show, becomes a call of `char`."""
    if isinstance(value, int):
        return str(value)
    pieces = re.split("([\0-\x1f\x7f])", value)
    spelt = [
        f"char({ord(piece)})" if index % 2 else "'" + piece.replace("'", "''") + "'"
        for index, piece in enumerate(pieces)
        if piece
    ]
    return " + ".join(spelt) or "''"
