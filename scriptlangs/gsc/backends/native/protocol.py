"""The numbers on which a script's module and its host agree."""

from typing import Literal

NEWLINE, RETURN = b"\n\r"
# The kinds of line end.
LINE_ENDS = ("\n", "\r\n", "\r")
LF, CRLF, CR = range(3)
# In place of those, where each record keeps the line ends that it has.
NOT_FORCED = -1
STOPS: tuple[Literal["file", "all"] | None, ...] = (None, "file", "all")

# The channels of events that are no file; `io.files` numbers those from 0.
(
    INVALID_BYTES,
    NOT_A_NUMBER,  # the line's number, a space, and the field
    HOLD_HUNK,  # the text is the next of a hunk whose heading is not yet known
    HOLD_ADDED,  # it is the next of the added lines that end the hunk so far
    JOIN_ADDED,  # those lines become part of the hunk
    WRITE_HUNK,
) = range(1 << 30, (1 << 30) + 6)

# It follows the sigil and the text of each argument for an embedder's function. UTF-8 lacks it.
END_OF_ARGUMENT = 0xFF
# In the table of a translation, for an ASCII character that does not become another.
DELETED, WIDENED = 0xFF, 0xFE
# In a parsed template, for a width or precision that comes from the next value.
FROM_VALUE = -2
