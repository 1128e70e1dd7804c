"""`$format`: printf's templates, on exact numbers."""

import re
from typing import NamedTuple

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.gsc.model import numbers
from scriptlangs.gsc.model.numbers import Number

LEFT, PLUS, SPACE, ZEROS, THOUSANDS, PREFIX = (1 << bit for bit in range(6))
NO_PRECISION = -1
_FLAGS = {"-": LEFT, "+": PLUS, " ": SPACE, "0": ZEROS, ",": THOUSANDS, "'": THOUSANDS, "#": PREFIX}
_PREFIXES = {"x": "0x", "X": "0X", "o": "0"}
MAX_WIDTH = 1_000_000
_DIRECTIVE = r"(?s)%([-+ 0,'#]*)(\*|[0-9]*)(,?)(?:\.(\*|[0-9]*))?(.?)"


class Directive(NamedTuple):
    """A width or precision of None is `*`: it comes from the next argument."""

    conversion: str
    flags: int
    width: int | None
    precision: int | None


def parse_template(template: str, given: int) -> list[str | Directive]:
    """Raises `RunError`, also unless the template takes `given` values."""
    parts: list[str | Directive] = []
    done = wanted = 0
    for found in re.finditer(_DIRECTIVE, template):
        flags, width, comma, precision, conversion = found.groups()
        parts.append(template[done : found.start()])
        done = found.end()
        if found[0] == "%%":
            parts.append("%")
            continue
        if not conversion or conversion not in "sdifxXoc":
            hint = "the directives are %s %d %f %x %X %o and %c; write %% for a percent sign"
            raise RunError(f"$format does not know {found[0]!r}", hint)
        bits = sum({_FLAGS[flag] for flag in flags + comma})
        places = NO_PRECISION if precision is None else _size(precision)
        parts.append(Directive(conversion.replace("i", "d"), bits, _size(width), places))
        wanted += 1 + found[0].count("*")
    if wanted != given:
        raise RunError(f"the template takes {wanted} value{'s' * (wanted != 1)}, not {given}")
    return [part for part in (*parts, template[done:]) if part]


def _size(digits: str) -> int | None:
    return None if digits == "*" else int(digits.lstrip("0")[:10] or 0)


def check_sizes(width: int, precision: int) -> None:
    if max(abs(width), precision) > MAX_WIDTH:
        raise RunError(f"a width or precision can be at most {MAX_WIDTH:,}")


def format_text(flags: int, width: int, precision: int, text: str) -> str:
    check_sizes(width, precision)
    return _padded(flags, width, text if precision < 0 else text[:precision])


def format_number(code: int, flags: int, width: int, precision: int, number: Number) -> str:
    """`code` is that of the conversion's letter. `%f` rounds, and the others truncate."""
    check_sizes(width, precision)
    conversion, fraction, prefix = chr(code), "", ""
    if conversion == "c":
        if not (0 <= number <= 0x10FFFF) or 0xD800 <= number < 0xE000:
            raise RunError("there is no character with this code")
        return _padded(flags, width, chr(int(number)))
    if conversion == "f":
        number = numbers.round_to(number, 6 if precision < 0 else precision)
        digits, point, places = numbers.number_text(number).lstrip("-").partition(".")
        fraction = point + places
    else:
        number = int(number)
        size = abs(number)
        digits = numbers.number_text(size) if conversion == "d" else format(size, conversion)
        digits = digits.zfill(precision)
        if precision >= 0:
            flags &= ~ZEROS
        prefix = _PREFIXES.get(conversion, "") if flags & PREFIX and number else ""
    if flags & THOUSANDS and conversion in "df":
        digits = ",".join(re.findall(".{1,3}", digits[::-1]))[::-1]
    sign = "-" if number < 0 else "+" if flags & PLUS else " " if flags & SPACE else ""
    if flags & ZEROS and not flags & LEFT:
        digits = digits.rjust(width - len(sign + prefix + fraction), "0")
    return _padded(flags, width, sign + prefix + digits + fraction)


def _padded(flags: int, width: int, text: str) -> str:
    return text.ljust(abs(width)) if flags & LEFT or width < 0 else text.rjust(width)


def format_computed(template: str, *values: str) -> str:
    """For a template that is not a literal. Numbers come as their texts."""
    given = iter(values)

    def size(fixed: int | None) -> int:
        return numbers.to_index(numbers.to_number(next(given))) if fixed is None else fixed

    def fill(part: Directive) -> str:
        layout = part.flags, size(part.width), size(part.precision)
        if part.conversion == "s":
            return format_text(*layout, next(given))
        return format_number(ord(part.conversion), *layout, numbers.to_number(next(given)))

    parts = parse_template(template, len(values))
    return "".join([part if isinstance(part, str) else fill(part) for part in parts])
