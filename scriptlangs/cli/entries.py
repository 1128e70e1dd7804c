"""Where an entry of the REPL ends: an `if` stays with its `else`, and a body with its heading."""

import re
from collections.abc import Callable, Iterator

from scriptlangs.core import encodings
from scriptlangs.core.errors import ScriptError
from scriptlangs.core.recursion import deep_stack
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Session
from scriptlangs.core.run.lookahead import input_comes_within, put_back
from scriptlangs.core.run.outcomes import Abort, RunError
from scriptlangs.core.syntax.outline import Outline

# The program at the other end of a pipe may be waiting for the output of an `if`.
_SECONDS_FOR_ELSE = 0.5
# The two halves of a CRLF may arrive apart.
_SECONDS_FOR_LF = 0.05
_LINE_END = re.compile(rb"\r\n?|\n")
_ELSE_HINT = (
    "an 'if' runs once it is whole; type 'else' before you press Enter, and no ';' before it"
)


class Entries:
    def __init__(self, session: Callable[[], Session], is_command: Callable[[str], bool]) -> None:
        self._session = session
        self._is_command = is_command

    def ends_when_typed(self, text: str) -> bool:
        """An `if` of several lines waits for an `else` or an empty line."""
        if not self._is_whole(text):
            return False
        *above, last = text.split("\n")
        return not (above and last.strip() and self._outline(text).may_take_else)

    def piped(self, context: Context) -> Iterator[str]:
        entry = ""
        while line := _read_line(context):
            entry += _decoded(line)
            if self._is_whole(entry) and not self._else_follows(entry, context):
                yield entry
                entry = ""
            else:
                entry += "\n"
        yield entry.rstrip("\n")

    def refuse_stray_else(self, entry: str) -> None:
        if "else" in entry.lower() and self._outline(entry).starts_with_else:
            raise RunError("this 'else' has no 'if' to join, so its branch was not run", _ELSE_HINT)

    def _is_whole(self, text: str) -> bool:
        if not text.strip() or self._is_command(text):
            return True
        try:
            with deep_stack():
                if not self._session().is_complete(text):
                    return False
        except (ScriptError, Abort):
            return True  # evaluating it reports the error
        return not self._outline(text).is_open

    def _outline(self, text: str) -> Outline:
        try:
            return Outline() if self._is_command(text) else self._session().outline(text)
        except (ScriptError, Abort):
            return Outline()

    def _else_follows(self, entry: str, context: Context) -> bool:
        """Looks past blank lines and comments, and leaves them unread: the entry may want input."""
        if not self._outline(entry).may_take_else:
            return False
        is_patient = entry.rpartition("\n")[2][:1].isspace() and "\n" in entry
        lines: list[bytes] = []
        ahead = Outline(is_blank=True)
        while ahead.is_blank and (is_patient or input_comes_within(context, _SECONDS_FOR_ELSE)):
            if not (line := _read_line(context)):
                break
            lines.append(line)
            if line.strip():
                ahead = self._outline("\n".join(map(_decoded, lines)))
            is_patient = False
        put_back(context, b"".join(lines))
        return ahead.starts_with_else


def _read_line(context: Context) -> bytes:
    """Up to and with LF, CRLF or CR. What follows stays unread, since an entry may want input."""
    stdin, line = context.stdin, b""
    while ready := stdin.peek():
        end = _LINE_END.search(ready)
        line += stdin.read(end.end() if end else len(ready))
        if end:
            may_be_cut = end[0] == b"\r" and end.end() == len(ready)
            if may_be_cut and input_comes_within(context, _SECONDS_FOR_LF):
                line += stdin.read(stdin.peek().startswith(b"\n"))
            break
    return line


def _decoded(line: bytes) -> str:
    return encodings.decode(line)[0].rstrip("\r\n")
