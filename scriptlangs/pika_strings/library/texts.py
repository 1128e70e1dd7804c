"""The 26 string functions, as scripts call them."""

from collections.abc import Callable

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.library.containers import Container
from scriptlangs.pika_strings.library.registry import (
    argument,
    binary,
    caller_of,
    check_count,
    optional,
    register,
    text_argument,
    unary,
    with_frame,
)
from scriptlangs.pika_strings.library.templates import fill_in
from scriptlangs.pika_strings.runtime.frames import Arguments, Frame, call
from scriptlangs.pika_strings.runtime.operators import multiply
from scriptlangs.pika_strings.text import literals, numerals, strings, wildcards
from scriptlangs.pika_strings.text.values import Value, integer, number, quantize, text

_FINDERS: dict[Value, Callable[[str, str], int]] = {
    "<search>": strings.search,
    "<find>": strings.find,
    "<span>": strings.span,
}
# A byte that was not decoded is held as one of these code points.
_RAW_BYTES = range(0xDC80, 0xDD00)


def _ordinal(character: str) -> int:
    code = strings.ordinal(character)
    return code & 0xFF if code in _RAW_BYTES else code


def _count(value: Value) -> int:
    """A number that must be whole, however it is written."""
    if isinstance(value, int):
        return value
    size = number(value)
    if abs(size) >= numerals.LARGE:  # longer than any text
        return numerals.LARGE if size > 0 else -numerals.LARGE
    return integer(quantize(size))


def _repeat(string: str, count: Value) -> str:
    """The count may have a fraction, if the length of the result has none."""
    size = multiply(len(string), count)
    if number(size) <= 0:
        return ""
    copies, rest = divmod(integer(size), len(string))
    return strings.repeat(string, copies) + string[:rest]


def _char(caller: Frame, arguments: Arguments) -> Value:
    if not arguments or arguments[0] is None:
        raise KeyError("$0")
    code = number(arguments[0])
    if code > 0xFF and caller.machine.files.are_bytes:
        raise RunError(f"Illegal character code: {numerals.number_text(code)}", "it is no byte")
    return strings.char(code)


def _unescape(caller: Frame, arguments: Arguments) -> Value:
    if not arguments or arguments[0] is None:
        raise KeyError("$0")
    return caller.machine.files.fitted(literals.unescape(text(arguments[0])))


register("char", _char)
register("unescape", _unescape)
unary("escape", literals.escape, text)
binary("find", strings.find, text, text)
unary("length", len, text)
unary("lower", strings.lower, text)
binary("mismatch", strings.mismatch, text, text)
unary("ordinal", _ordinal, text)
binary("precision", numerals.rounded_text, number, integer)
unary("reverse", strings.reverse, text)
binary("search", strings.search, text, text)
binary("span", strings.span, text, text)
unary("upper", strings.upper, text)
binary("chop", strings.chop, text, _count)
binary("repeat", _repeat, text, text)
binary("rfind", strings.rfind, text, text)
binary("right", strings.right, text, _count)
binary("rsearch", strings.rsearch, text, text)
binary("rspan", strings.rspan, text, text)


@with_frame("radix")
def _radix(frame: Frame) -> Value:
    base, shortest = integer(argument(frame, 1)), integer(optional(frame, 2, 1))
    return numerals.radix(integer(argument(frame, 0)), base, shortest)


@with_frame("bake")
def _bake(frame: Frame) -> Value:
    opening, closing = text(optional(frame, 1, "{")), text(optional(frame, 2, "}"))
    return fill_in(text_argument(frame, 0), opening, closing, caller_of(frame))


@with_frame("trim")
def _trim(frame: Frame) -> Value:
    check_count(len(frame.arguments), 1, 3)
    leading, trailing = (text(optional(frame, side, strings.WHITE_SPACE)) for side in (1, 2))
    return strings.trim(text_argument(frame, 0), leading, trailing)


@with_frame("tokenize")
def _tokenize(frame: Frame) -> Value:
    check_count(len(frame.arguments), 2, 3)
    processor = argument(frame, 1)
    strings.tokenize(
        text_argument(frame, 0),
        lambda token: call(frame, "func", (token,), processor),
        text(optional(frame, 2, "\n")),
    )
    return ""


@with_frame("replace")
def _replace(frame: Frame) -> Value:
    check_count(len(frame.arguments), 3, 6)
    source, what, with_ = text_argument(frame, 0), text_argument(frame, 1), text_argument(frame, 2)
    finder, replacer = optional(frame, 3, "<search>"), frame.own.get("$5")

    def find_function(rest: str, sought: str) -> int:
        return integer(call(frame, "findFunction", (rest, sought), finder))

    def replace_function(dropped: str, given: str) -> str:
        return text(call(frame, "replaceFunction", (dropped, given), replacer or ""))

    return strings.replace(
        source,
        what,
        with_,
        _FINDERS.get(finder, find_function),
        integer(optional(frame, 4, len(what))),
        None if replacer is None else replace_function,
    )


@with_frame("wildmatch")
def _wildmatch(frame: Frame) -> Value:
    match = wildcards.wildmatch(text_argument(frame, 0), text_argument(frame, 1))
    if match is None:
        return "false"
    caller = caller_of(frame)
    for position in range(2, len(frame.arguments)):
        if position - 2 >= len(match.captures):
            raise RunError(
                "Queue underrun", "there are more variables than the pattern has captures"
            )
        caller.write(text_argument(frame, position), match.captures[position - 2])
    return "true"


@with_frame("wildfind")
def _wildfind(frame: Frame) -> Value:
    source, pattern = text_argument(frame, 0), text_argument(frame, 1)
    first, last = integer(argument(frame, 2)), integer(argument(frame, 3))
    reference = text_argument(frame, 4)
    captures: list[tuple[int, int]] = []
    offset = wildcards.wildfind(source, pattern, first, last, captures)
    for start, length in reversed(captures):
        queue = Container(frame, reference)
        queue.push_front(length)
        queue.push_front(start)
    return "" if offset is None else offset
