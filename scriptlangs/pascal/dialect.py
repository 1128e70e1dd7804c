"""The options that choose which Pascal is compiled."""

from typing import NamedTuple


class Dialect(NamedTuple):
    iso: bool = False
    checks: bool = True
    nested_comments: bool = False
    case_sensitive: bool = False
    turbo: bool = False

    def fold(self, name: str) -> str:
        """The form in which names are compared."""
        return name if self.case_sensitive else name.lower()


IRIE = Dialect()


class Switches:
    """The offsets of the tokens that stand under `{$R-}`, `{$I-}` and `{$U-}`."""

    def __init__(self) -> None:
        self.unchecked: set[int] = set()
        self.untrapped: set[int] = set()
        self.overlaid: set[int] = set()
