"""Between values and source text."""

import re

from scriptlangs.pika_strings.library.containers import Container
from scriptlangs.pika_strings.library.registry import (
    argument,
    caller_of,
    check_count,
    optional,
    text_argument,
    unary,
    with_frame,
)
from scriptlangs.pika_strings.library.templates import expression_end, literal_end
from scriptlangs.pika_strings.runtime.frames import Frame
from scriptlangs.pika_strings.syntax.verbatim import verbatim
from scriptlangs.pika_strings.text.literals import escape
from scriptlangs.pika_strings.text.numerals import NUMERAL
from scriptlangs.pika_strings.text.values import Value, text, truth

_WORD_END = "(?![A-Za-z0-9_$])"
_NUMBER = rf"[+-]?0x[0-9A-Fa-f]+|(?=[+-]?[0-9]|[+-]infinity{_WORD_END}){NUMERAL}"
_PLAIN_NAME = r"(?!(?:if|else|for|function|true|false|void)\Z)[A-Za-z_$][A-Za-z0-9_$]*"


def is_reference(value: str) -> bool:
    return value.startswith(":") and value.find(":", 1) > 0


def classify(value: str) -> str:
    ends = value[:1] + value[1:][-1:]
    if value in ("", "true", "false"):
        return "boolean" if value else "void"
    if ends == "{}" or (value[0] == ">" and is_reference(value[1:])):
        return "function"
    if ends == "<>":
        return "native"
    if is_reference(value):
        return "reference"
    return "number" if re.fullmatch(_NUMBER, value) else "string"


def to_source(value: str) -> str:
    kind = classify(value)
    if kind == "void":
        return "void"
    if kind == "function" and value[0] == "{":
        return f"function {value}"
    if re.fullmatch(r"::(?:[A-Za-z0-9_$]+(?:\.[A-Za-z0-9_$]+)*)?", value):
        return f"@{value}"
    return value if kind in ("boolean", "number", "native") else escape(value)


unary("classify", classify, text)
unary("toSource", to_source, text)


def variables_at(frame: Frame, reference: str) -> list[tuple[str, str]]:
    """The name and value of the variable, if it exists, and of each of its elements."""
    container = Container(frame, reference)
    label = container.frame.label
    found = [(container.reference_to(key), value) for key, value in container.items()]
    if (value := caller_of(frame).lookup(reference)) is not None:
        found.insert(0, (caller_of(frame).reference(reference), value))
    return [(name.removeprefix(label), text(value)) for name, value in found]


@with_frame("sourceFor")
def _source_for(frame: Frame) -> Value:
    check_count(len(frame.arguments), 1, 2)
    prefix, lines = text(optional(frame, 1)), []
    for name, value in variables_at(frame, text_argument(frame, 0)):
        place = name if re.fullmatch(_PLAIN_NAME, name) else f"[{escape(name)}]"
        lines.append(f"{prefix}{place} = {to_source(value)};\n")
    return "".join(lines)


@with_frame("parse")
def _parse(frame: Frame) -> Value:
    source, only_a_literal = text_argument(frame, 0), truth(argument(frame, 1))
    is_literal = only_a_literal and not source.startswith(">")
    return literal_end(source) if is_literal else expression_end(verbatim(source), 0)
