"""Errors and warnings as people read them. Rich is imported only to colour a terminal."""

import os
import sys
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress

from scriptlangs import languages
from scriptlangs.core.errors import ScriptError
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.run.streams import is_terminal
from scriptlangs.core.syntax.diagnostics import Diagnostic
from scriptlangs.core.syntax.report import CompileError

# A line is a list of pieces, each a text and a Rich style.
_Line = list[tuple[str, str]]

_CODE = "code"
_COLOURS = {"error": "bold red", "warning": "bold yellow"}
_EXCERPT_WIDTH = 120


def use_colour(stream: object) -> bool:
    plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return is_terminal(stream) and not plain


def show_error(error: ScriptError) -> None:
    if isinstance(error, CompileError):
        show_diagnostics(error.diagnostics)
    elif isinstance(error, RunError):
        _write([*_describe(error.diagnostic), *_describe_run(error)], error.diagnostic.filename)
    else:
        show_diagnostics([Diagnostic("error", error.message)])


def error_lines(error: RunError) -> list[str]:
    """What `show_error` writes, without colour."""
    lines = [*_describe(error.diagnostic), *_describe_run(error)]
    return ["".join(text for text, _ in line) for line in lines]


def show_diagnostics(diagnostics: Sequence[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        _write(list(_describe(diagnostic)), diagnostic.filename)


def _describe(diagnostic: Diagnostic) -> Iterator[_Line]:
    colour = _COLOURS[diagnostic.severity]
    first, *rest = diagnostic.message.split("\n")
    yield [
        (f"{printable(diagnostic.place) or 'scriptlangs'}: ", "bold"),
        (f"{diagnostic.severity}: ", colour),
        (printable(first), "bold"),
    ]
    yield from ([(printable(line), "bold")] for line in rest)
    if diagnostic.source_line.strip():
        before, after = _excerpt(diagnostic.source_line, diagnostic.column - 1)
        yield [("    ", ""), (before + after, _CODE)]
        indent, marks = _underline(diagnostic, before, after)
        yield [(" " * (4 + indent), ""), (marks, colour)]
    if diagnostic.hint:
        yield [("  hint: ", "cyan"), (printable(diagnostic.hint), "")]


def _underline(diagnostic: Diagnostic, before: str, after: str) -> tuple[int, str]:
    """The indent and the marks. Around an operator they are `~~^~~`, as in Python's errors."""
    lead, rest = diagnostic.spelling
    lead, rest = lead.rpartition("\n")[2].lstrip(), rest.partition("\n")[0].rstrip()
    left = min(_width(printable(lead)), _width(before))
    right = max(min(_width(printable(rest)), _width(after)), 1)
    marks = "~" * left + "^" + "~" * (right - 1) if left else "^" * right
    return _width(before) - left, marks


def _describe_run(error: RunError) -> Iterator[_Line]:
    if len(error.stack) > 1:
        for name, position, repeats in error.stack:
            times = f" ({repeats:,} times)" if repeats > 1 else ""
            yield [(printable(f"  in {name} at {position}{times}"), "dim")]
    for note in error.notes:
        yield [(f"  {printable(note)}", "dim")]


def _excerpt(line: str, index: int) -> tuple[str, str]:
    """The parts of a line before and from the caret, cut to fit a screen."""
    before, after = line[:index], line[index:]
    if len(line) > _EXCERPT_WIDTH:
        half = _EXCERPT_WIDTH // 2
        before = before if len(before) <= half else "..." + before[-half:]
        after = after if len(after) <= half else after[:half] + "..."
    return printable(before), printable(after)


def printable(text: str) -> str:
    """Text that cannot move the cursor or fail to encode."""
    if text.isprintable():
        return text
    return "".join(
        "\ufffd" if unicodedata.category(each) in ("Cc", "Cs") else each
        for each in text.replace("\t", "    ")
    )


def _width(text: str) -> int:
    """In a terminal's columns."""
    shown = [each for each in text if unicodedata.category(each) not in ("Mn", "Me", "Cf")]
    return sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in shown)


def _write(lines: list[_Line], filename: str) -> None:
    with suppress(OSError):  # nowhere is left to report that stderr failed
        if use_colour(sys.stderr):
            _write_in_colour(lines, filename)
        elif sys.stderr is not None:
            text = "".join("".join(text for text, _ in line) + "\n" for line in lines)
            sys.stderr.buffer.write(text.encode())
            sys.stderr.flush()


def _write_in_colour(lines: list[_Line], filename: str) -> None:
    import click
    from rich.console import Console
    from rich.syntax import Syntax
    from rich.text import Text

    invocation = click.get_current_context(silent=True)
    chosen = invocation.params.get("lang") if invocation else None
    language = languages.by_name(chosen) if chosen else languages.by_extension(filename)
    console = Console(stderr=True, soft_wrap=True)
    for line in lines:
        shown = Text()
        for text, style in line:
            if style == _CODE and language:
                syntax = Syntax(text, language.highlighter()(), theme="ansi_dark")
                shown.append(syntax.highlight(text)[: len(text)])
            else:
                shown.append(text, "" if style == _CODE else style)
        console.print(shown)
