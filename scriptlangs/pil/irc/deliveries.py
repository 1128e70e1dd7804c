"""Keeps count of the messages and topics that did not arrive."""

import re
from collections.abc import Sequence

from scriptlangs.pil.irc.features import Features
from scriptlangs.pil.irc.lines import Line, parse
from scriptlangs.pil.irc.outbox import Outgoing

_CANNOT_SEND = "404"
_BLOCKED_BY_RECIPIENT = "716"
_NAMING_NO_TARGET = {"411", "412", "417", "451"}
# These name a channel or a nick too, but are about joining, kicking, modes or nicks.
_OF_OTHER_COMMANDS = re.compile("40[56]|43[2367]|44[13]|467|47[0-68]")
_OF_RANK = ("442", "482")


def is_error(line: Line) -> bool:
    return line.command[0] in "45" or line.command in (_BLOCKED_BY_RECIPIENT, "FAIL")


class Deliveries:
    def __init__(self) -> None:
        self.refused = self.unconfirmed = self.unsent = 0
        self._errors: list[Line] = []

    def hear(self, line: Line) -> None:
        if is_error(line) and not _OF_OTHER_COMMANDS.fullmatch(line.command):
            self._errors.append(line)

    def answered(self, lines: Sequence[Outgoing], features: Features) -> None:
        """The errors heard since the last call are the replies to `lines`."""
        errors, self._errors = self._errors, []
        sent = _deliveries(lines) if errors else []
        self.refused += sum(_refuses(error, sent, features) for error in errors)

    def lost(self, lines: Sequence[Outgoing], features: Features) -> int:
        """Gives how many of these may or may not have arrived."""
        refused_before = self.refused
        self.answered(lines, features)
        count = max(len(_deliveries(lines)) - (self.refused - refused_before), 0)
        self.unconfirmed += count
        return count

    def failures(self) -> list[str]:
        counts = {
            "refused by the server": self.refused,
            "that the server did not confirm": self.unconfirmed,
            "that were not sent": self.unsent,
        }
        return [f"lines {what}: {count}" for what, count in counts.items() if count]


def _deliveries(lines: Sequence[Outgoing]) -> list[Line]:
    parsed = (parse(bytes(each.piece)) for each in lines if each.depth is not None)
    commands = ("PRIVMSG", "NOTICE", "TOPIC", "CPRIVMSG", "CNOTICE", "SQUERY")
    return [line for line in parsed if line and line.command in commands and len(line.params) > 1]


def _refuses(error: Line, sent: Sequence[Line], features: Features) -> bool:
    if error.command == _CANNOT_SEND:  # which another server of the network may send late
        return True
    if error.command == "FAIL":
        return any(error.params[:1] == [line.command] for line in sent)
    if error.command in _NAMING_NO_TARGET:
        return bool(sent)
    names = set()
    for line in sent:
        for target in line.params[0].split(","):
            channel = features.channel_of(target)
            # A message to a whole channel needs neither rank nor membership.
            if error.command not in _OF_RANK or line.command == "TOPIC" or channel != target:
                names |= {target, channel or target}
    return any(features.same(name, word) for name in names for word in error.params[1:2])
