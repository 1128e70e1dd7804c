"""Finding expressions inside other text."""

from collections.abc import Callable
from functools import lru_cache

from scriptlangs.core.run import tracebacks
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.report import CompileError, Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.runtime.frames import Frame
from scriptlangs.pika_strings.runtime.machine import as_script_error
from scriptlangs.pika_strings.syntax import parser
from scriptlangs.pika_strings.syntax.verbatim import verbatim
from scriptlangs.pika_strings.text.literals import escape
from scriptlangs.pika_strings.text.values import text

# Each of these ends an expression, whatever comes after it.
_FINAL_MARKS = ("}", ")", "]", ";", ",")


def expression_end(source: Source, start: int) -> int:
    """Where the expression at `start` ends, with the blanks after it."""
    return _measure(source, lambda report: parser.end_of(report, "expression", start))


def literal_end(source: str) -> int:
    """Where the literal that starts `source` ends; 0 if there is none."""
    return _measure(verbatim(source), parser.literal_end)


def _measure(source: Source, find_end: Callable[[Report], int]) -> int:
    try:
        with compiling(source) as report:
            return find_end(report)
    except CompileError as error:
        raise as_script_error(error) from None


def fill_in(template: str, opening: str, closing: str, frame: Frame) -> str:
    """`bake`: each expression is evaluated in `frame`."""
    pieces: list[str] = []
    machine = frame.machine
    filename = machine.files.name_of(template)
    done = 0
    while done < len(template) and (bracket := template.find(opening, done)) >= 0:
        start = bracket + len(opening)
        end = template.find(closing, start)
        is_plain = end >= 0 and closing.startswith(_FINAL_MARKS)
        if not (is_plain and _is_one_expression(template[start:end])):
            end = expression_end(verbatim(template, filename), start)
        code = template[start:end]
        try:
            value = machine.evaluate(code, frame)
        except BaseException as fault:
            tracebacks.attach_origin(fault, code, verbatim(template, filename), start)
            raise
        if not template.startswith(closing, end):
            position = verbatim(template, filename).locate(end)
            raise RunError(f"Missing {escape(closing)}", position=position)
        pieces += (template[done:bracket], text(value))
        if end + len(closing) == done:
            raise RunError("The brackets of bake() cannot both be empty")
        done = end + len(closing)
    pieces.append(template[done:])
    return "".join(pieces)


@lru_cache(maxsize=2048)
def _is_one_expression(code: str) -> bool:
    """Lets a template that is used again, or repeats itself, skip the parser."""
    try:
        return expression_end(verbatim(code + ";"), 0) == len(code)
    except RunError:
        return False
