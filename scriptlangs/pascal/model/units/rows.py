"""A short way to write rows that differ only in a name or a type."""

Row = tuple[str, str, str]

# Choices: each integer type, and its width.
INTEGERS = "shortint 8, byte 8, smallint 16, word 16, longint 32, dword 32, int64 64, qword 64"


def variants(declaration: str, code: str, summary: str, choices: str) -> list[Row]:
    """A row for each choice, up to a comma. Its words go where the first two have `{0}`, `{1}`."""
    fillings = [choice.split() for choice in choices.split(",")]
    return [(declaration.format(*words), code.format(*words), summary) for words in fillings]
