"""The options of a run, checked."""

import codecs
import re
from collections.abc import Mapping
from typing import NamedTuple, TypedDict

from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.program import engine_named
from scriptlangs.gsc.model.numbers import Number, is_number, number_text, parse_number
from scriptlangs.gsc.regex.pattern import Pattern
from scriptlangs.gsc.regex.syntax import PatternError
from scriptlangs.gsc.syntax.lexer import unescape

# The globals that have a value before the script starts.
Presets = Mapping[str, str | Number]


_LINE_ENDS = {None: None, "lf": "\n", "crlf": "\r\n"}
_WITHOUT_MARK = {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}


class Options(TypedDict, total=False):
    """The keywords of `run` that are gsc's own; each is the command's option of that name."""

    quiet: bool
    encoding: str | None
    separator: str | None
    csv: bool
    header: bool
    skip: int | None
    record: str | None
    line_ends: str | None
    engine: str | None


class Settings(NamedTuple):
    quiet: bool = False
    encoding: str = "utf-8"
    separator: str | Pattern | None = None  # None: blanks, or for CSV whatever the file uses
    header: bool = False
    skip: int = 0
    record: str = "line"  # or "csv", "paragraph", "file"
    line_ends: str | None = None
    engine: str = "auto"


def make_settings(options: Options) -> Settings:
    record, skip = options.get("record") or "line", options.get("skip") or 0
    if record not in ("line", "paragraph", "file"):
        raise UsageError(f"--record takes line, paragraph or file, not '{record}'")
    if options.get("line_ends") not in _LINE_ENDS:
        raise UsageError(f"--line-ends takes lf or crlf, not '{options['line_ends']}'")
    if not isinstance(skip, int) or skip < 0:
        raise UsageError("--skip takes a number of lines, 0 or more")
    engine = engine_named(options.get("engine"))
    separator = _read_separator(options.get("separator"))
    if options.get("csv"):
        if record != "line":
            raise UsageError("give either --csv or --record, not both")
        is_character = isinstance(separator, str) and len(separator) == 1
        if separator is not None and (not is_character or separator in ('"', "\n", "\r")):
            raise UsageError("with --csv, -F takes one character, and not a quote or a line end")
        record = "csv"
    return Settings(
        bool(options.get("quiet")),
        _check_encoding(options.get("encoding")),
        separator,
        bool(options.get("header")),
        skip,
        record,
        _LINE_ENDS[options.get("line_ends")],
        engine,
    )


def _read_separator(text: str | None) -> str | Pattern | None:
    if text is None:
        return None
    if not text:
        return Pattern("")
    if not (found := re.fullmatch(r"(?s)/(.+)/(i?)", text)):
        return unescape(text)
    try:
        return Pattern(found[1], bool(found[2]))
    except PatternError as error:
        raise UsageError(f"in the pattern of -F, {error.message}") from None


def _check_encoding(name: str | None) -> str:
    try:
        encoding = codecs.lookup(name or "utf-8").name
        "a".encode(encoding, "surrogateescape").decode(encoding)
    except (LookupError, ValueError):
        message = f"unknown encoding '{name}'; some known ones are cp1252, latin-1 and utf-16-be"
        raise UsageError(message) from None
    return _WITHOUT_MARK.get(encoding, encoding)


def make_presets(variables: Mapping[str, str | Number]) -> Presets:
    """`$name` for each variable, and `#name` for each that is a number."""
    presets: dict[str, str | Number] = {}
    for name, value in variables.items():
        if not re.fullmatch(r"\w+", name):
            raise UsageError(f"'{name}' cannot name a variable; write it without $ or #")
        if not (isinstance(value, str) or is_number(value)):
            raise UsageError(f"the value for '{name}' is not a text, an integer or a Decimal")
        text = presets[f"${name}"] = value if isinstance(value, str) else number_text(value)
        if (number := parse_number(text)) is not None:
            presets[f"#{name}"] = number
    return presets
