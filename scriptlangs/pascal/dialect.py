"""The options that choose which Pascal is compiled."""

from typing import NamedTuple


class Dialect(NamedTuple):
    iso: bool = False
    checks: bool = True
    nested_comments: bool = False
    case_sensitive: bool = False

    def fold(self, name: str) -> str:
        """The form in which names are compared."""
        return name if self.case_sensitive else name.lower()
