"""The unit `dos`: its clock, its names of files and its environment."""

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
            "Undoes `packtime`.",
        ),
    ],
    "Files by name": [
        (
            "type pathstr = shortstring; dirstr = shortstring; namestr = shortstring; "
            "extstr = shortstring",
            "",
            "A name, and its parts.",
        ),
        (
            "procedure fsplit(const path: string; var folder, name, extension: string)",
            "paths.split",
            "The parts of a name.",
        ),
        (
            "function fexpand(const path: string): string",
            "paths.expanded",
            "The name from the root.",
        ),
        (
            "const readonly = 1; hidden = 2; sysfile = 4; volumeid = 8; directory = 16; "
            "archive = 32; anyfile = 63",
            "",
            "The attributes of a file.",
        ),
        (
            "type searchrec = record time: longint; size: int64; attr: byte; name: shortstring; "
            "searchnum: int64 end",
            "",
            "A file that was found.",
        ),
        ("var doserror: smallint = 0", "", "0 if the last search found a file, or else 18."),
        (
            "procedure findfirst(const pattern: string; attr: word; var found: searchrec)",
            "searches.first_for_dos",
            "Starts a search. Files come in the order of their names.",
        ),
        (
            "procedure findnext(var found: searchrec)",
            "searches.following_for_dos",
            "Goes on with a search.",
        ),
        ("procedure findclose(var found: searchrec)", "searches.close", "Ends a search."),
    ],
    "The environment": [
        (
            "function getenv(const name: string): string",
            "process.environment",
            "A variable's value, or `''`.",
        ),
    ],
}
