"""The layout of an alias file, which docs/irc.md defines."""

import re
from typing import NamedTuple

from scriptlangs.core.errors import UsageError
from scriptlangs.core.syntax.diagnostics import quote

_HEADING = re.compile(r"\[([^\[\]]*[^\[\]\s][^\[\]]*)\]\s*")
_ALIAS = re.compile(r"/?([^\s:;#{}'()\[\]/]+)[ \t]*:(?!=)(.*)")
_SEPARATOR = re.compile(r"\|\s*(?=/)")
_STRING_OR_COMMENT = re.compile(r"'[^']*'?|\{[^}]*\}?")


class Section(NamedTuple):
    """A script: it stands in lines `start` up to `stop`, counted from 0, below its heading."""

    name: str
    start: int
    stop: int


class Layout(NamedTuple):
    """Both are by lower-case name."""

    aliases: dict[str, list[str]]
    sections: dict[str, Section]


def read_layout(lines: list[str], filename: str) -> Layout:
    layout = Layout({}, {})
    commands: list[str] | None = None
    index = 0
    while index < len(lines):
        line = lines[index].rstrip("\r\n\x1a")
        index += 1
        place = f"{filename}:{index}"
        if not line.strip() or line.lstrip().startswith((";", "# ")) or line[0] == "#":
            continue
        if heading := _HEADING.fullmatch(line):
            name = heading[1].strip()
            if name.lower() in layout.sections:
                raise UsageError(f"{place}: the script [{name}] is defined twice")
            section = layout.sections[name.lower()] = Section(name, index, script_end(lines, index))
            index, commands = section.stop, None
        elif alias := _ALIAS.fullmatch(line):
            if alias[1].lower() in layout.aliases:
                raise UsageError(f"{place}: the alias {alias[1]} is defined twice")
            commands = layout.aliases[alias[1].lower()] = _commands(alias[2])
        elif commands is not None and line[0] in " \t":
            commands += _commands(line)
        else:
            raise UsageError(f"{place}: expected name:commands or [name], found {quote(line)}")
    return layout


def script_end(lines: list[str], start: int) -> int:
    """A script ends before a line that PIL could not hold: a heading, an alias or a `#` comment.

    Blank lines at its end are not part of it.
    """
    stop, in_comment = start, False
    for index in range(start, len(lines)):
        line = lines[index].rstrip("\r\n")
        if index == start and line.startswith("#!"):
            line = "shebang"
        if not in_comment and (line[:1] == "#" or _HEADING.fullmatch(line) or _ALIAS.match(line)):
            break
        pieces = _STRING_OR_COMMENT.findall("{" + line if in_comment else line)
        in_comment = bool(pieces) and pieces[-1][0] == "{" and pieces[-1][-1] != "}"
        if line.strip():
            stop = index + 1
    return stop


def _commands(text: str) -> list[str]:
    return [each.strip() for each in _SEPARATOR.split(text) if each.strip()]
