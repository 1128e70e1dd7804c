"""Finding expressions inside other text."""

from functools import lru_cache

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.pika_strings.runtime.frames import Frame
from scriptlangs.pika_strings.runtime.machine import as_script_error
from scriptlangs.pika_strings.text.literals import escape
from scriptlangs.pika_strings.text.values import text

# Each of these ends an expression, whatever comes after it.
_FINAL_MARKS = ("}", ")", "]", ";", ",")


def expression_end(source: str, start: int) -> int:
    from scriptlangs.pika_strings import compiler

    try:
        return compiler.expression_end(source, start)
    except CompileError as error:
        raise as_script_error(error) from None


def literal_end(source: str) -> int:
    from scriptlangs.pika_strings import compiler

    try:
        return compiler.literal_end(source)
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
