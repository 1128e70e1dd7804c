"""What a script needs of the program that runs it."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Protocol


class OwnCtcp(str):
    """A command line into which the script itself may have put byte 1, the mark of CTCP."""


class Host(Protocol):
    """A script's IRC client. Subclass it and write `writeln` and `command`; the rest is optional.

    Channels and nicks arrive as the script spelled them, so ignoring letter case is up to the
    host. A method may raise `scriptlangs.RunError` to stop the script at that call.
    """

    @abstractmethod
    def writeln(self, text: str) -> None:
        """Show a line."""

    @abstractmethod
    def command(self, line: str) -> None:
        """Carry out a command line. It may hold any character, CR and LF included."""

    def say(self, text: str) -> None:
        """Say to the audience a line whose leading `/` came from outside the script."""
        self.command(f"/msg {self.variable('audience') or '*'} {text}")

    def variable(self, name: str) -> str | None:
        """A system variable, named in lower case without its `$`.

        None leaves `day`, `date`, `time` and `version` to scriptlangs, and the others empty.
        """
        return None

    def members(self, channel: str) -> Sequence[str]:
        """The nicks in a channel."""
        return ()

    def selected(self, channel: str) -> Sequence[str]:
        """The nicks that the user has selected in a channel."""
        return ()

    def is_op(self, channel: str, nick: str) -> bool:
        return False

    def has_voice(self, channel: str, nick: str) -> bool:
        return False

    def breathe(self) -> None:
        """The script offers a moment for other work."""
        return
