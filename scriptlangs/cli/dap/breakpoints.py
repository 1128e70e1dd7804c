"""The breakpoints that the client wants. It sends them a group at a time, even before a launch."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count

from scriptlangs.cli.dap.places import Places
from scriptlangs.cli.dap.wire import Fields, Json
from scriptlangs.core.debug.breakpoints import Breakpoint, Breakpoints
from scriptlangs.core.errors import UsageError

# The group of those that are given by name; each other group is a file's path.
_NAMED = None


@dataclass
class _Wish:
    """Two that ask for the same are equal."""

    place: int | str  # a line, or what the terminal's `break` takes
    condition: str | None
    hits: str
    number: int = field(default=0, compare=False)
    granted: Breakpoint | None = field(default=None, compare=False)
    refusal: str = field(default="the script is not launched yet", compare=False)


class Wishes:
    def __init__(self, places: Places) -> None:
        self._places = places
        self._groups: dict[str | None, list[_Wish]] = {}
        self._numbers = count(1)
        self._breakpoints: Breakpoints | None = None

    def set_lines(self, arguments: Fields) -> Json:
        path = self._places.path_of(arguments.object("source"))
        asked = arguments.objects("breakpoints") or [
            Fields({"line": line}, "lines") for line in arguments.get("lines", list) or []
        ]
        wishes = [_wish(self._places.own_line(it.need("line", int)), it) for it in asked]
        return self._replace(path, wishes)

    def set_named(self, arguments: Fields) -> Json:
        asked = arguments.objects("breakpoints")
        return self._replace(_NAMED, [_wish(it.need("name", str).strip(), it) for it in asked])

    def attach(self, breakpoints: Breakpoints) -> Iterator[Json]:
        """Set those that came early, and give what has become of each."""
        self._breakpoints = breakpoints
        for group, wishes in self._groups.items():
            for wish in wishes:
                self._grant(group, wish)
                yield self._describe(wish)

    def numbers_of(self, hit: Sequence[Breakpoint]) -> list[int]:
        return [it.number for wishes in self._groups.values() for it in wishes if it.granted in hit]

    def _replace(self, group: str | None, wishes: list[_Wish]) -> Json:
        """One that stays as it was keeps its number and its count of hits."""
        old, new = self._groups.get(group, []), []
        for wish in wishes:
            if wish in old:
                wish = old.pop(old.index(wish))
            wish.number = wish.number or next(self._numbers)
            if wish.granted is None:
                self._grant(group, wish)
            new.append(wish)
        self._groups[group] = new
        for wish in old:
            if self._breakpoints and wish.granted:
                self._breakpoints.remove(wish.granted)
        return {"breakpoints": [self._describe(each) for each in new]}

    def _grant(self, path: str | None, wish: _Wish) -> None:
        if (breakpoints := self._breakpoints) is None:
            return
        try:
            hits = re.fullmatch(r"(?:>=)?\s*([1-9][0-9]{0,17})", wish.hits)
            if hits is None:
                raise UsageError("a hit count is the number of the first hit that stops, as 5")
            if isinstance(wish.place, str):
                location = breakpoints.locate(wish.place)
            else:
                location = breakpoints.locate_line(path or "", wish.place)
            wish.granted = breakpoints.add(location, wish.condition)
            wish.granted.ignored = int(hits[1]) - 1
        except UsageError as error:
            wish.refusal = error.message

    def _describe(self, wish: _Wish) -> Json:
        if wish.granted is None:
            return {"id": wish.number, "verified": False, "message": wish.refusal}
        line = wish.granted.location.line
        return {
            "id": wish.number,
            "verified": True,
            **(self._places.of_line(*line) if line else {}),
        }


def _wish(place: int | str, asked: Fields) -> _Wish:
    condition, hits = ((asked.get(it, str) or "").strip() for it in ("condition", "hitCondition"))
    return _Wish(place, condition or None, hits or "1")
