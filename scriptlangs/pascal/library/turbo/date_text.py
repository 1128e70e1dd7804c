"""Dates and times, written and read."""

import re
from collections.abc import Callable

from scriptlangs.pascal.library.turbo import dates
from scriptlangs.pascal.library.turbo.conversions import unconvertible
from scriptlangs.pascal.library.turbo.dates import Parts
from scriptlangs.pascal.library.turbo.settings import setting
from scriptlangs.pascal.model.units.settings import DAY_NAMES, MONTH_NAMES
from scriptlangs.pascal.runtime.exceptions import Raised
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import Cell

_TOKEN = re.compile(
    rb""""[^"]*"?|'[^']*'?|am/pm|a/p|ampm|([ymdhnsztcf])\1*|.""", re.DOTALL | re.IGNORECASE
)
_HALVES = b"AM/PM", b"A/P", b"AMPM"
_FIELDS = dict(zip((b"Y", b"M", b"D", b"H", b"N", b"S", b"Z"), Parts._fields, strict=True))
_SEPARATORS = {b"/": "dateseparator", b":": "timeseparator"}
_NESTED = {
    b"DDDDD": "shortdateformat",
    b"DDDDDD": "longdateformat",
    b"T": "shorttimeformat",
    b"TT": "longtimeformat",
}
_MOST_NESTING = 2
# A year of two digits is the first such year since this many years ago.
_CENTURY_WINDOW = 50


def _tokens(pattern: bytes) -> list[bytes]:
    return [found[0] for found in _TOKEN.finditer(pattern)]


def _is_quoted(token: bytes) -> bool:
    return token[:1] in b"'\""


def _with_minutes(tokens: list[bytes]) -> list[bytes]:
    """An `m` stands for the minute if it follows the hour with no space between."""
    result, last = [], b""
    for token in tokens:
        letter = token[:1].upper()
        result.append(b"N" * len(token) if letter == b"M" and last == b"H" else token)
        if letter in b" YMDHNSZTCF":
            last = letter
    return result


class _Writer:
    def __init__(self, machine: Machine, moment: float) -> None:
        self._machine = machine
        self._moment = moment
        self._parts = dates.parts_of(moment)

    def written(self, pattern: bytes, depth: int = 0) -> bytes:
        if depth > _MOST_NESTING:
            return b""
        tokens = _with_minutes(_tokens(pattern))
        has_halves = any(each.upper() in _HALVES for each in tokens)
        return b"".join(self._token(each, has_halves, depth) for each in tokens)

    def _token(self, token: bytes, has_halves: bool, depth: int) -> bytes:
        code, is_late = token.upper(), self._parts.hour >= 12
        if _is_quoted(token):
            return token.strip(token[:1])
        if code in _HALVES:
            return (b"AM/PM" if code == b"AMPM" else token).split(b"/")[is_late]
        if code == b"A":
            raise unconvertible(b"Illegal character in format string")
        if code in _SEPARATORS:
            return setting(self._machine, _SEPARATORS[code]).strip(b"\0")
        if name := _NESTED.get(code[:2] if code[:1] == b"T" else code[:6]):
            return self.written(setting(self._machine, name), depth + 1)
        if code[:1] in b"CF":
            has_time = code[:1] == b"F" or any(self._parts[3:6])
            date, time = (self._token(each, False, depth) for each in (b"DDDDD", b"TT"))
            return date + b" " + time if has_time else date
        return self._field(code[:1], len(code), has_halves) if code[:1] in _FIELDS else code

    def _field(self, letter: bytes, count: int, has_halves: bool) -> bytes:
        number: int = getattr(self._parts, _FIELDS[letter])
        if letter == b"Y":
            return b"%04d" % number if count > 2 else b"%02d" % (number % 100)
        if count > 2 and letter in b"MD":
            weekday = dates.day_of_week(self._moment)
            name = MONTH_NAMES[number - 1] if letter == b"M" else DAY_NAMES[weekday - 1]
            return name.encode()[: 3 if count == 3 else None]
        if letter == b"H" and has_halves:
            number = number % 12 or 12
        return b"%0*d" % (1 if count == 1 else 3 if letter == b"Z" else 2, number)


def written(machine: Machine, pattern: bytes, moment: float) -> bytes:
    return _Writer(machine, moment).written(pattern or b"c")


def write_into(machine: Machine, variable: Cell, pattern: bytes, moment: float) -> None:
    variable.value = written(machine, pattern, moment)


def of_date(machine: Machine, moment: float) -> bytes:
    return written(machine, b"ddddd", moment)


def of_time(machine: Machine, moment: float) -> bytes:
    return written(machine, b"tt", moment)


def of_moment(machine: Machine, moment: float, always_time: bool) -> bytes:
    return written(machine, b"f" if always_time else b"c", moment)


def _full_year(digits: bytes) -> int:
    if len(digits) > 2:
        return int(digits)
    first = dates.current_year() - _CENTURY_WINDOW
    return first + (int(digits) - first) % 100


def to_date(machine: Machine, text: bytes) -> float:
    numbers = text.strip(b" ").split(setting(machine, "dateseparator"))
    if len(numbers) > 3 or not all(each.isdigit() and len(each) < 10 for each in numbers):
        raise unconvertible(b'"%s" is not a valid date format' % text)
    order = list(dict.fromkeys(re.findall(b"[YMD]", setting(machine, "shortdateformat").upper())))
    given = [each for each in order if each in (b"D", b"M", b"Y")[: len(numbers)]]
    if len(given) < len(numbers):
        raise unconvertible(b"Illegal format string")
    fields, today = dict(zip(given, numbers, strict=True)), dates.parts_of(dates.now())
    year = _full_year(fields[b"Y"]) if b"Y" in fields else today.year
    date = year, int(fields.get(b"M", today.month)), int(fields[b"D"])
    if not dates.is_date(*date):
        raise unconvertible(b"Invalid date")
    return dates.encode_date(*date)


def to_time(machine: Machine, text: bytes) -> float:
    colon = re.escape(setting(machine, "timeseparator"))
    form = rb" *(\d\d?)(?:%s(\d\d?)(?:%s(\d\d?)(?:\.(\d{1,3}))?)?)? *(AM|PM)? *" % (colon, colon)
    if found := re.fullmatch(form, text.upper()):
        hour, *rest = map(int, found.groups(b"0")[:4])
        has_valid_half = not found[5] or 0 < hour <= 12
        if found[5]:
            hour = hour % 12 + 12 * (found[5] == b"PM")
        if has_valid_half and dates.is_time(hour, *rest):
            return dates.encode_time(hour, *rest)
    raise unconvertible(b'"%s" is not a valid time' % text)


def to_moment(machine: Machine, text: bytes) -> float:
    date, _, time = text.strip().partition(b" ")
    if not time and setting(machine, "timeseparator") in date:
        return to_time(machine, text)
    fraction = to_time(machine, time.strip()) if time else 0
    return dates.compose(to_date(machine, date), fraction)


_Reader = Callable[[Machine, bytes], float]


def _with_default(read: _Reader) -> Callable[[Machine, bytes, float], float]:
    def read_or(machine: Machine, text: bytes, default: float) -> float:
        try:
            return read(machine, text)
        except Raised:
            return default

    return read_or


def _trying(read: _Reader) -> Callable[[Machine, bytes, Cell], bool]:
    def attempt(machine: Machine, text: bytes, variable: Cell) -> bool:
        try:
            variable.value = read(machine, text)
        except Raised:
            return False
        return True

    return attempt


date_or, time_or, moment_or = map(_with_default, (to_date, to_time, to_moment))
try_date, try_time, try_moment = map(_trying, (to_date, to_time, to_moment))


def _scan_name(names: tuple[str, ...], count: int, rest: bytes) -> tuple[int, int]:
    """The number of the name with which `rest` starts, and its length."""
    for number, name in enumerate(names, 1):
        spelling = name.upper().encode()[: 3 if count == 3 else None]
        if rest.upper().startswith(spelling):
            return number, len(spelling)
    raise unconvertible(b'No valid name at "%s"' % rest)


def scan(machine: Machine, pattern: bytes, text: bytes) -> float:
    fields: dict[str, int] = {}
    place, pattern_place, half = 0, 1, b""
    for token in _with_minutes(_tokens(pattern)):
        letter, rest = token[:1].upper(), text[place:]
        if token.upper() in _HALVES:
            half, length = rest[:1].upper(), 1 if len(token) == 3 else 2
        elif letter == b"M" and len(token) > 2:
            fields["month"], length = _scan_name(MONTH_NAMES, len(token), rest)
        elif letter == b"D" and len(token) > 2:
            length = _scan_name(DAY_NAMES, len(token), rest)[1]
        elif letter in _FIELDS:
            most = {b"Y": 4 if len(token) > 2 else 2, b"Z": 3}.get(letter, 2)
            if not (found := re.match(rb"\d{1,%d}" % most, rest)):
                raise unconvertible(b'No number at "%s"' % rest)
            is_short_year = letter == b"Y" and most == 2
            fields[_FIELDS[letter]] = _full_year(found[0]) if is_short_year else int(found[0])
            length = found.end()
        else:
            wanted = token.strip(letter) if _is_quoted(token) else token
            if token in _SEPARATORS:
                wanted = setting(machine, _SEPARATORS[token])
            length = len(wanted)
            if token != b"?" and rest[:length].upper() != wanted.upper():
                raise unconvertible(
                    b'Mismatch char "%s" <> "%s" at pattern position %d, string position %d.'
                    % (rest[:1], wanted[:1], pattern_place, place + 1)
                )
        place, pattern_place = place + length, pattern_place + len(token)
    parts = Parts(0, 0, 0)._replace(**fields)
    hour = parts.hour % 12 + 12 * (half == b"P") if half else parts.hour
    date = dates.encode_date(*parts[:3]) if all(parts[:3]) else 0
    return dates.compose(date, dates.encode_time(hour, *parts[4:]))
