"""Debugging a script with planned commands."""

import re
from typing import NamedTuple

from tests.support import cli


class Transcript(NamedTuple):
    """`answers` has the lines that followed each command, and `start` those before the first."""

    start: list[str]
    answers: list[list[str]]
    stdout: str
    status: int

    @property
    def lines(self):
        """The number of the line that each command came to, or None."""
        found = (re.search(r"(?m)^> *(\d+)", "\n".join(each)) for each in self.answers)
        return [each and int(each[1]) for each in found]


def debug(script, commands, *options, args=(), input=b""):
    """`commands` are parted by ` | `."""
    planned = [word for each in commands.split(" | ") for word in ("--ex", each)]
    outcome = cli("debug", "--batch", *planned, *options, script, *args, input=input)
    start, *answers = re.split(r"(?m)^\(debug\) .*\n", outcome.stderr)
    lines = [each.splitlines() for each in answers]
    return Transcript(start.splitlines(), lines, outcome.stdout, outcome.status)
