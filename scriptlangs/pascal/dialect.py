"""The switches that say which Pascal is compiled. Every stage consults this one table."""

from typing import NamedTuple

NAMES = ("irie", "iso", "turbo")
ISO_HINT = "leave out --iso to use it"


class Dialect(NamedTuple):
    iso: bool = False
    checks: bool = True
    nested_comments: bool = False
    case_sensitive: bool = False
    turbo: bool = False
    # In the Turbo dialect, what a file's directives have chosen: fpc, tp, objfpc or delphi, and $H.
    mode: str = "fpc"
    long_strings: bool = False
    # In Irie, for programs that use a `packed file of char` as a file of lines.
    char_files_are_text: bool = False

    def fold(self, name: str) -> str:
        """The form in which names are compared."""
        return name if self.case_sensitive else name.lower()

    def named(self, name: str) -> "Dialect":
        is_turbo = name == "turbo"
        return self._replace(
            iso=name == "iso", turbo=is_turbo, case_sensitive=self.case_sensitive and not is_turbo
        )

    @property
    def title(self) -> str:
        return "Turbo Pascal" if self.turbo else "standard Pascal" if self.iso else "Irie Pascal"

    @property
    def is_object_pascal(self) -> bool:
        """An `integer` has 32 bits, and `result` and the words of exceptions are predefined."""
        return self.mode in ("objfpc", "delphi")

    @property
    def is_borland(self) -> bool:
        """Comments do not nest, and a function's bare name is a call even inside it."""
        return self.mode in ("tp", "delphi")


IRIE = Dialect()


class Switches:
    """The offsets of the tokens that stand under a switch, where it is not as Irie has it."""

    def __init__(self) -> None:
        self.unchecked: set[int] = set()  # {$R-}
        self.untrapped: set[int] = set()  # {$I-}
        self.overlaid: set[int] = set()  # {$U-}
        self.overflowing: set[int] = set()  # {$Q+}
        self.complete: set[int] = set()  # {$B+}
        self.asserting: set[int] = set()  # {$C+}
        self.scoped: set[int] = set()  # {$scopedenums on}
        self.overloaded: set[int] = set()  # the names of the routines that say `overload`
