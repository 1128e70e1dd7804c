"""The unit `dateutils`."""

from scriptlangs.pascal.model.units.rows import Row, variants

_PARTS = "year, month, day, hour, minute, second, millisecond"

ROWS: dict[str, list[Row]] = {
    "Constants": [
        (
            "const daymonday = 1; daytuesday = 2; daywednesday = 3; daythursday = 4; "
            "dayfriday = 5; daysaturday = 6; daysunday = 7",
            "",
            "What `dayoftheweek` gives.",
        ),
        ("const daysperweek = 7; monthsperyear = 12", "", "Each unit of time in the next."),
        (
            "const onehour = 1 / 24; oneminute = 1 / 1440; onesecond = 1 / 86400; "
            "onemillisecond = 1 / 86400000",
            "",
            "As parts of a day.",
        ),
    ],
    "Making dates": [
        ("function today: tdatetime", "dates.today", "That date, by the local clock."),
        *variants(
            "function {0}: tdatetime",
            "periods.{0}",
            "Whether it is today, by the local clock.",
            "yesterday, tomorrow",
        ),
        (
            "function encodedatetime(year, month, day, hour, minute, second, "
            "millisecond: word): tdatetime",
            "dates.encode",
            "Makes a moment. Raises `EConvertError` if there is none such.",
        ),
        (
            "function isvaliddate(year, month, day: word): boolean",
            "dates.is_date",
            "Whether there is such a date.",
        ),
        (
            "function isvalidtime(hour, minute, second, millisecond: word): boolean",
            "dates.is_time",
            "Whether there is such a time.",
        ),
        (
            "function isvaliddatetime(year, month, day, hour, minute, second, "
            "millisecond: word): boolean",
            "dates.is_moment",
            "Whether there is such a date and such a time.",
        ),
        (
            "function scandatetime(const pattern, s: string): tdatetime",
            "date_text.scan",
            "Undoes `formatdatetime`.",
        ),
        *variants(
            "function recode{0}(moment: tdatetime; {0}: word): tdatetime",
            "periods.with_{0}",
            "With that part changed.",
            _PARTS,
        ),
        *variants(
            "function inc{0}(moment: tdatetime; count: int64 = 1): tdatetime",
            "periods.add_{0}s",
            "So much later.",
            "year, week, day, hour, minute, second, millisecond",
        ),
        *variants(
            "function {0}ofthe{1}(moment: tdatetime): tdatetime",
            "periods.{0}_of_{1}",
            "Its first or last millisecond. A week starts on Monday.",
            "start year, end year, start month, end month, start week, end week, end day",
        ),
        *variants(
            "function {0}(moment: tdatetime): tdatetime",
            "periods.date_of",
            "Without the time.",
            "dateof, startoftheday",
        ),
        (
            "function timeof(moment: tdatetime): tdatetime",
            "arithmetic.fraction",
            "Without the date.",
        ),
        *variants(
            "function {0}ofayear(year: word): tdatetime",
            "periods.{1}",
            "Its first or last millisecond.",
            "start first_day, end last_moment",
        ),
        *variants(
            "function {0}ofamonth(year, month: word): tdatetime",
            "periods.{1}",
            "Its first or last millisecond.",
            "start first_day, end last_moment",
        ),
        (
            "function datetimetounix(moment: tdatetime): int64",
            "periods.to_unix",
            "In seconds since 1970.",
        ),
        (
            "function unixtodatetime(seconds: int64): tdatetime",
            "periods.from_unix",
            "Undoes `datetimetounix`.",
        ),
        (
            "function datetimetojuliandate(moment: tdatetime): double",
            "periods.to_julian",
            "As astronomers count days.",
        ),
        (
            "function juliandatetodatetime(days: double): tdatetime",
            "periods.from_julian",
            "Undoes `datetimetojuliandate`.",
        ),
    ],
    "Parts": [
        (
            "procedure decodedatetime(moment: tdatetime; out year, month, day, hour, minute, "
            "second, millisecond: word)",
            "dates.decode",
            "All its parts.",
        ),
        *variants(
            "function {0}of(moment: tdatetime): word",
            "periods.{0}",
            "That part of the moment.",
            _PARTS,
        ),
        *variants(
            "function {0}(moment: tdatetime): word",
            "periods.{1}",
            "Its number, counted from 1. A week starts on Monday.",
            "dayoftheweek weekday, dayofthemonth day, dayoftheyear day_of_year, "
            "monthoftheyear month, weekof week_of_year, weekoftheyear week_of_year",
        ),
        *variants(
            "function daysin{0}(moment: tdatetime): word",
            "periods.days_in_{0}_of",
            "How many days it has.",
            "year, month",
        ),
        ("function daysinayear(year: word): word", "periods.days_in_year", "How many days it has."),
        (
            "function daysinamonth(year, month: word): word",
            "dates.days_in_month",
            "How many days it has.",
        ),
        (
            "function isinleapyear(moment: tdatetime): boolean",
            "periods.is_in_leap_year",
            "Whether its year has 366 days.",
        ),
        (
            "function ispm(moment: tdatetime): boolean",
            "periods.is_afternoon",
            "Whether it is noon or later.",
        ),
        ("function istoday(moment: tdatetime): boolean", "periods.is_today", "By the local clock."),
    ],
    "Distances": [
        *variants(
            "function {0}between(a, b: tdatetime): {1}",
            "periods.{0}",
            "How many whole ones. A year has 365.25 days, and a month a twelfth of that.",
            "years longint, months longint, weeks longint, days longint, hours int64, "
            "minutes int64, seconds int64, milliseconds int64",
        ),
        *variants(
            "function {0}span(a, b: tdatetime): double",
            "periods.{0}_span",
            "How many, with a fraction. A year has 365.25 days, and a month a twelfth of that.",
            f"{_PARTS}, week",
        ),
        (
            "procedure periodbetween(a, b: tdatetime; out years, months, days: word)",
            "periods.period",
            "The distance, by the calendar.",
        ),
        *variants(
            "function compare{0}(a, b: tdatetime): shortint",
            "periods.{1}",
            "-1, 0 or 1, as `a` comes before, with or after `b`.",
            "datetime compare, date compare_dates, time compare_times",
        ),
        *variants(
            "function {0}(a, b: tdatetime): boolean",
            "periods.{1}",
            "Whether they agree in that.",
            "samedatetime same, samedate same_date, issameday same_date, sametime same_time",
        ),
    ],
}
