"""Finding expressions inside other text."""

from collections.abc import Callable
from functools import lru_cache

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.report import CompileError, Report
from scriptlangs.pika_strings.compiler import verbatim
from scriptlangs.pika_strings.runtime.frames import Frame
from scriptlangs.pika_strings.runtime.machine import as_script_error
from scriptlangs.pika_strings.syntax import parser
from scriptlangs.pika_strings.text.literals import escape
from scriptlangs.pika_strings.text.values import text

# Each of these ends an expression, whatever comes after it.
_FINAL_MARKS = ("}", ")", "]", ";", ",")


def expression_end(source: str, start: int) -> int:
    """Where the expression at `start` ends, with the blanks after it."""
    return _measure(source, lambda report: parser.end_of(report, "expression", start))


def literal_end(source: str) -> int:
    """Where the literal that starts `source` ends; 0 if there is none."""
    return _measure(source, parser.literal_end)


def _measure(source: str, find_end: Callable[[Report], int]) -> int:
    try:
        with compiling(verbatim(source)) as report:
            return find_end(report)
    except CompileError as error:
        raise as_script_error(error) from None


def fill_in(template: str, opening: str, closing: str, frame: Frame) -> str:
    """`bake`: each expression is evaluated in `frame`."""
    pieces: list[str] = []
    done = 0
    while done < len(template) and (bracket := template.find(opening, done)) >= 0:
        start = bracket + len(opening)
        end = template.find(closing, start)
        is_plain = end >= 0 and closing.startswith(_FINAL_MARKS)
        if not (is_plain and _is_one_expression(template[start:end])):
            end = expression_end(template, start)
        value = frame.machine.evaluate(template[start:end], frame)
        if not template.startswith(closing, end):
            raise RunError(f"Missing {escape(closing)}")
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
        return expression_end(code + ";", 0) == len(code)
    except RunError:
        return False
