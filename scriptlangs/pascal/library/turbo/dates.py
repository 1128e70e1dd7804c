"""Dates and times as reals: days since 30 December 1899, with the time of day as the fraction.

Before that day, the whole part is negative and the fraction still counts from midnight.
"""

import datetime
from typing import NamedTuple

from scriptlangs.pascal.library.turbo.arithmetic import trunc
from scriptlangs.pascal.library.turbo.conversions import unconvertible
from scriptlangs.pascal.runtime.values import Cell

DAY = 86_400_000  # in milliseconds
_EPOCH = datetime.date(1899, 12, 30).toordinal()
_LAST_DAY = datetime.date.max.toordinal() - _EPOCH
_MONTH_DAYS = 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31


class Parts(NamedTuple):
    year: int
    month: int
    day: int
    hour: int = 0
    minute: int = 0
    second: int = 0
    millisecond: int = 0


def to_milliseconds(moment: float) -> int:
    """Since the start of day 0, and so in order even before it."""
    days, rest = divmod(trunc(abs(moment) * DAY + 0.5), DAY)
    return (-days if moment < 0 else days) * DAY + rest


def from_milliseconds(count: int) -> float:
    days, rest = divmod(count, DAY)
    return compose(days, rest / DAY)


def compose(day: float, time: float) -> float:
    whole, fraction = float(trunc(day)), abs(time) % 1
    return whole - fraction if day < 0 else whole + fraction


def parts_of(moment: float) -> Parts:
    days, rest = divmod(to_milliseconds(moment), DAY)
    time = rest // 3_600_000, rest // 60_000 % 60, rest // 1000 % 60, rest % 1000
    if days <= -_EPOCH:
        return Parts(0, 0, 0, *time)
    date = datetime.date.fromordinal(min(days, _LAST_DAY) + _EPOCH)
    return Parts(date.year, date.month, date.day, *time)


def is_leap(year: int) -> bool:
    return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)


def days_in_month(year: int, month: int) -> int:
    if not 1 <= month <= 12:
        raise unconvertible(b"%d is not a valid month" % month)
    return _MONTH_DAYS[month - 1] + (month == 2 and is_leap(year))


def is_date(year: int, month: int, day: int) -> bool:
    return 1 <= year <= 9999 and 1 <= month <= 12 and 1 <= day <= days_in_month(year, month)


def is_time(hour: int, minute: int, second: int, millisecond: int) -> bool:
    return hour < 24 and minute < 60 and second < 60 and millisecond < 1000


def encode_date(year: int, month: int, day: int) -> float:
    if not is_date(year, month, day):
        raise unconvertible(b"%d-%d-%d is not a valid date specification" % (year, month, day))
    return float(datetime.date(year, month, day).toordinal() - _EPOCH)


def encode_time(hour: int, minute: int, second: int, millisecond: int) -> float:
    time = hour, minute, second, millisecond
    if not is_time(*time):
        raise unconvertible(b"%d:%d:%d.%d is not a valid time specification" % time)
    return (((hour * 60 + minute) * 60 + second) * 1000 + millisecond) / DAY


def is_moment(*parts: int) -> bool:
    return is_date(*parts[:3]) and is_time(*parts[3:])


def encode(*parts: int) -> float:
    if not is_moment(*parts):
        raise unconvertible(
            b'Invalid date/timestamp : "%04d-%02d-%02d %02d:%02d:%02d.%03d"' % parts
        )
    return compose(encode_date(*parts[:3]), encode_time(*parts[3:]))


def try_date(year: int, month: int, day: int, variable: Cell) -> bool:
    is_valid = is_date(year, month, day)
    variable.value = encode_date(year, month, day) if is_valid else 0.0
    return is_valid


def try_time(hour: int, minute: int, second: int, millisecond: int, variable: Cell) -> bool:
    if is_valid := is_time(hour, minute, second, millisecond):
        variable.value = encode_time(hour, minute, second, millisecond)
    return is_valid


def _store(values: tuple[int, ...], variables: tuple[Cell, ...]) -> None:
    for variable, value in zip(variables, values, strict=False):
        variable.value = value


def decode(moment: float, *variables: Cell) -> None:
    """As many of the parts as there are variables."""
    _store(parts_of(moment), variables)


def decode_time(moment: float, *variables: Cell) -> None:
    _store(parts_of(moment)[3:], variables)


def decode_fully(moment: float, *variables: Cell) -> bool:
    parts = parts_of(moment)
    _store((*parts[:3], day_of_week(moment)), variables)
    return is_leap(parts.year)


def day_of_week(moment: float) -> int:
    """Sunday is 1."""
    return (trunc(moment) - 1) % 7 + 1


def add_months(moment: float, count: int) -> float:
    parts = parts_of(moment)
    year, month = divmod(parts.year * 12 + parts.month - 1 + count, 12)
    day = min(parts.day, days_in_month(year, month + 1))
    return compose(encode_date(year, month + 1, day), moment)


def now() -> float:
    moment = datetime.datetime.now()
    return encode(*moment.timetuple()[:6], moment.microsecond // 1000)


def today() -> float:
    return now() // 1


def time_of_day() -> float:
    return now() % 1


def current_year() -> int:
    return parts_of(now()).year


def get_date(*variables: Cell) -> None:
    """Sunday is 0."""
    moment = now()
    _store((*parts_of(moment)[:3], day_of_week(moment) - 1), variables)


def get_time(*variables: Cell) -> None:
    """The last part is in hundredths of a second."""
    parts = parts_of(now())
    _store((*parts[3:6], parts.millisecond // 10), variables)


def dos_stamp(year: int, month: int, day: int, hour: int, minute: int, second: int) -> int:
    date = (year - 1980 << 9) + (month << 5) + day
    return (date << 16) + (hour << 11) + (minute << 5) + second // 2


def pack(record: list[int], variable: Cell) -> None:
    variable.value = dos_stamp(*record)


def unpack(stamp: int, record: list[int]) -> None:
    date = (stamp >> 25 & 127) + 1980, stamp >> 21 & 15, stamp >> 16 & 31
    record[:] = *date, stamp >> 11 & 31, stamp >> 5 & 63, (stamp & 31) * 2
