"""The unit `dos`: its clock and its environment."""

from scriptlangs.pascal.model.units.rows import Row

ROWS: dict[str, list[Row]] = {
    "Dates and times": [
        (
            "procedure getdate(var year, month, day, weekday: word)",
            "dates.get_date",
            "Today. Sunday is 0.",
        ),
        (
            "procedure gettime(var hour, minute, second, hundredths: word)",
            "dates.get_time",
            "The time of day.",
        ),
        (
            "function getmscount: int64",
            "process.milliseconds",
            "Milliseconds since some fixed time.",
        ),
        (
            "type datetime = packed record year, month, day, hour, min, sec: word end",
            "",
            "A date and a time.",
        ),
        (
            "procedure packtime(var moment: datetime; var stamp: longint)",
            "dates.pack",
            "As DOS stamped its files.",
        ),
        (
            "procedure unpacktime(stamp: longint; var moment: datetime)",
            "dates.unpack",
            "Undoes that.",
        ),
    ],
    "The environment": [
        (
            "function getenv(const name: string): string",
            "process.environment",
            "A variable's value, or `''`.",
        ),
    ],
}
