"""The operators and built-ins that depend on nothing but their arguments."""

import re
from functools import lru_cache

from scriptlangs.core.integers import divide, remainder, wrap32
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.diagnostics import quote

# Windows-1252, as PIRCH had it. The five codes that it leaves out stand for themselves.
CHARACTERS = (
    "".join(map(chr, range(128)))
    + "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ"
    + "".join(map(chr, range(160, 256)))
)


def quotient(dividend: int, divisor: int) -> int:
    return wrap32(divide(dividend, divisor))


def power(base: int, exponent: int) -> int:
    base = wrap32(base)
    if exponent >= 0:
        return wrap32(base**exponent if exponent < 5 else pow(base, exponent, 2**32))
    if base == 0:
        raise ZeroDivisionError
    return (base if exponent % 2 else 1) if base in (1, -1) else 0


def shift_left(value: int, count: int) -> int:
    return wrap32(value << count) if 0 <= count < 32 else 0


def shift_right(value: int, count: int) -> int:
    return wrap32((value & 0xFFFFFFFF) >> count) if 0 <= count < 32 else 0


def char(code: int) -> str:
    if 0 <= code <= 255:
        return CHARACTERS[code]
    raise RunError(f"char takes a code from 0 to 255, not {code}")


def strcopy(text: str, index: int, length: int) -> str:
    start = index - 1 if index > 0 else 0
    return text[start : start + length] if length > 0 else ""


def strdel(index: int, length: int, text: str) -> str:
    return text[: index - 1] + text[index - 1 + length :] if index > 0 and length > 0 else text


def strins(source: str, index: int, target: str) -> str:
    start = index - 1 if index > 0 else 0
    return f"{target[:start]}{source}{target[start:]}"


def strpos(wanted: str, text: str) -> int:
    return text.find(wanted) + 1 if wanted else 0


def strtoint(text: str) -> int:
    if len(text) < 10 and text.isdigit() and text.isascii():
        return int(text)
    digits = text[1:] if text[:1] in ("+", "-") else text
    if not (digits.isdigit() and digits.isascii()):
        raise RunError(f"{quote(text)} is not a number")
    # 2**32 divides 10**32, so earlier digits do not reach the low 32 bits.
    number = int(digits[-32:])
    return wrap32(-number if text[0] == "-" else number)


def strmatch(pattern: str, text: str) -> int:
    """Each piece between stars takes its earliest place, so there is no backtracking."""
    text = _fold(text)
    position = 0
    for piece in _pieces(pattern):
        if isinstance(piece, str):
            found = text.find(piece, position)
            if found < 0:
                return 0
            position = found + len(piece)
        elif match := piece.search(text, position):
            position = match.end()
        else:
            return 0
    return 1


@lru_cache(maxsize=256)
def _pieces(pattern: str) -> tuple[str | re.Pattern[str], ...]:
    pieces = _fold(pattern).split("*")
    compiled: list[str | re.Pattern[str]] = []
    for index, piece in enumerate(pieces):
        start, end = r"\A" * (index == 0), r"\Z" * (index == len(pieces) - 1)
        if (piece and (start or end)) or (start and end) or "?" in piece:
            literals = map(re.escape, piece.split("?"))
            compiled.append(re.compile(start + ".".join(literals) + end, re.DOTALL))
        elif piece:
            compiled.append(piece)
    return tuple(compiled)


def _fold(text: str) -> str:
    """Without letter case, and of the same length, so that `?` stays one character."""
    folded = text.casefold()
    return folded if len(folded) == len(text) else "".join(map(_fold_character, text))


def _fold_character(character: str) -> str:
    folded = character.casefold()
    return folded if len(folded) == 1 else character.lower()[0]


# The globals of generated code.
NAMESPACE = {
    "CHARACTERS": CHARACTERS,
    **{
        function.__name__: function
        for function in (
            quotient, remainder, power, shift_left, shift_right,
            char, strcopy, strdel, strins, strmatch, strpos, strtoint,
        )
    },
}  # fmt: skip
