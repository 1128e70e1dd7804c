"""`dateutils`: the parts of a date, and the distances between two."""

import datetime
from collections.abc import Callable

from scriptlangs.core.integers import wrap32
from scriptlangs.pascal.library.turbo import arithmetic, dates
from scriptlangs.pascal.library.turbo.dates import DAY, Parts, parts_of, to_milliseconds
from scriptlangs.pascal.library.turbo.maths import sign
from scriptlangs.pascal.runtime.values import Cell

# In milliseconds. A year is taken as 365.25 days, and a month as a twelfth of that.
_UNITS = DAY * 1461 // 4, DAY * 1461 // 48, DAY * 7, DAY, 3_600_000, 60_000, 1000, 1
_UNIX_EPOCH = 25569
_JULIAN_EPOCH = 2415018.5


def _part(index: int) -> Callable[[float], int]:
    return lambda moment: parts_of(moment)[index]


def _difference(a: float, b: float) -> float:
    """In milliseconds. Across day 0, fpc makes it half a day shorter."""
    return (a - b - (sign(a) / 2 if a * b < 0 else 0)) * DAY


def _counter(unit: int) -> Callable[[float, float], int]:
    fit = wrap32 if unit >= DAY else int
    return lambda a, b: fit(arithmetic.trunc(abs(_difference(a, b)) + 0.5) // unit)


def _measurer(unit: int) -> Callable[[float, float], float]:
    return lambda a, b: abs(_difference(a, b)) / unit


def _adder(unit: int) -> Callable[[float, int], float]:
    return lambda moment, count: dates.from_milliseconds(to_milliseconds(moment) + count * unit)


year, month, day, hour, minute, second, millisecond = map(_part, range(7))
years, months, weeks, days, hours, minutes, seconds, milliseconds = map(_counter, _UNITS)
year_span, month_span, week_span, day_span = map(_measurer, _UNITS[:4])
hour_span, minute_span, second_span, millisecond_span = map(_measurer, _UNITS[4:])
add_weeks, add_days, add_hours, add_minutes, add_seconds, add_milliseconds = map(_adder, _UNITS[2:])


def add_years(moment: float, count: int) -> float:
    return dates.add_months(moment, 12 * count)


def period(a: float, b: float, *variables: Cell) -> None:
    """The years, months and days by the calendar."""
    start, end = parts_of(min(a, b)), parts_of(max(a, b))
    month_count = (end.year - start.year) * 12 + end.month - start.month
    day_count = end.day - start.day
    if day_count < 0:
        month_count -= 1
        day_count += dates.days_in_month(start.year, start.month)
    for variable, value in zip(variables, (*divmod(month_count, 12), day_count), strict=True):
        variable.value = value


def date_of(moment: float) -> float:
    return float(arithmetic.trunc(moment))


def yesterday() -> float:
    return dates.today() - 1


def tomorrow() -> float:
    return dates.today() + 1


def weekday(moment: float) -> int:
    """Monday is 1."""
    return (dates.day_of_week(moment) - 2) % 7 + 1


def day_of_year(moment: float) -> int:
    return int(date_of(moment) - start_of_year(moment)) + 1


def week_of_year(moment: float) -> int:
    date = datetime.date(max(year(moment), 1), month(moment) or 1, day(moment) or 1)
    return date.isocalendar().week


def is_in_leap_year(moment: float) -> bool:
    return dates.is_leap(year(moment))


def is_afternoon(moment: float) -> bool:
    return hour(moment) >= 12


def days_in_year(number: int) -> int:
    return 365 + dates.is_leap(number)


def days_in_year_of(moment: float) -> int:
    return days_in_year(year(moment))


def days_in_month_of(moment: float) -> int:
    return dates.days_in_month(*parts_of(moment)[:2])


def first_day(year_number: int, month_number: int = 1) -> float:
    return dates.encode_date(year_number, month_number, 1)


def last_moment(year_number: int, month_number: int = 12) -> float:
    last = dates.days_in_month(year_number, month_number)
    return end_of_day(dates.encode_date(year_number, month_number, last))


def start_of_year(moment: float) -> float:
    return first_day(year(moment))


def end_of_year(moment: float) -> float:
    return last_moment(year(moment))


def start_of_month(moment: float) -> float:
    return first_day(*parts_of(moment)[:2])


def end_of_month(moment: float) -> float:
    return last_moment(*parts_of(moment)[:2])


def start_of_week(moment: float) -> float:
    return date_of(moment) - weekday(moment) + 1


def end_of_week(moment: float) -> float:
    return end_of_day(start_of_week(moment) + 6)


def end_of_day(moment: float) -> float:
    return dates.compose(moment, (DAY - 1) / DAY)


def _recoder(field: str) -> Callable[[float, int], float]:
    return lambda moment, value: dates.encode(*parts_of(moment)._replace(**{field: value}))


with_year, with_month, with_day, with_hour, with_minute, with_second, with_millisecond = map(
    _recoder, Parts._fields
)


def compare(a: float, b: float) -> int:
    return sign(to_milliseconds(a) - to_milliseconds(b))


def compare_dates(a: float, b: float) -> int:
    return sign(date_of(a) - date_of(b))


def compare_times(a: float, b: float) -> int:
    return sign(to_milliseconds(a) % DAY - to_milliseconds(b) % DAY)


def _sameness(order: Callable[[float, float], int]) -> Callable[[float, float], bool]:
    return lambda a, b: not order(a, b)


same, same_date, same_time = map(_sameness, (compare, compare_dates, compare_times))


def is_today(moment: float) -> bool:
    return same_date(moment, dates.today())


def to_unix(moment: float) -> int:
    return arithmetic.nearest(_difference(with_millisecond(moment, 0), _UNIX_EPOCH) / 1000)


def from_unix(count: int) -> float:
    return dates.from_milliseconds(count * 1000 + _UNIX_EPOCH * DAY)


def to_julian(moment: float) -> float:
    return moment + _JULIAN_EPOCH


def from_julian(number: float) -> float:
    return number - _JULIAN_EPOCH
